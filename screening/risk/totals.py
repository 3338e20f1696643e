"""Sums over platforms' risks that add and subtract, and the running totals that are stored of them.

With these, a fleet's figures after an edit cost the same however large the fleet is.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from reliability.probability.distributions import Floats
from reliability.risk.catalogue import Catalogue
from reliability.risk.fleet import Tally
from reliability.risk.ranks import chance_in_first
from screening.risk.in_force import catalogues_in_force
from screening.risk.models import NoFigure, PlatformRisk, RiskTotal
from toolkit.batching import batches

MEASURES = {
    "annual_chance": "Chance of loss",
    "expected_loss_million": "Expected loss",
    "risk_to_life": "Risk to life",
}
"""The columns by which platforms are ranked, with their titles."""
# Ever wider apart: only a small or sheltered fleet has its fiftieth platform many decades down.
_DECADES_DOWN = np.geomspace(64, 1, 96) - 1
BARS = 10 ** (np.array([[0], [4], [0]]) - _DECADES_DOWN)
"""For each of `MEASURES`, the risks at which the platforms expected to exceed them are counted."""
SUMMED_COLUMNS = ("catalogue", "no_figure", "packed", "annual_chance_low", "annual_chance_high", *MEASURES)
"""All that `sums_of` reads of a row."""


class Sums(NamedTuple):
    """What the platforms of one catalogue, or of none, add up to."""

    platforms: int
    destroyed: int
    above: Floats
    """How many are expected to exceed each of `BARS`, in its shape."""
    tally: Tally

    @classmethod
    def of(cls, flat: Floats) -> "Sums":
        above, tally = np.split(flat[2:], [BARS.size])
        return cls(round(flat[0]), round(flat[1]), above.reshape(BARS.shape), Tally(tally))


def sums_of(risks: Iterable[PlatformRisk], catalogues: Sequence[Catalogue]) -> dict[str, Floats]:
    """The rows' sums, as `Sums.of` reads them, by the version of their catalogue."""
    by_version, groups = {each.version: each for each in catalogues}, defaultdict(list)
    for risk in risks:
        groups[risk.catalogue].append(risk)
    return {
        version: np.sum([_flat(batch, by_version.get(version)) for batch in batches(group)], axis=0)
        for version, group in groups.items()
    }


def chances_above(risks: Sequence[PlatformRisk], measure: str, bars: Floats | float) -> Floats:
    """The chance that each row's true risk exceeds the bars, shape (..., rows). All must have figures."""
    names = "annual_chance_low", "annual_chance_high", "annual_chance", measure
    low, high, chance, risk = np.reshape([[getattr(row, name) for name in names] for row in risks], (-1, 4)).T
    weight = risk / np.maximum(chance, 1e-300)
    return chance_in_first(low, high, bars, weight) * (weight > 0)  # type: ignore[arg-type]


def _flat(risks: Sequence[PlatformRisk], catalogue: Catalogue | None) -> Floats:
    known = [risk for risk in risks if not risk.no_figure]
    counts = len(risks), sum(risk.no_figure == NoFigure.DESTROYED for risk in risks)
    above = (
        chances_above(known, name, bars[:, None]).sum(1) for name, bars in zip(MEASURES, BARS, strict=True)
    )
    return np.concatenate([counts, *above, Tally.of((bytes(risk.packed) for risk in known), catalogue).sums])


def stored_sums(scope: int) -> dict[str, Floats]:
    """The running totals of a scope, as `sums_of` would give them."""
    found: dict[str, Floats] = {}
    for version, sums in RiskTotal.objects.filter(scope=scope).values_list("catalogue", "sums"):
        found[version] = found.get(version, 0) + np.frombuffer(sums, "<f8")
    return found


def move_totals(added: Iterable[PlatformRisk], taken: Iterable[PlatformRisk]) -> None:
    """Add some rows to the running totals, and take others away. Call it in a transaction."""
    moves: dict[tuple[int, str], Floats] = {}
    catalogues = catalogues_in_force()
    for sign, risks in ((1, added), (-1, taken)):
        by_scope = defaultdict(list)
        for risk in risks:
            if risk.scope is not None:
                by_scope[risk.scope].append(risk)
        for scope, group in by_scope.items():
            for version, sums in sums_of(group, catalogues).items():
                for key in ((scope, version), (RiskTotal.EVERYONE, version)):
                    moves[key] = moves.get(key, 0) + sign * sums
    for batch in batches(sorted({scope for scope, _ in moves})):
        # Parts that another writer holds are left for later, so that writers never wait for each other.
        parts = RiskTotal.objects.filter(scope__in=batch).select_for_update(skip_locked=True)
        merged = [part for part in parts if (part.scope, part.catalogue) in moves]
        for part in merged:
            moves[part.scope, part.catalogue] += np.frombuffer(part.sums, "<f8")
        RiskTotal.objects.filter(pk__in=[part.pk for part in merged]).delete()
    RiskTotal.objects.bulk_create(
        RiskTotal(scope=scope, catalogue=version, sums=sums.astype("<f8").tobytes())
        for (scope, version), sums in moves.items()
        if sums.any()
    )
