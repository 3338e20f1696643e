"""Keep each platform's stored risk, and the running totals, equal to what the records imply."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Q

from fleet.platforms.models import Platform
from reliability.schema import Progress, no_progress
from screening.adoption.reassessment import hold_fleet
from screening.risk.in_force import basis_in_force
from screening.risk.loading import stood_on
from screening.risk.models import NoFigure, PlatformRisk, RiskTotal
from screening.risk.totals import move_totals
from screening.risk.working_out import FIGURES, work_out
from toolkit.batching import batches

_SHOWN = (*FIGURES, "no_figure", "facts")
_KEPT = ("scope", "catalogue", "basis")
_AT_ONCE = 4_000


@transaction.atomic
def refresh_risks(platforms: Sequence[Platform]) -> None:
    """Work out these platforms' risk again. The caller holds their rows, or has just added them."""
    basis = basis_in_force()
    was = PlatformRisk.objects.in_bulk([platform.pk for platform in platforms])
    if any(risk.basis != basis for risk in was.values()):
        refresh_every_risk()
    else:
        _store(platforms, was, basis, in_totals=True)


@transaction.atomic
def refresh_every_risk(progress: Progress = no_progress) -> None:
    """Work out the whole site's risk again, as a new catalogue or new constants call for."""
    hold_fleet()
    RiskTotal.objects.all().delete()
    basis, ids = basis_in_force(), list(Platform.objects.order_by("pk").values_list("pk", flat=True))
    for done, batch in enumerate(batches(ids, _AT_ONCE)):
        progress(done * _AT_ONCE / len(ids), "Each platform’s risk")
        within = {"pk__gte": batch[0], "pk__lte": batch[-1]}
        was = PlatformRisk.objects.filter(**within).in_bulk()
        _store(list(Platform.objects.filter(**within)), was, basis, in_totals=False)


def is_risk_out_of_date() -> bool:
    """Whether a standing platform has no stored risk, or one from other shipped data or another method."""
    unrated = Platform.objects.filter(Q(risk=None) | Q(risk__no_figure=NoFigure.GONE))
    return PlatformRisk.objects.exclude(basis=basis_in_force()).exists() or stood_on(unrated, None).exists()


def _store(
    platforms: Sequence[Platform], was: dict[int, PlatformRisk], basis: str, *, in_totals: bool
) -> None:
    """Write the rows that have changed. `in_totals` says whether the running totals hold those in `was`."""
    standing = [platform for platform in platforms if platform.in_place and not platform.retired]
    now = {risk.pk: risk for risk in work_out(standing)} if standing else {}
    for platform in standing:
        now[platform.pk].scope = (
            None if platform.is_example else platform.operator_id or RiskTotal.NO_OPERATOR
        )
    now |= {id: PlatformRisk(platform_id=id, no_figure=NoFigure.GONE) for id in was.keys() - now.keys()}
    changed = []
    for id, risk in now.items():
        risk.basis = basis
        if id in was and _same(risk, was[id], _SHOWN):
            risk.changed_at = was[id].changed_at
            if in_totals and _same(risk, was[id], _KEPT):
                continue
        changed.append(risk)
    if changed:
        columns = [*_SHOWN, *_KEPT, "packed", "changed_at"]
        PlatformRisk.objects.bulk_create(
            changed, update_conflicts=True, unique_fields=["platform"], update_fields=columns
        )
        move_totals(changed, [was[risk.pk] for risk in changed if in_totals and risk.pk in was])


def _same(one: PlatformRisk, other: PlatformRisk, names: Sequence[str]) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in names)
