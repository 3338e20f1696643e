"""One set of filters, kept in the URL, for the dashboard, the register, exports, fleet runs and the API."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from functools import cached_property, reduce
from operator import and_
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Case, Exists, F, FilteredRelation, OuterRef, Q, QuerySet, When

from fleet.accounts.models import FormerName, Organization, User, fold_name
from fleet.platforms.choices import Region, StructureType
from fleet.platforms.models import IN_PLACE, OtherKey, Platform
from fleet.wells.idle import idle_filter
from reliability.schema import Problem, Refusal
from screening.assessments.models import Verdict
from screening.assessments.reviews.status import STATUSES, acceptance_of
from toolkit.web.filters import DayFilter, FloatFilter, YesNoFilter

ERAS = {
    "to-1959": ("Before 1960", Q(installed__lt=date(1960, 1, 1))),
    "1960-1964": ("1960–1964", Q(installed__range=(date(1960, 1, 1), date(1964, 12, 31)))),
    "1965-1975": ("1965–1975", Q(installed__range=(date(1965, 1, 1), date(1975, 12, 31)))),
    "1976-1993": ("1976–1993", Q(installed__range=(date(1976, 1, 1), date(1993, 12, 31)))),
    "from-1994": ("1994 and later", Q(installed__gte=date(1994, 1, 1))),
    "unknown": ("Year unknown", Q(installed=None)),
}
NO_SCORE = "none"
MAX_SEARCH_WORDS = 10
DAMAGE_FIRST = Case(When(shown__destroyed=True, then=0), When(shown__open_damage__gt=0, then=1), default=2)
"""An order that puts the destroyed first, and then those with significant damage open."""
MOST_URGENT_FIRST = (
    DAMAGE_FIRST,
    F("shown__shortfall").desc(nulls_last=True),
    F("installed").asc(nulls_last=True),
    "pk",
)
RISKIEST_FIRST = (
    DAMAGE_FIRST,
    F("risk__expected_loss_million").desc(nulls_last=True),
    *MOST_URGENT_FIRST[1:],
)
RISK_FIELDS = (
    *("annual_chance", "annual_chance_low", "annual_chance_high"),
    *("hs_100_m", "expected_loss_million", "risk_to_life"),
)
"""What the register shows of a platform's stored `risk`."""
_ORDERS = {"urgency": MOST_URGENT_FIRST, "risk": RISKIEST_FIRST}
_SORTABLE = {
    **{name: name for name in ("id", "key", "name", "area", "type", "installed", "removed", "water_depth_m")},
    "operator": "operator__folded_name",
    **{name: f"shown__{name}" for name in ("rsr", "cf", "shortfall", "level", "annual_pf")},
    **{
        name: f"risk__{name}"
        for name in ("annual_chance", "hs_100_m", "expected_loss_million", "risk_to_life")
    },
}


# A bare `QuerySet` here is of platforms with `shown` or `reviewed`, look-ups that django-stubs cannot follow.
def with_standing(platforms: QuerySet[Platform], day: date | None = None) -> QuerySet:
    """Join, as `shown`, each platform's standing now or at the end of a past day."""
    if day is None:
        return platforms.annotate(shown=FilteredRelation("standing"))
    end = datetime.combine(day, time.max, UTC)
    held = Q(periods__since__lte=end) & (Q(periods__until=None) | Q(periods__until__gt=end))
    return platforms.annotate(shown=FilteredRelation("periods", condition=held))


def with_review(platforms: QuerySet[Platform]) -> QuerySet:
    """Add `reviewed`: whether a regulator accepted the operator's assessment that is shown."""
    return platforms.annotate(reviewed=acceptance_of("shown"))


def with_idleness(platforms: QuerySet[Platform]) -> QuerySet:
    """Add `idle`: whether the published wells and production say that it has stopped working."""
    return platforms.annotate(idle=Case(When(idle_filter(), then=True), default=False))


def _choice(label: str, choices: Any, **options: Any) -> filters.ChoiceFilter:
    return filters.ChoiceFilter(label=label, choices=choices, empty_label="All", **options)


