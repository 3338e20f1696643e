"""The page and the REST routes that list operators' changes, and mark them as seen."""

import re
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, views
from rest_framework.response import Response

from fleet.accounts.access import ApiRequest, RegulatorsWrite, SignedIn, require_regulator
from fleet.platforms.models import Transfer
from screening.assessments.reviews.operator_changes import (
    ID_PATTERN,
    mark_seen,
    operator_changes,
    unseen_count,
)
from toolkit.web.api import StrictInput, validated
from toolkit.web.paging import page_of


@require_safe
def change_list(request: SignedIn) -> HttpResponse:
    """List the changes that no regulator has seen or, with `?show=seen`, the others."""
    seen = request.GET.get("show") == "seen"
    page = page_of(request, operator_changes(request.user, seen))
    unseen = unseen_count(request.user) if seen else page.paginator.count
    sales = Transfer.objects.visible_to(request.user).waiting().select_related("platform", "seller", "author")
    context = {"page": page, "seen": seen, "unseen": unseen, "sales": sales}
    return render(request, "reviews/operator_changes.html", context)


@require_POST
def see(request: SignedIn) -> HttpResponse:
    """Mark as seen the changes that the pressed button names, and so none that came after the page did."""
    require_regulator(request.user)
    ids = [id for id in request.POST.get("ids", "").split() if re.match(ID_PATTERN, id)]
    messages.success(request, f"Marked as seen: {mark_seen(ids, request.user):,}.")
    return redirect("operator-changes")


class OperatorChangeSerializer(serializers.Serializer):
    id = serializers.CharField()
    at = serializers.DateTimeField()
    author: serializers.Field = serializers.StringRelatedField(allow_null=True)
    platform = serializers.IntegerField(source="platform_id", allow_null=True, help_text="Null once deleted.")
    platform_label = serializers.CharField()
    what = serializers.CharField()
    detail = serializers.CharField()
    file = serializers.CharField(source="source", help_text="The imported file, if any.")
    seen_by: serializers.Field = serializers.StringRelatedField(allow_null=True)
    seen_at = serializers.DateTimeField(allow_null=True)


class SeenQuery(serializers.Serializer):
    seen = serializers.BooleanField(default=None, allow_null=True, help_text="False: only the unseen.")


class MarkSeenSerializer(StrictInput):
    ids = serializers.ListField(child=serializers.RegexField(ID_PATTERN), max_length=1_000, write_only=True)
    marked = serializers.IntegerField(read_only=True, help_text="Those not seen before.")
    unseen = serializers.IntegerField(read_only=True, help_text="Those still to see.")


@extend_schema(parameters=[SeenQuery])
class OperatorChanges(generics.ListAPIView):
    """What operators changed with no review, newest first."""

    serializer_class = OperatorChangeSerializer
    filter_backends = ()
    request: ApiRequest

    def get_queryset(self) -> Any:
        return operator_changes(self.request.user, **validated(SeenQuery, self.request.query_params.dict()))


class MarkSeen(views.APIView):
    permission_classes = [RegulatorsWrite]

    @extend_schema(request=MarkSeenSerializer, responses=MarkSeenSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Mark changes as seen, for every regulator."""
        marked = mark_seen(validated(MarkSeenSerializer, request.data)["ids"], request.user)
        return Response({"marked": marked, "unseen": unseen_count(request.user)})


PAGES = [
    path("reviews/changes/", change_list, name="operator-changes"),
    path("reviews/changes/seen/", see, name="operator-changes-seen"),
]
ROUTES = [
    path("operator-changes/", OperatorChanges.as_view(), name="operator-changes"),
    path("operator-changes/seen/", MarkSeen.as_view(), name="operator-changes-seen"),
]
