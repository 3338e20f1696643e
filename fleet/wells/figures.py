"""Each standing platform's wells and daily production, and whether it is idle."""

from calendar import monthrange
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from fleet.wells.idle import BRIDGE_M
from fleet.wells.matching import Structure, structures, wells_on, within
from fleet.wells.models import Well
from fleet.wells.production import MONTHS_KEPT, first_day, latest_year
from fleet.wells.records import Months, OutputRecord, WellRecord, last_day

COUNTS, RATES = ("wells", "wells_plugged"), ("oil_bbl_per_day", "gas_mcf_per_day")


@dataclass
class Found:
    """What the files say of one platform."""

    figures: dict[str, Any]
    """By the name of the platform's field."""
    details: dict[str, Any]
    """Other fields of its `Published`."""
    numbers: list[Any] = field(default_factory=list)
    """Those of the wells or the complex behind it."""

    @property
    def produces(self) -> bool:
        return any(self.figures.get(name) for name in RATES)


def well_figures(wells: dict[str, WellRecord], outputs: dict[str, OutputRecord]) -> dict[int, Found]:
    """What is known of each standing platform that has wells, by its id."""
    as_of = last_day(wells.values())
    held = wells_on(structures(), list(wells.values()))
    found = {host: _found(host, own, outputs, as_of) for host, own in held.items()}
    quiet = [host for host in found if found[host].details["idle"]]
    producing = [host for host in found if found[host].produces]
    for host, neighbours in zip(quiet, within(BRIDGE_M, quiet, producing), strict=True):
        found[host].details["idle"] = not neighbours
    return {host.id: each for host, each in found.items()}


def _found(
    host: Structure, wells: list[WellRecord], outputs: dict[str, OutputRecord], as_of: date | None
) -> Found:
    reports = {well: outputs[well.number].months for well in wells if well.number in outputs}
    open_wells = sum(_is_open(well, reports.get(well, {})) for well in wells)
    figures: dict[str, float] = {"wells": open_wells, "wells_plugged": len(wells) - open_wells}
    months = latest_year({month for own in reports.values() for month in own}) if open_wells else []
    if months:
        days = sum(monthrange(day.year, day.month)[1] for day in map(first_day, months))
        volumes = [own[month] for own in reports.values() for month in months if month in own]
        for name, each in zip(RATES, zip(*volumes, strict=True), strict=True):
            figures[name] = _rounded(sum(each) / days)
    elif outputs and not open_wells:
        figures |= dict.fromkeys(RATES, 0.0)
    first, last = (first_day(months[0]), first_day(months[-1])) if months else (None, None)
    is_dry = all(figures.get(name) == 0 for name in RATES)
    if is_dry and host.floats:
        # It lives on subsea wells, and the files do not say whose they are.
        figures = {name: figures[name] for name in COUNTS}
    is_busy = first and any(w.state == Well.State.ACTIVE and (w.dated or date.min) >= first for w in wells)
    idle = is_dry and not (host.floats or is_busy) and (not open_wells or len(months) == MONTHS_KEPT)
    details = {"wells_as_of": as_of, "produced_from": first, "produced_to": last, "idle": idle}
    return Found(figures, details, [well.number for well in wells])


def _is_open(well: WellRecord, months: Months) -> bool:
    """Whether it is not plugged, or has produced since it was said to be."""
    return well.state != Well.State.PLUGGED or any(
        any(volumes) and first_day(month) > (well.dated or date.min) for month, volumes in months.items()
    )


def _rounded(rate: float) -> float:
    """To a tenth, but never down to nothing."""
    return round(rate, 1) if rate >= 1 else float(f"{rate:.2g}")
