"""Build a storm catalogue, or extend one, from the site's imported tracks and depths."""

from collections import Counter
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace

from django.db.models import QuerySet
from django.utils import timezone

from fleet.platforms.models import Platform
from fleet.storms.depths import depth_grid, resolution
from fleet.storms.models import Storm
from reliability.hazard.track import Track
from reliability.risk.building import WaveModel, build_catalogue, extend_catalogue
from reliability.risk.catalogue import FEWEST_SEASONS, Catalogue
from reliability.schema import Progress, Refusal
from reliability.waves.area import MAX_SPAN_DEG, Area, areas_around
from reliability.waves.depths import DepthGrid
from reliability.waves.footprint import Footprint
from reliability.waves.model import storm_footprint
from screening.risk.in_force import NamedCatalogue, catalogues_in_force, named_catalogues
from screening.risk.models import NoFigure

BASIN_DEG = 20
"""A track within this distance of an area is of its basin. Another basin's shows no season to be whole."""
FEWEST_TRACKS = 3
"""A recent season with fewer was more likely imported in part than calm."""


@dataclass(frozen=True)
class Order:
    """A catalogue to be made. Its fields are plain, so that a job can hold them."""

    name: str
    box: tuple[float, float, float, float]
    """South, north, west and east."""
    first_season: int
    """With `last_season`, the seasons whose storms are to be run."""
    last_season: int
    extends: str = ""
    """The version of the catalogue that they are added to, if any."""

    @property
    def area(self) -> Area:
        return Area(*self.box)

    @property
    def base(self) -> Catalogue | None:
        found = next((each for each in catalogues_in_force() if each.version == self.extends), None)
        if self.extends and not found:
            raise Refusal("The catalogue that was to be extended is no longer in force.")
        return found

    def tracks(self) -> list[Track]:
        """The basin's tracks in its seasons."""
        seasons = self.first_season, self.last_season
        return [storm.track for storm in _basin(self.area).filter(start__year__range=seasons)]

    def wave_model(self, sized: Callable[[Track], Track] = lambda track: track) -> WaveModel:
        """The wave model, on the grid of the catalogue that is extended. `sized` may give a track radii."""
        base, grid = self.base, resolution()
        if base:
            grid = replace(grid, step_deg=base.storms[0].footprint.step_deg)

        def model(track: Track, depths: DepthGrid) -> Footprint:
            return storm_footprint(sized(track), depths, grid)

        return model

    def make(self, model: WaveModel, progress: Progress) -> Catalogue:
        """Run the storms that matter, at a few seconds each. Nothing is stored."""
        tracks, depths = self.tracks(), depth_grid(self.area)
        if base := self.base:
            return extend_catalogue(base, tracks, depths, progress, model)
        return build_catalogue(tracks, depths, self.first_season, self.last_season, progress, model)


def order_extension(named: NamedCatalogue, last: int | None = None, *, thin: bool = False) -> Order:
    """Check and order the seasons after a catalogue's last. `thin` vouches for seasons with few tracks."""
    catalogue, counts = named.catalogue, seasons_on_record(named.catalogue.area)
    first, last = catalogue.last_season + 1, last or max(counts, default=0)
    if last < first:
        raise Refusal(f"No finished season after {first - 1} has been imported. Import newer tracks first.")
    _require_whole(counts, range(first, last + 1), range(0) if thin else range(first, last + 1))
    return Order(named.name, astuple(catalogue.area), first, last, catalogue.version)


def order_catalogue(
    name: str, area: Area, first: int | None = None, last: int | None = None, *, thin: bool = False
) -> Order:
    """Check and order a catalogue for an area. The seasons default to the latest unbroken run of them."""
    if not (-75 <= area.south < area.north <= 75 and -180 <= area.west < area.east <= 360):
        raise Refusal("should run from south to north and from west to east, short of the poles", "area")
    if max(area.north - area.south, area.east - area.west) > MAX_SPAN_DEG:
        raise Refusal(f"should span at most {MAX_SPAN_DEG:g} degrees", "area")
    if not (counts := seasons_on_record(area)):
        raise Refusal("No imported track of a finished season comes near. Import the basin’s tracks first.")
    last = last or max(counts)
    first = first or next(year for year in range(last, 0, -1) if year - 1 not in counts)
    if last - first + 1 < FEWEST_SEASONS:
        raise Refusal(f"A catalogue needs {FEWEST_SEASONS} seasons in a row, not only {first} to {last}.")
    _require_whole(counts, range(first, last + 1), range(0) if thin else range(last, last + 1))
    return Order(name, astuple(area), first, last)


def seasons_on_record(area: Area) -> Counter[int]:
    """How many of the basin's tracks have been imported, in each calendar year that is over."""
    return Counter(start.year for start in _basin(area).values_list("start", flat=True))


def catalogues_serving() -> list[NamedCatalogue]:
    """The catalogues in force, but for those that a newer one of the same area replaces."""
    return list({each.catalogue.area: each for each in reversed(named_catalogues())}.values())


def uncovered_areas() -> dict[Area, int]:
    """An area around each group of real platforms that no catalogue covers, with their number."""
    standing = Platform.objects.filter(risk__scope__isnull=False, risk__catalogue="", latitude__isnull=False)
    rows = standing.filter(risk__no_figure__in=("", NoFigure.NO_WAVES)).values_list("latitude", "longitude")
    latitudes, longitudes = zip(*rows, strict=True) if rows else ((), ())
    return {
        area: int(area.holds(latitudes, longitudes).sum()) for area in areas_around(latitudes, longitudes)
    }


def _basin(area: Area) -> QuerySet[Storm]:
    reach = area.widened(BASIN_DEG)
    over = Storm.objects.tracked().filter(is_example=False, start__year__lt=timezone.localdate().year)
    near = over.filter(north__gte=reach.south, south__lte=reach.north)
    east, here, west = (
        near.filter(east__gte=reach.west + turn, west__lte=reach.east + turn) for turn in (-360, 0, 360)
    )
    return east | here | west


def _require_whole(counts: Counter[int], seasons: range, recent: range) -> None:
    """Refuse seasons imported in part or not at all: they would pass for calm, and lower every risk."""
    if absent := next((year for year in seasons if not counts[year]), None):
        raise Refusal(f"No track of {absent} has been imported, or that year is not over.")
    if year := next((year for year in recent if counts[year] < FEWEST_TRACKS), None):
        raise Refusal(
            f"Only {counts[year]} of the tracks of {year} {'is' if counts[year] == 1 else 'are'} imported. "
            "Import the whole season, end with an earlier one, or confirm that it had no more.",
            "thin",
        )