class PlatformFilter(filters.FilterSet):
    """Narrows platforms that are already scoped. Pass `request`, or `user` where there is none.

    Once there is a real platform, examples are left out unless `example` or `key` asks for them.
    """

    q = filters.CharFilter(label="Search", method="search", max_length=200)
    key = filters.CharFilter(label="Key", method="with_key")
    operator = filters.CharFilter(label="Operator", method="operated_by", widget=forms.Select)
    region = _choice("Region", Region.choices)
    type = _choice("Type", StructureType.choices)
    era = _choice("Installed", [(name, label) for name, (label, _) in ERAS.items()], method="of_era")
    manned = YesNoFilter(label="Manned")
    in_place = YesNoFilter(label="In place", method="standing_or_gone")
    idle = YesNoFilter(label="Idle", method="idle_or_not")
    retired = YesNoFilter(label="Retired")
    example = YesNoFilter("is_example", label="Example")
    verdict = _choice("Verdict", [*Verdict.choices, (NO_SCORE, "No score")], method="with_verdict")
    provisional = YesNoFilter("shown__provisional", label="Basis", yes="Provisional", no="Assessed")
    level = _choice("Level", [(n, f"Level {n}") for n in (1, 2, 3, 4)], field_name="shown__level")
    policy = filters.CharFilter("shown__policy__name", label="Policy")
    outdated = YesNoFilter(label="Outdated", method="outdated_or_not")
    awaiting_review = YesNoFilter("shown__awaiting_review", label="Awaiting review")
    destroyed = YesNoFilter(label="Destroyed", method="destroyed_or_not")
    open_damage = YesNoFilter(label="Significant damage open", method="damaged_or_not")
    self_declared = YesNoFilter("shown__self_declared", label="Self-declared RSR")
    reviewed = _choice("Review", [(s, STATUSES[s]) for s in ("accepted", "unreviewed")], method="by_review")
    has_risk = YesNoFilter("risk__annual_chance", label="Chance of loss known", method="known_or_not")
    rsr_min = FloatFilter("shown__rsr", "gte", label="RSR from")
    rsr_max = FloatFilter("shown__rsr", "lte", label="RSR up to")
    cf_min = FloatFilter("shown__cf", "gte", label="Cf from")
    cf_max = FloatFilter("shown__cf", "lte", label="Cf up to")
    south = FloatFilter("latitude", "gte", label="Latitude from")
    north = FloatFilter("latitude", "lte", label="Latitude up to")
    west = FloatFilter("longitude", "gte", label="Longitude from")
    east = FloatFilter("longitude", "lte", label="Longitude up to")
    ordering = _choice(
        "Order",
        [(s + n, s + n) for n in _SORTABLE for s in ("", "-")] + [(n, n) for n in _ORDERS],
        method="ordered",
    )

    class Meta:
        model = Platform
        fields: list[str] = []

    def __init__(self, data: Any = None, *args: Any, user: User | None = None, **options: Any) -> None:
        super().__init__({} if data is None else data, *args, **options)
        self.user = user or getattr(self.request, "user", None)

    def offer_operators(self) -> None:
        """Fill the drop-down, for a page that draws it."""
        assert self.user
        theirs = self.listable().filter(operator=OuterRef("pk"))
        asked = Q(folded_name=fold_name(self.data.get("operator") or ""))
        names = Organization.objects.visible_to(self.user).filter(Exists(theirs) | asked)
        self.form.fields["operator"].widget.choices = [("", "All"), *names.values_list("name", "name")]

    def listable(self) -> QuerySet[Platform]:
        """The platforms that some choice of filters could show."""
        return self.population

    @cached_property
    def population(self) -> QuerySet[Platform]:
        """The platforms that the filters start from: the real ones, unless examples are wanted."""
        asked = self.form.cleaned_data if self.is_valid() else {}
        real = self.queryset.filter(is_example=False)
        wants_examples = asked.get("example") is not None or asked.get("key") or not real.exists()
        return self.queryset if wants_examples else real

    @property
    def day(self) -> date | None:
        """The past day whose standings are shown; None for the present ones."""
        return None

    def filter_queryset(self, queryset: QuerySet[Platform]) -> QuerySet[Platform]:
        # Showing everything in answer to a mistyped filter would pass for a true result.
        return super().filter_queryset(
            with_standing(self.population if self.is_valid() else queryset.none(), self.day)
        )

    def search(self, platforms: QuerySet[Platform], name: str, text: str) -> QuerySet[Platform]:
        """Keep the platforms that match every word, by name, area, block, key, lease or operator."""
        each_word = (
            Q(name__icontains=word)
            | Q(area__iexact=word)
            | Q(block__iexact=word)
            | Q(key__istartswith=word)
            | Q(pk__in=OtherKey.objects.filter(key__istartswith=word).values("platform"))
            | Q(lease__iexact=word)
            # A letter or two would match nearly every company.
            | (Q(operator__folded_name__contains=fold_name(word)) if len(word) > 2 else Q())
            for word in text.split()[:MAX_SEARCH_WORDS]
        )
        return platforms.filter(reduce(and_, each_word, Q()))

    def with_key(self, platforms: Any, name: str, key: str) -> QuerySet[Platform]:
        return platforms.keyed(key)

    def operated_by(self, platforms: QuerySet[Platform], name: str, operator: str) -> QuerySet[Platform]:
        # By a former name too, so that a saved link survives a renaming.
        formerly = FormerName.objects.filter(folded_name=fold_name(operator)).values("organization")
        named = Organization.objects.filter(Q(folded_name=fold_name(operator)) | Q(pk__in=formerly))
        return platforms.filter(operator__in=named)

    def of_era(self, platforms: QuerySet[Platform], name: str, era: str) -> QuerySet[Platform]:
        return platforms.filter(ERAS[era][1])

    def standing_or_gone(self, platforms: QuerySet[Platform], name: str, wanted: bool) -> QuerySet[Platform]:
        """Keep the platforms that are in place, or those that are not."""
        return platforms.filter(IN_PLACE if wanted else ~IN_PLACE)

    def idle_or_not(self, platforms: QuerySet[Platform], name: str, wanted: bool) -> QuerySet[Platform]:
        return platforms.filter(idle_filter() if wanted else ~idle_filter())

    def with_verdict(self, platforms: QuerySet[Platform], name: str, verdict: str) -> QuerySet[Platform]:
        return platforms.filter(
            Q(shown__verdict__isnull=True) if verdict == NO_SCORE else Q(shown__verdict=verdict)
        )

    def outdated_or_not(self, platforms: QuerySet[Platform], name: str, wanted: bool) -> QuerySet[Platform]:
        return platforms.filter(Q(shown__outdated_by__gt="") if wanted else Q(shown__outdated_by=""))

    def destroyed_or_not(self, platforms: QuerySet[Platform], name: str, wanted: bool) -> QuerySet[Platform]:
        return platforms.filter(Q(shown__destroyed=wanted) if self.day else Q(loss__isnull=not wanted))

    def damaged_or_not(self, platforms: QuerySet[Platform], name: str, wanted: bool) -> QuerySet[Platform]:
        damaged = Q(shown__open_damage__gt=0, shown__destroyed=False)
        return platforms.filter(damaged if wanted else Q(shown__open_damage=0))

    def known_or_not(self, platforms: QuerySet[Platform], name: str, wanted: bool) -> QuerySet[Platform]:
        return platforms.filter(**{f"{name}__isnull": not wanted})

    def by_review(self, platforms: QuerySet[Platform], name: str, status: str) -> QuerySet[Platform]:
        return with_review(platforms).filter(reviewed=status)

    def ordered(self, platforms: QuerySet[Platform], name: str, ordering: str) -> QuerySet[Platform]:
        """Sort by one column, with empty values last and ties in order of id; or with damage first."""
        if ordering in _ORDERS:
            return platforms.order_by(*_ORDERS[ordering])
        column = F(_SORTABLE[ordering.lstrip("-")])
        direction = column.desc if ordering.startswith("-") else column.asc
        return platforms.order_by(direction(nulls_last=True), "pk")


