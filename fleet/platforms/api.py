"""REST routes that merge twins or organizations, and that report and decide on sales."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, serializers
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ReadOnlyModelViewSet

from fleet.accounts.access import ApiRequest, RegulatorsWrite, require_regulator
from fleet.accounts.models import Organization
from fleet.accounts.scoping import Scoped, VisibleRelation
from fleet.accounts.serializers import OrganizationSerializer
from fleet.platforms import transfers
from fleet.platforms.merging.organizations import merge_organizations
from fleet.platforms.merging.platforms import CHOOSABLE, merge_platforms
from fleet.platforms.models import Platform, Transfer
from fleet.platforms.serializers import RecordSerializer
from toolkit.web.api import StrictInput, validated


class MergeTwinSerializer(StrictInput):
    twin = VisibleRelation(
        queryset=Platform.objects.all(), help_text="The platform that is merged, and goes."
    )
    take = serializers.ListField(
        child=serializers.ChoiceField(CHOOSABLE),
        required=False,
        max_length=len(CHOOSABLE),
        help_text="The fields that take the twin's value. Left out, those that only it has.",
    )


class MergeIntoSerializer(StrictInput):
    into = VisibleRelation(queryset=Organization.objects.all())


class MergeTwin(Scoped[Platform], generics.GenericAPIView):
    queryset = Platform.objects.all()

    @extend_schema(request=MergeTwinSerializer, responses=RecordSerializer)
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Move a twin's keys, history and records to this platform, and delete the twin."""
        kept = self.get_object()
        require_regulator(request.user)
        terms = validated(MergeTwinSerializer, request.data, request=request)
        return Response(RecordSerializer(merge_platforms(kept, user=request.user, **terms)).data)


class MergeOrganization(Scoped[Organization], generics.GenericAPIView):
    queryset = Organization.objects.all()
    permission_classes = [RegulatorsWrite]

    @extend_schema(request=MergeIntoSerializer, responses=OrganizationSerializer)
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Give this organization's platforms, users and names to another, and delete it."""
        gone, kept = self.get_object(), validated(MergeIntoSerializer, request.data, request=request)["into"]
        merge_organizations(gone, kept, request.user)
        return Response(OrganizationSerializer(kept).data)


class TransferSerializer(StrictInput, serializers.ModelSerializer):
    platform = VisibleRelation(queryset=Platform.objects.all())
    seller: serializers.Field = serializers.StringRelatedField()
    author: serializers.Field = serializers.StringRelatedField()
    decided_by: serializers.Field = serializers.StringRelatedField(allow_null=True)

    class Meta:
        model = Transfer
        read_only_fields = ["at", "state", "decided_at", "comment"]
        fields = [
            "id",
            "platform",
            "seller",
            "buyer",
            "sold_on",
            "note",
            "author",
            "decided_by",
            *read_only_fields,
        ]

    def create(self, validated_data: dict[str, Any]) -> Transfer:
        return transfers.report_sale(user=self.context["request"].user, **validated_data)


class DeclineSaleSerializer(StrictInput):
    comment = serializers.CharField(max_length=1_000, default="", allow_blank=True)


class ConfirmSaleSerializer(DeclineSaleSerializer):
    buyer = serializers.CharField(max_length=200, default="", help_text="In place of the name reported.")


class Transfers(Scoped[Transfer], mixins.CreateModelMixin, ReadOnlyModelViewSet):
    """Sales that operators have reported. The platform stays the seller's until a regulator confirms."""

    queryset = Transfer.objects.select_related("seller", "author", "decided_by")
    serializer_class = TransferSerializer
    filterset_fields = ["state"]

    @extend_schema(request=ConfirmSaleSerializer)
    @action(detail=True, methods=["post"], permission_classes=[RegulatorsWrite])
    def confirm(self, request: ApiRequest, pk: str) -> Response:
        transfers.confirm_sale(
            self.get_object(), request.user, **validated(ConfirmSaleSerializer, request.data)
        )
        return self.retrieve(request)

    @extend_schema(request=DeclineSaleSerializer)
    @action(detail=True, methods=["post"])
    def decline(self, request: ApiRequest, pk: str) -> Response:
        """A regulator declines it, or its seller withdraws it."""
        transfers.decline_sale(
            self.get_object(), request.user, **validated(DeclineSaleSerializer, request.data)
        )
        return self.retrieve(request)


router = SimpleRouter()
router.register("transfers", Transfers)
urlpatterns = [
    *router.urls,
    path("platforms/<int:pk>/merge/", MergeTwin.as_view(), name="platform-merge"),
    path("organizations/<int:pk>/merge/", MergeOrganization.as_view(), name="organization-merge"),
]
