"""A situation as a spreadsheet, or as the one-page briefing."""

from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.utils.http import content_disposition_header

from fleet.accounts.models import User
from screening.forecasts.situation import Line, Situation
from screening.forecasts.wording import DRILL, NOT_OFFICIAL
from toolkit.units import from_metres, length_unit
from toolkit.web.downloads import table_download

PDF = "application/pdf"
EXTENSIONS = ("pdf", "xlsx", "csv")


def download(situation: Situation, extension: str, user: User, lead_hours: float) -> HttpResponseBase:
    advisory = situation.advisory
    name = advisory.storm.code if advisory.is_drill else f"{advisory.storm.code}-advisory-{advisory.number}"
    if extension == "pdf":
        # ReportLab and its fonts are slow to load, and most processes never need them.
        from screening.forecasts.briefing import briefing

        saved_as = {"Content-Disposition": content_disposition_header(True, f"{name}.pdf")}
        return HttpResponse(briefing(situation, user, lead_hours), content_type=PDF, headers=saved_as)
    headings = [
        *(
            "Key",
            "Platform",
            "Operator",
            "Manned",
            f"Start to evacuate, {lead_hours:g} h before (UTC)",
            "Gales from (UTC)",
        ),
        *(
            "Chance of gales",
            "Chance of hurricane winds",
            "Chance of waves in the deck",
            "Chance of being destroyed",
        ),
        *(f"Significant wave, {part} ({length_unit()})" for part in ("low", "middle", "high")),
        *("Oil (barrels a day)", "Gas (thousand cubic feet a day)", "Forecast", "Caution"),
    ]
    lines = [*situation.in_path, *(line for line in situation.lines if not line.gales_from)]
    about = str(advisory), DRILL if advisory.is_drill else NOT_OFFICIAL
    return table_download(extension, name, headings, [[*_cells(line, lead_hours), *about] for line in lines])


def _cells(line: Line, lead_hours: float) -> list[Any]:
    platform = line.platform
    chances = line.chance_gales, line.chance_hurricane_winds, line.chance_wave_in_deck, line.chance_destroyed
    return [
        *(platform.key, platform.label, platform.operator and platform.operator.name),
        {True: "Yes", False: "No", None: "Not known"}[platform.manned],
        *(line.leave_by(lead_hours), line.gales_from),
        *(chance and float(f"{chance:.3g}") for chance in chances),
        *(hs and round(from_metres(hs), 1) for hs in (line.hs_low_m, line.hs_m, line.hs_high_m)),
        *(platform.oil_bbl_per_day, platform.gas_mcf_per_day),
    ]
