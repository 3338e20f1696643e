"""The one loader from platforms to what the risk model computes on, today or on a past day."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple, TypeVar

import numpy as np
from django.db.models import Q, QuerySet

from fleet.platforms.choices import Status
from fleet.platforms.deep_water import taken_for_steel
from fleet.platforms.models import IN_PLACE, Platform
from reliability.failure.hazard import WaveHazard
from reliability.risk.catalogue import Catalogue
from reliability.risk.history import with_history
from reliability.risk.structures import Structure, Structures
from reliability.risk.yearly import Risks, yearly_risk
from reliability.screening.policy import Policy
from screening.assessments.losses import find_losses
from screening.assessments.models import Assessment
from screening.policies.catalogue import policies_in_force, policy_name_for
from screening.risk.in_force import calibration_in_force, catalogue_places, catalogues_in_force
from screening.risk.models import NoFigure
from screening.risk.strengths import Assessed, Strength, guesser_for, load_assessed
from screening.risk.wear import Wear, load_wear, share_left
from screening.sites.platform_site import wave_hazards_of
from toolkit.batching import batches

Platforms = TypeVar("Platforms", bound=QuerySet)
_NO_WEAR, _UNASSESSED = Wear(), Assessed([], False, False, False)


class Source(NamedTuple):
    """Where a platform's strength comes from."""

    no_figure: str = ""
    """Why it has none, as a `NoFigure`."""
    assessment: Assessment | None = None
    """None for the register's guess."""
    in_earthquakes: bool = False
    """Whether it also has an earthquake assessment, which the risk leaves out."""
    rsr: float = math.nan
    unassessed: float = 1.0
    """The share of that strength which is left by findings that it does not hold."""

    @property
    def title(self) -> str:
        return str(self.assessment) if self.assessment else "provisional screening"


@dataclass(frozen=True)
class Loaded:
    """Platforms as the risk model takes them. The three have the same rows."""

    platforms: list[Platform]
    structures: Structures
    sources: list[Source]
    day: date | None

    def with_history(self, before: date | None = None) -> Structures:
        """The structures, with the storms that each survived before this day, by its own catalogue."""
        kept = [
            (rows, with_history(self.structures[rows], catalogue, before))
            for catalogue, rows in self._by_catalogue()
        ]
        if len(kept) < 2:
            return kept[0][1] if kept else self.structures
        width = max(part.survived_m.shape[1] for _, part in kept)
        whole = Structures.joined([_padded(part, width) for _, part in kept])
        return whole[np.argsort(np.concatenate([rows for rows, _ in kept]))]

    def risks(self) -> Iterator[tuple[Catalogue | None, list[int], Risks]]:
        """Yield each catalogue, the rows that it serves, and their yearly risk. The rest take their sites."""
        constants = calibration_in_force().constants
        for catalogue, rows in self._by_catalogue():
            outside = [] if catalogue else [self.platforms[row] for row in rows]
            waves = wave_hazards_of(outside)
            sites: dict[int, WaveHazard] = {n: waves[p.pk] for n, p in enumerate(outside) if p.pk in waves}
            yield catalogue, rows, yearly_risk(self.structures[rows], catalogue, constants, self.day, sites)

    def _by_catalogue(self) -> list[tuple[Catalogue | None, list[int]]]:
        catalogues = catalogues_in_force()
        places = catalogue_places(catalogues, self.structures.latitude, self.structures.longitude)
        return [
            (catalogues[place] if place >= 0 else None, np.flatnonzero(places == place).tolist())
            for place in np.unique(places)
        ]


def stood_on(platforms: Platforms, day: date | None) -> Platforms:
    """Those that stood at the end of a day, or with None that stand now. One of unknown age is kept."""
    if day is None:
        return platforms.filter(IN_PLACE, retired=False)
    built = platforms.filter(retired=False).exclude(installed__gt=day).exclude(status=Status.PLANNED)
    return built.filter(IN_PLACE | Q(removed__gt=day))


