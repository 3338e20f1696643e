"""REST routes that freeze, read and withdraw priority lists."""

from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ReadOnlyModelViewSet

from fleet.accounts.access import ApiRequest, RegulatorsWrite
from fleet.accounts.scoping import Scoped
from screening.dashboard.selection import Selection
from screening.priorities import freezing
from screening.priorities.models import PriorityList
from screening.priorities.serializers import (
    FreezeSerializer,
    ListWithdrawalSerializer,
    PriorityLineSerializer,
    PriorityListSerializer,
)
from toolkit.web.api import validated


class PriorityLists(Scoped[PriorityList], ReadOnlyModelViewSet[PriorityList]):
    """Frozen priority lists, newest first. An operator gets those on which it has a line."""

    queryset = PriorityList.objects.select_related("author", "withdrawn_by")
    serializer_class = PriorityListSerializer
    permission_classes = [RegulatorsWrite]

    @extend_schema(request=FreezeSerializer, responses={201: PriorityListSerializer})
    def create(self, request: ApiRequest) -> Response:
        """Freeze the head of today's ranking, with any overrides."""
        asked = validated(FreezeSerializer, request.data)
        selection = Selection(request.user, asked["filters"] | {"rank_by": asked.get("rank_by", "")})
        lines = freezing.draw_up(
            selection, asked["length"], [freezing.Override(**o) for o in asked["overrides"]]
        )
        frozen = freezing.freeze(selection, lines, asked["title"], asked["note"])
        return Response(self.get_serializer(frozen).data, status.HTTP_201_CREATED)

    @extend_schema(responses=PriorityLineSerializer(many=True))
    @action(detail=True)
    def lines(self, request: ApiRequest, pk: str) -> Response:
        """Its lines in order, then those left off. An operator gets only its own."""
        page = self.paginate_queryset(self.get_object().lines.visible_to(request.user))  # type: ignore[arg-type]
        return self.get_paginated_response(PriorityLineSerializer(page, many=True).data)

    @extend_schema(request=ListWithdrawalSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: ApiRequest, pk: str) -> Response:
        """Mark it as no longer in force. It stays on record."""
        frozen = self.get_object()
        freezing.withdraw(frozen, request.user, **validated(ListWithdrawalSerializer, request.data))
        return Response(self.get_serializer(frozen).data)


router = SimpleRouter()
router.register("priority-lists", PriorityLists, basename="priority-list")
urlpatterns = router.urls
