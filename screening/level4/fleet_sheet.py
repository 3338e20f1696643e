"""A fleet run as a spreadsheet."""

from django.db.models import QuerySet
from django.http import StreamingHttpResponse

from screening.analyses.models import FleetEntry
from toolkit.web.downloads import table_download

COLUMNS = {
    "Probability of failure (per year)": "annual_pf",
    "Of that, in storms": "storm_pf",
    "Of that, in earthquakes": "earthquake_pf",
    "Likely range, low": "annual_pf_low",
    "Likely range, high": "annual_pf_high",
    "Reliability index (β)": "beta",
    "RSR": "rsr",
    "Cf": "cf",
    "Verdict": "verdict",
    "Provisional": "provisional",
    "Level": "level",
    "Hazard": "hazard",
    "From an RSR alone": "from_rsr",
    "Outdated by": "outdated_by",
}
HEADINGS = ["Key", "Platform", "Operator", *COLUMNS, "Warnings", "Why not solved"]


def sheet_of(run_id: int, entries: QuerySet[FleetEntry]) -> StreamingHttpResponse:
    """Download a run's entries as a workbook, with a row for each platform."""
    rows = map(_row, entries.select_related("platform__operator").iterator(2_000))
    return table_download("xlsx", f"fleet-run-{run_id}", HEADINGS, rows)


def _row(entry: FleetEntry) -> list[object]:
    platform = entry.platform
    figures = [None if entry.problem else getattr(entry, name) for name in COLUMNS.values()]
    operator = platform.operator.name if platform.operator else None
    return [platform.key, platform.label, operator, *figures, " ".join(entry.warnings), entry.problem]