def load_platforms(platforms: Iterable[Platform], day: date | None = None) -> Loaded:
    """Load these platforms, standing or not, from what was known by the end of `day`.

    Where several assessments bear on a standing, the one that gives the highest chance of loss is taken.
    """
    platforms = list(platforms)
    accounts = [each for batch in batches(platforms) for each in _accounts(batch, day)]
    chosen = _worst_of_each(platforms, accounts, day)
    structures = Structures.of([structure for structure, _ in chosen])
    return Loaded(platforms, structures, [source for _, source in chosen], day)


Account = tuple[Structure, Source]


def _accounts(platforms: Sequence[Platform], day: date | None) -> Iterator[list[Account]]:
    """Yield, for each of a batch of platforms, every account of it that has a say. There is at least one."""
    ids, versions = [each.pk for each in platforms], policies_in_force()
    regions = {each.region for each in platforms}
    guessers = {region: guesser_for(versions[policy_name_for(region, "storm")]) for region in regions}
    wear, assessed = load_wear(ids, day), load_assessed(ids, day)
    losses = find_losses(list(wear)) if wear else []
    lost = {loss.platform_id for loss in losses if not day or loss.on <= day}
    for platform in platforms:
        work, guesser = assessed.get(platform.pk, _UNASSESSED), guessers[platform.region]
        why, strengths = "", work.strengths
        if platform.pk in lost:
            why = NoFigure.DESTROYED
        elif not taken_for_steel(platform):
            why = NoFigure.NOT_COVERED
        elif not work.answered and (platform.type or platform.installed):
            strengths = [*strengths, guesser.guess(platform)]
        elif not work.accepted:
            why = NoFigure.NO_STRENGTH
        place = platform.latitude, platform.longitude, platform.water_depth_m
        bare = Structure(*place, platform.installed, platform.deck_height_m)
        if why:
            yield [(bare, Source(why, None, work.in_earthquakes))]
            continue
        stakes = {
            "cost_million": max(each.cost_million for each in strengths),
            "chance_aboard": max(each.chance_aboard for each in strengths),
        }
        worn, policy = wear.get(platform.pk, _NO_WEAR), guesser.version.policy
        made = [(_structure(bare, each, worn, policy, stakes), each.assessment) for each in strengths]
        yield [
            (s, Source("", by, work.in_earthquakes, s.rsr or 0, min(s.condition / s.condition_in_rsr, 1)))
            for s, by in made
        ]


def _structure(
    bare: Structure, strength: Strength, wear: Wear, policy: Policy, stakes: dict[str, float]
) -> Structure:
    fields: dict[str, Any] = strength.fields | stakes
    if bare.deck_height_m is None:
        fields["deck_height_m"] = fields.get("assessed_deck_m")
    if wear is not _NO_WEAR:
        year = bare.installed.year if bare.installed else None
        fields["condition"] = share_left(wear.evidence, policy, year)
        fields |= {"damaged_on": wear.damaged_on, "seen_on": wear.sound_on}
        if strength.assessment:
            # A finding may have been corrected since, or made while the analysis waited: credit neither.
            then = wear.evidence_at(strength.assessment.evidence_at)
            known = then, strength.evidence_on_record or then
            fields["condition_in_rsr"] = max(share_left(each, policy, year) for each in known)
    return bare._replace(**fields)


def _worst_of_each(
    platforms: list[Platform], accounts: list[list[Account]], day: date | None
) -> list[Account]:
    """Each platform's likeliest account to fail; the least RSR, where it has no waves to tell by."""
    rivals = [(row, each) for row, found in enumerate(accounts) if len(found) > 1 for each in found]
    chosen = [found[0] for found in accounts]
    if not rivals:
        return chosen
    structures = Structures.of([structure for _, (structure, _) in rivals])
    chances = np.zeros(len(rivals))
    for _, rows, risks in Loaded([platforms[row] for row, _ in rivals], structures, [], day).risks():
        chances[rows] = np.nan_to_num(risks.annual_chance)
    strength = [source.rsr * source.unassessed for _, (_, source) in rivals]
    for place in np.lexsort((np.negative(strength), chances)):
        row, account = rivals[place]
        chosen[row] = account
    return chosen


def _padded(structures: Structures, storms: int) -> Structures:
    names = "survived_m", "survived_credit", "survived_storm"
    more = (0, 0), (0, storms - structures.survived_m.shape[1])
    return replace(structures, **{name: np.pad(getattr(structures, name), more) for name in names})
