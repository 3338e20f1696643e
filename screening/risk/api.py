"""REST routes for the yearly risk of a fleet, and of one platform."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, generics
from rest_framework.response import Response

from fleet.accounts.access import ApiRequest
from fleet.accounts.scoping import Scoped
from fleet.platforms.models import Platform
from screening.risk.detail import risk_detail
from screening.risk.listing import RiskFilter, platform_row, risk_listing
from screening.risk.serializers import FleetRiskSerializer, PlatformRiskSerializer


class FleetRisk(Scoped[Platform], generics.GenericAPIView[Platform]):
    """The losses that standing platforms may expect in storms, and each one's risk, the riskiest first."""

    queryset = Platform.objects.all()
    filterset_class = RiskFilter
    serializer_class = FleetRiskSerializer

    @extend_schema(filters=True)
    def get(self, request: ApiRequest) -> Response:
        choice = RiskFilter(request.query_params, self.get_queryset(), request=request)
        if not choice.is_valid():
            raise exceptions.ValidationError(choice.errors)
        return Response(risk_listing(choice))


class OnePlatformsRisk(Scoped[Platform], generics.GenericAPIView[Platform]):
    """One platform's yearly risk, with its hazard curve and the worst storms that it has stood in."""

    queryset = Platform.objects.all()
    filter_backends = ()
    serializer_class = PlatformRiskSerializer

    def get(self, request: ApiRequest, pk: int) -> Response:
        detail = risk_detail(platform := self.get_object(), request.user)
        shown = platform_row(platform, detail.risk, detail.rank, detail.chance_in_first) | {
            "changed_at": detail.risk.changed_at if detail.risk.basis else None,
            "waves_from": detail.waves_from or None,
            **{name: getattr(detail, name) for name in ("hazard_curve", "storms", "left_out")},
        }
        return Response(PlatformRiskSerializer(shown).data)


urlpatterns = [
    path("risk/", FleetRisk.as_view(), name="risk"),
    path("platforms/<int:pk>/risk/", OnePlatformsRisk.as_view(), name="platform-risk"),
]
