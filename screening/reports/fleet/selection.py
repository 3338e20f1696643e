"""The platforms that the dashboard's filters pick, in the dashboard's order."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.db.models import Count, IntegerField, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce

from fleet.accounts.models import User
from fleet.inspections.models import Finding
from fleet.platforms.models import Platform, label_of
from reliability.schema import Problem, Refusal
from screening.register.filters import MOST_URGENT_FIRST, FleetFilter, with_review
from toolkit.web.tags import day

_RECORD = ("key", "area", "block", "name", "type", "installed", "water_depth_m", "manned", "is_example")
_STANDING = (
    *("verdict", "provisional", "rsr", "rsr_low", "rsr_high", "required_rsr", "shortfall", "cf", "level"),
    *("hazard", "annual_pf", "outdated_by", "awaiting_review", "destroyed", "open_damage", "self_declared"),
)
_LOOKUPS = {
    **{name: name for name in (*_RECORD, "reviewed", "open_findings")},
    **{name: f"shown__{name}" for name in _STANDING},
    "operator": "operator__name",
    "policy": "shown__policy__name",
    "policy_version": "shown__policy__number",
}


class Selection:
    """The platforms that one user's filters pick. Filters that cannot be read raise `Refusal`."""

    def __init__(self, user: User, filters: Mapping[str, str]) -> None:
        self.user = user
        self.filterset = FleetFilter(filters, Platform.objects.visible_to(user), user=user)
        if not self.filterset.is_valid():
            errors = self.filterset.errors.items()
            raise Refusal.of([Problem(name, " ".join(messages)) for name, messages in errors])

    @property
    def platforms(self) -> QuerySet:
        """The platforms, joined to their standing as `shown`."""
        return self.filterset.qs

    @property
    def day(self) -> date | None:
        """The day that the filters look back to, or None for today."""
        return self.filterset.day

    def filters_in_words(self) -> list[str]:
        """Each filter that is set, as "Label: value"."""
        form, said = self.filterset.form, []
        for name, value in form.cleaned_data.items():
            if value not in (None, "") and name != "ordering":
                choices = {str(code): words for code, words in getattr(form.fields[name], "choices", ())}
                text = day(value) if isinstance(value, date) else choices.get(str(value).lower(), value)
                said.append(f"{form[name].label}: {text}")
        return said

    def ranked(self, most: int | None = None) -> Iterator[dict[str, Any]]:
        """Yield a row for each platform, up to `most`, in the dashboard's order.

        Those with no score come last, and have no rank.
        """
        found = Finding.objects.open().filter(platform=OuterRef("pk")).order_by().values("platform")
        count = Subquery(found.annotate(count=Count("pk")).values("count"), IntegerField())
        platforms = with_review(self.platforms).annotate(open_findings=Coalesce(count, 0))
        rows = platforms.order_by(*MOST_URGENT_FIRST).values_list(*_LOOKUPS.values())[:most]
        for rank, values in enumerate(rows.iterator(2_000), 1):
            row = dict(zip(_LOOKUPS, values, strict=True))
            label = label_of(row["area"], row["block"], row["name"])
            yield row | {"label": label, "rank": rank if row["verdict"] else None}
