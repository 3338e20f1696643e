"""What adopting a draft would do to the fleet's standings, worked out without writing anything."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Count, Q
from django.utils import timezone

from fleet.accounts.models import Organization, User
from fleet.platforms.models import Platform
from reliability.screening.acceptance import VERDICTS
from screening.adoption.draft_verdicts import Figures, Rejudge
from screening.adoption.misfits import misfit_cause
from screening.assessments.governing import live, ruling_of
from screening.assessments.models import Assessment, Hazard, Standing, Trigger
from screening.assessments.standing_inputs import (
    Outdating,
    StandingInputs,
    load_standing_inputs,
)
from screening.policies.models import PolicyVersion
from toolkit.batching import batches

Review, REGISTER = Assessment.Review, Assessment.Origin.REGISTER
_ROWS_AT_ONCE = 500
_RANK: dict[str, int] = {verdict: rank for rank, verdict in enumerate(VERDICTS)}


class Effect(NamedTuple):
    """What a draft does to one platform, whose verdict changes or whose answers no longer fit."""

    platform_id: int
    operator_id: int | None
    before: str
    after: Figures
    provisional: bool

    @property
    def steps(self) -> int:
        """How many verdicts the platform moves by: above zero for the worse."""
        return _RANK[self.after.verdict] - _RANK[self.before]


@dataclass(frozen=True)
class Comparison:
    """What adopting a draft would do to a fleet's verdicts."""

    moves: Counter[tuple[str, str]]
    """How many platforms go from each verdict to each, those that stay included."""
    effects: list[Effect]
    """The platforms affected, those that fall furthest first."""

    @property
    def totals(self) -> dict[str, int]:
        """Counts of the platforms judged, and of those changed, worse, better and with misfit answers."""
        worse = sum(n for (before, after), n in self.moves.items() if _RANK[after] > _RANK[before])
        better = sum(n for (before, after), n in self.moves.items() if _RANK[after] < _RANK[before])
        misfits = sum(bool(effect.after.misfit) for effect in self.effects)
        counts = {"changed": worse + better, "worse": worse, "better": better, "misfits": misfits}
        return {"platforms": self.moves.total()} | counts

    def by_operator(self) -> list[dict[str, Any]]:
        """Each affected operator's counts of worse, better and misfits, the worst hit first."""
        names = dict(Organization.objects.values_list("pk", "name"))
        rows: dict[int | None, dict[str, Any]] = defaultdict(lambda: {"worse": 0, "better": 0, "misfits": 0})
        for effect in self.effects:
            row, steps = rows[effect.operator_id], effect.steps
            row["worse"] += steps > 0
            row["better"] += steps < 0
            row["misfits"] += bool(effect.after.misfit)
        named = [{"id": id, "name": names.get(id or 0), **row} for id, row in rows.items()]
        return sorted(named, key=lambda row: (-row["worse"], -row["better"], row["name"] or ""))


def compare(draft: PolicyVersion, user: User) -> Comparison:
    """Work out how the draft would change the standings of the user's fleet. Nothing is written."""
    rejudge = Rejudge(draft)
    fleet = Standing.objects.filter(platform__in=Platform.objects.fleet_of(user))
    involved = _involved()
    moves: Counter[tuple[str, str]] = Counter()
    effects: list[Effect] = []
    to_rule: dict[int, tuple[int | None, str]] = {}

    # Nearly every platform has one assessment that decides, and needs no ruling among several.
    columns = "pk", "platform__operator", "verdict", "policy", "rsr", "provisional", "assessment"
    # Streamed, since the garbage collector would otherwise walk every row's inputs again and again.
    rows = fleet.values_list(*columns, "assessment__inputs").iterator(_ROWS_AT_ONCE)
    for id, operator, before, policy_id, rsr, provisional, assessment, inputs in rows:
        if id in involved:
            to_rule[id] = operator, before
        elif policy_id in rejudge.earlier:
            if provisional:
                after = rejudge.from_register(policy_id, inputs)
            elif (after := rejudge.figures(assessment, policy_id, inputs, rsr)).misfit:
                to_rule[id] = operator, before
                continue
            moves[before, after.verdict] += 1
            if after.verdict != before:
                effects.append(Effect(id, operator, before, after, provisional))

    for id, after, provisional in _ruled(list(to_rule), rejudge):
        operator, before = to_rule[id]
        moves[before, after.verdict] += 1
        if after.verdict != before or after.misfit:
            effects.append(Effect(id, operator, before, after, provisional))
    effects.sort(key=lambda effect: (-effect.steps, -effect.after.shortfall, effect.platform_id))
    return Comparison(moves, effects)


def _involved() -> set[int]:
    """Platforms at which more than one assessment may have a say, and those that are destroyed."""
    outdated = Trigger.objects.values("platform")
    unusual = (
        Q(review=Review.SUBMITTED) | Q(provisional=True) | ~Q(hazard=Hazard.STORM) | Q(platform__in=outdated)
    )
    counting = Assessment.objects.filter(replacement=None, review__in=Assessment.COUNTED)
    by_people = counting.exclude(origin=REGISTER).values("platform")
    tallied = by_people.annotate(all=Count("pk"), unusual=Count("pk", filter=unusual))
    several = tallied.filter(Q(all__gt=1) | Q(unusual__gt=0)).values_list("platform", flat=True)
    return {*several, *Standing.objects.filter(destroyed=True).values_list("pk", flat=True)}


def _ruled(ids: list[int], rejudge: Rejudge) -> Iterator[tuple[int, Figures, bool]]:
    for batch in batches(ids):
        for id, inputs in load_standing_inputs(batch, with_jobs=True).items():
            inputs.assessments = live(inputs.assessments)
            if any(a.policy_id in rejudge.earlier for a in inputs.assessments):
                yield id, *_rule_on(inputs, rejudge)


def _rule_on(inputs: StandingInputs, rejudge: Rejudge) -> tuple[Figures, bool]:
    misfits = {}
    for a in inputs.assessments:
        if a.policy_id in rejudge.earlier:
            a.verdict, a.rsr, a.cf, a.required_rsr, a.shortfall, misfit = (
                rejudge.from_register(a.policy_id, a.inputs)
                if a.origin == REGISTER
                else rejudge.figures(a.pk, a.policy_id, a.inputs, a.rsr, a.provisional)
            )
            if misfit:
                misfits[a.pk] = misfit
    lifted, misfit = rejudge.triggers.of(inputs, misfits)
    inputs.triggers = [trigger for trigger in inputs.triggers if trigger not in lifted]
    if misfit:
        cause = misfit_cause(rejudge.draft, misfit)
        inputs.triggers.append(Outdating(timezone.now(), cause, consequences_only=True))
    ruling = ruling_of(inputs)
    assert ruling, "Each of these platforms has an assessment that counts."
    row = ruling.columns() | {"misfit": misfit}
    return Figures._make(row[name] for name in Figures._fields), bool(row["provisional"])


def named(effects: list[Effect]) -> list[dict[str, Any]]:
    """One page of effects, each with its platform and present standing."""
    platforms = Platform.objects.select_related("operator", "standing")
    found = platforms.in_bulk([effect.platform_id for effect in effects])
    return [{"platform": found[e.platform_id], "effect": e} for e in effects if e.platform_id in found]
