from collections.abc import Mapping

from django.http import HttpResponseBadRequest, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.views.decorators.http import require_safe

from fleet.accounts.access import SignedIn
from fleet.accounts.models import User
from fleet.tables.writing import CONTENT_TYPES
from reliability.schema import Refusal
from screening.exports.fleet_table import export_fleet


def download(format: str, user: User, filters: Mapping[str, str]) -> StreamingHttpResponse:
    name = f"platforms-{timezone.localdate()}.{format}"
    return StreamingHttpResponse(
        export_fleet(format, user, filters),
        content_type=CONTENT_TYPES[format],
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


@require_safe
def export(request: SignedIn, format: str) -> HttpResponseBase:
    try:
        return download(format, request.user, request.GET.dict())
    except Refusal as refusal:
        return HttpResponseBadRequest(str(refusal), content_type="text/plain; charset=utf-8")
