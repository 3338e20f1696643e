"""An advisory's sampled storms over the site's fleet: worked out once, and the same for every reader."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from hashlib import sha256
from threading import Lock
from typing import NamedTuple

import numpy as np
from django.conf import settings
from django.db import transaction

from fleet.platforms.models import Platform, PlatformQuerySet
from fleet.storms import depths
from reliability.forecast.courses import sampled_tracks, track_so_far
from reliability.forecast.sampled import METHOD_VERSION, MODEL_RUNS, SAMPLES, SampledStorms, sample_storms
from reliability.hazard.sphere import Array
from reliability.hazard.track import Fix, Track
from reliability.schema import Progress, no_progress
from reliability.waves.model import MODEL_VERSION
from screening.forecasts.models import Advisory, Sampling
from screening.risk.loading import stood_on
from screening.storms.footprints import fleet_areas

SEED = 0
"""The same for every advisory, so that a change between two is the forecast's and not the dice's."""
_one_at_a_time = Lock()


class Patch(NamedTuple):
    """One area to sample storms over."""

    key: str
    seabed: depths.Seabed
    sites: Array
    """Latitudes and longitudes, shape (2, sites)."""


@dataclass(frozen=True)
class Sampler:
    """Finds, works out and stores the sampled storms of one advisory."""

    advisory: Advisory
    seed: int = SEED

    @cached_property
    def known(self) -> list[Fix]:
        """Where the storm had been: by its best track, or else by the earlier advisories."""
        storm, issued = self.advisory.storm, self.advisory.issued
        best = [fix for fix in storm.track.fixes if fix.time < issued]
        earlier = storm.advisories.filter(issued__lt=issued).values_list("fixes", flat=True)
        told = (Track.from_rows("", "", rows[:1]).fixes[0] for rows in earlier)
        others = [fix for fix in told if not (best and best[0].time <= fix.time <= best[-1].time)]
        return sorted(best + others, key=lambda fix: fix.time)

    @cached_property
    def past(self) -> tuple[Fix, ...]:
        return track_so_far(self.advisory.track, self.known)

    @cached_property
    def patches(self) -> list[Patch]:
        storm, resolution = self.advisory.storm, depths.resolution()
        examples = storm.is_example or not Platform.objects.real().filter(retired=False).exists()
        platforms = standing(Platform.objects.all(), self.advisory)
        found = []
        for area in fleet_areas(platforms.filter(is_example=True) if storm.is_example else platforms):
            sites = np.array(
                list(platforms.filter(depths.within(area)).values_list("latitude", "longitude"))
            ).T
            cells = np.unique(np.floor(sites / resolution.step_deg), axis=1).tolist()
            seabed = depths.seabed(area, examples=examples)
            method = METHOD_VERSION, MODEL_VERSION, resolution, _effort(), self.seed
            made_from = repr((method, self.past, self.advisory.fixes, seabed.version, cells))
            found.append(Patch(sha256(made_from.encode()).hexdigest(), seabed, sites))
        return found

    def missing(self) -> list[Patch]:
        stored = set(self.advisory.samplings.values_list("key", flat=True))
        return [patch for patch in self.patches if patch.key not in stored]

    def work_out(self, progress: Progress = no_progress) -> dict[str, bytes]:
        """The missing samplings, by key. It writes nothing."""
        official, (samples, runs), made = self.advisory.track, _effort(), {}
        for key, seabed, (north, east) in self.missing():
            tracks = sampled_tracks(official, self.past, seabed.grid, samples, self.seed)
            where = official.seconds[0], seabed.grid, (north, east), depths.resolution()
            made[key] = sample_storms(tracks, *where, runs=runs, progress=progress).to_bytes()
        return made

    @transaction.atomic
    def store(self, made: dict[str, bytes]) -> None:
        """Keep what was worked out, in place of what no longer fits."""
        if (
            made
            and self.seed == SEED
            and Advisory.objects.select_for_update().filter(pk=self.advisory.pk).values("pk")
        ):
            self.advisory.samplings.exclude(key__in=[patch.key for patch in self.patches]).delete()
            rows = (
                Sampling(advisory=self.advisory, key=key, content=content) for key, content in made.items()
            )
            Sampling.objects.bulk_create(rows, ignore_conflicts=True)

    def storms(self) -> list[SampledStorms]:
        """The sampled storms of each area. What is missing is worked out now, and stored."""
        found = self._stored()
        if len(found) < len(self.patches):
            # Readers who ask together wait for the first, and then find its result.
            with _one_at_a_time:
                self.store(made := self.work_out())
            found = self._stored() | made
        return [SampledStorms.from_bytes(found[patch.key]) for patch in self.patches]

    def _stored(self) -> dict[str, bytes]:
        rows = self.advisory.samplings.filter(key__in=[patch.key for patch in self.patches])
        return {key: bytes(content) for key, content in rows.values_list("key", "content")}


def standing(platforms: PlatformQuerySet, advisory: Advisory) -> PlatformQuerySet:
    """Those that stood when the advisory was issued, or for a live one that stand now."""
    return stood_on(platforms, None if advisory.is_live else advisory.issued.date())


def known_until(advisory: Advisory) -> date | None:
    """The last day whose records count: the one before a past advisory. A live one takes them all."""
    return None if advisory.is_live else advisory.issued.date() - timedelta(days=1)


def _effort() -> tuple[int, int]:
    """How many storms to sample, and on how many of them to run the wave model."""
    return (16, 3) if getattr(settings, "COARSE_WAVES", False) else (SAMPLES, MODEL_RUNS)
