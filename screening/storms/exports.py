"""A storm's list, and its surveys, as spreadsheets. Each follows the filter on its page."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import BadRequest
from django.http import StreamingHttpResponse
from django.views.decorators.http import require_safe

from fleet.accounts.access import SignedIn
from fleet.storms.survey_status import FollowedSurvey, follow
from screening.storms.forms import LineFilter, SurveyFilter
from screening.storms.ranking import rank
from screening.storms.rows import RankedPlatform, row_of
from screening.storms.survey_orders import surveys_of
from screening.storms.views import storm_for, with_a_track
from toolkit.tables.writing import CONTENT_TYPES
from toolkit.web.downloads import table_download

SURVEY_HEADINGS = (
    *("key", "name", "operator", "survey_level", "due", "status"),
    *("inspected_on", "damage_found", "outcome", "reason"),
)


@require_safe
@with_a_track
def export_ranking(request: SignedIn, pk: int) -> StreamingHttpResponse:
    """Download a storm's list, or its replay's if `?replay=` is set."""
    storm, replay = storm_for(request, pk), bool(request.GET.get("replay"))
    lines = LineFilter(request.GET).apply(rank(storm, request.user, replay=replay))
    rows = (list(row_of(line).values()) for line in lines)
    name = f"{storm.code}-replay" if replay else storm.code
    return _download(request, name, list(RankedPlatform.__annotations__), rows)


@require_safe
@with_a_track
def export_surveys(request: SignedIn, pk: int) -> StreamingHttpResponse:
    """Download the surveys ordered after a storm, with the status of each."""
    storm = storm_for(request, pk)
    ordered = surveys_of(storm, request.user)
    surveys = SurveyFilter(request.GET).apply(ordered, follow(ordered))
    return _download(request, f"{storm.code}-surveys", SURVEY_HEADINGS, map(_survey_row, surveys))


def _survey_row(each: FollowedSurvey) -> list[Any]:
    survey, platform = each.survey, each.survey.platform
    return [
        *(platform.key, platform.label, platform.operator and platform.operator.name),
        *(survey.level, survey.due, each.status.value, each.inspection and each.inspection.inspected_on),
        *(each.damage_found, str(each.outcome) or None, survey.reason),
    ]


def _download(
    request: SignedIn, name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]
) -> StreamingHttpResponse:
    if (format := request.GET.get("format", "csv")) not in CONTENT_TYPES:
        raise BadRequest(f"The format should be one of {', '.join(CONTENT_TYPES)}.")
    return table_download(format, name, headings, rows)