class FleetFilter(PlatformFilter):
    """The dashboard's and the summary's filters: what stands now, or what had a verdict on a past day."""

    as_of = DayFilter(label="As it stood on", method="had_a_verdict")

    @property
    def day(self) -> date | None:
        return self.form.cleaned_data.get("as_of")

    def listable(self) -> QuerySet[Platform]:
        looks_back = self.is_valid() and self.day
        return self.population if looks_back else self.population.filter(IN_PLACE, retired=False)

    def had_a_verdict(self, platforms: QuerySet, name: str, day: date) -> QuerySet[Platform]:
        return platforms.filter(shown__verdict__isnull=False)

    def filter_queryset(self, queryset: QuerySet[Platform]) -> QuerySet[Platform]:
        platforms = super().filter_queryset(queryset)
        return platforms if self.day else platforms.filter(IN_PLACE, retired=False)

    def whatever_their_standing(self) -> QuerySet[Platform]:
        """The platforms that the filters on the record alone pick, for a trend over time."""
        by_record = (
            "q",
            "key",
            "operator",
            "region",
            "type",
            "era",
            "manned",
            "idle",
            "example",
            "south",
            "north",
            "west",
            "east",
        )
        data = {name: self.data[name] for name in by_record if name in self.data}
        return PlatformFilter(data, self.queryset, user=self.user).qs


def chosen_platforms(user: User, filters: Mapping[str, Any]) -> QuerySet:
    """The standing platforms that the dashboard's filters pick."""
    choice = PlatformFilter(filters, Platform.objects.visible_to(user), user=user)
    # A misspelt filter must not send the whole fleet.
    problems = [Problem(name, "is not a known filter") for name in filters if name not in choice.filters]
    problems += [Problem(name, str(text)) for name, texts in choice.errors.items() for text in texts]
    if problems:
        raise Refusal.of(problems).within("filters")
    return choice.qs.in_place().filter(retired=False)
