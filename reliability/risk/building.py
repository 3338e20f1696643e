"""Make or extend a catalogue, by running the wave model on a basin's best tracks."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date

import numpy as np

from reliability.hazard.sphere import distance_m, unit_vectors
from reliability.hazard.track import Track
from reliability.risk.catalogue import FEWEST_SEASONS, Catalogue, PastStorm, fingerprint
from reliability.schema import Progress, Refusal, no_progress
from reliability.waves.area import Area
from reliability.waves.depths import DepthGrid
from reliability.waves.footprint import Footprint
from reliability.waves.model import storm_footprint

WINDS_KT, REACHES_M = (50, 64, 96), (0, 250e3, 500e3)
"""A storm is run if it had one of these winds within the matching distance of the area."""
LEAST_HS_M = 5.0
"""A storm is kept if its Hs reached this somewhere. Lesser seas come every winter, and fell nothing."""

WaveModel = Callable[[Track, DepthGrid], Footprint]


def build_catalogue(
    tracks: Sequence[Track],
    depths: DepthGrid,
    first_season: int | None = None,
    last_season: int | None = None,
    progress: Progress = no_progress,
    model: WaveModel = storm_footprint,
) -> Catalogue:
    """The catalogue for the area of `depths`. The tracks must be all the basin's storms in these seasons.

    The seasons default to the longest run of them that ends with the newest track.
    """
    years = {track.start.year for track in tracks}
    last = last_season or max(years, default=date.min.year)
    first = first_season or next(year for year in range(last, -1, -1) if year - 1 not in years)
    if last - first + 1 < FEWEST_SEASONS:
        raise Refusal(
            f"A catalogue needs {FEWEST_SEASONS} seasons in a row, and these span {first} to {last}."
        )
    return Catalogue(_past_storms(tracks, depths, range(first, last + 1), progress, model), first, last)


def extend_catalogue(
    catalogue: Catalogue,
    tracks: Sequence[Track],
    depths: DepthGrid,
    progress: Progress = no_progress,
    model: WaveModel = storm_footprint,
) -> Catalogue:
    """The catalogue with the seasons after its last. The tracks must be all the basin's storms in those."""
    if depths.area != catalogue.area:
        raise Refusal("should be for the catalogue's own area", "depths")
    last = max((track.start.year for track in tracks), default=0)
    if last <= catalogue.last_season:
        raise Refusal(f"No track is later than {catalogue.last_season}, the catalogue's last season.")
    newer = _past_storms(tracks, depths, range(catalogue.last_season + 1, last + 1), progress, model)
    return Catalogue((*catalogue.storms, *newer), catalogue.first_season, last)


def matters(track: Track, area: Area) -> bool:
    """Whether a storm was strong enough, near enough to the area, to be worth a run."""
    latitudes, longitudes = np.array([(fix.latitude, fix.longitude) for fix in track.fixes]).T
    away = distance_m((track.points * unit_vectors(*area.nearest(latitudes, longitudes))).sum(axis=1))
    return bool(((track.winds_kt[:, None] >= WINDS_KT) & (away[:, None] <= np.add(REACHES_M, 1e3))).any())


def _past_storms(
    tracks: Iterable[Track], depths: DepthGrid, seasons: range, progress: Progress, model: WaveModel
) -> tuple[PastStorm, ...]:
    within = {track.id: track for track in tracks if track.start.year in seasons}.values()
    # A season that is only missing from the file would pass for a calm one, and lower every risk.
    if absent := sorted(set(seasons) - {track.start.year for track in within}):
        raise Refusal(f"No track is from {absent[0]}. Give all the basin's storms, in every season.")
    chosen = sorted((track for track in within if matters(track, depths.area)), key=lambda track: track.start)
    storms = []
    for done, track in enumerate(chosen):
        progress(done / len(chosen), f"Waves of {track.name or track.id}, {track.start.year}")
        footprint = model(track, depths)
        if np.nanmax(footprint.hs_m, initial=0) >= LEAST_HS_M:
            days = track.start.date(), track.end.date()
            storms.append(PastStorm(track.id, track.name, *days, fingerprint(track), footprint))
    return tuple(storms)
