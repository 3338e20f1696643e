"""REST routes for hindcasts, observations, capacities, counts of losses and the seabed."""

from typing import Any

from django.urls import path
from django_filters import rest_framework as filters
from rest_framework import generics, mixins, serializers, viewsets
from rest_framework.routers import SimpleRouter

from fleet.accounts.access import RegulatorsWrite
from fleet.accounts.scoping import Scoped, VisibleRelation
from fleet.platforms.models import Platform
from fleet.storms import recording
from fleet.storms.editing import delete_loss_count, delete_soundings, set_losses
from fleet.storms.inputs import Losses, Sea, Sighting, Strength
from fleet.storms.models import Amendment, Bathymetry, Capacity, Hindcast, LossCount, Observation, Storm
from reliability.calibration.observation import Hour
from reliability.schema import Refusal, parse
from toolkit.web.api import StrictInput, json_field
from toolkit.web.filters import IdFilter


class _RecordSerializer(StrictInput, serializers.ModelSerializer):
    platform = VisibleRelation(queryset=Platform.objects.all())
    author = serializers.CharField(source="author.username", read_only=True, allow_null=True)
    saved_at = serializers.DateTimeField(read_only=True)

    def record_of(self, **given: Any) -> recording.Record:
        raise NotImplementedError

    def create(self, validated_data: dict[str, Any]) -> recording.Record:
        record = self.record_of(**validated_data)
        recording.save_records([record], self.context["request"].user)
        return record


class HindcastSerializer(_RecordSerializer):
    storm = VisibleRelation(queryset=Storm.objects.all())
    hours = serializers.ListField(child=json_field(Hour), required=False)

    class Meta:
        model = Hindcast
        fields = ["id", "storm", "platform", *recording.CONTENT[Hindcast], "author", "saved_at"]
        validators: list[Any] = []

    def record_of(self, **given: Any) -> Hindcast:
        return recording.hindcast_of(given.pop("platform"), given.pop("storm"), parse(Sea, given))


class ObservationSerializer(_RecordSerializer):
    storm = VisibleRelation(queryset=Storm.objects.all())
    hours = serializers.ListField(child=json_field(Hour), required=False)
    strength = json_field(Strength, required=False, allow_null=True)

    class Meta:
        model = Observation
        fields = ["id", "storm", "platform", *recording.CONTENT[Observation], "author", "saved_at"]
        validators: list[Any] = []

    def record_of(self, **given: Any) -> Observation:
        return recording.observation_of(given.pop("platform"), given.pop("storm"), parse(Sighting, given))


class CapacitySerializer(_RecordSerializer):
    strength = json_field(Strength)

    class Meta:
        model = Capacity
        fields = ["platform", "strength", "author", "saved_at"]

    def record_of(self, **given: Any) -> Capacity:
        try:
            return recording.capacity_of(given["platform"], parse(Strength, given["strength"]))
        except Refusal as refusal:
            raise refusal.within("strength") from None


class ByStormAndPlatform(filters.FilterSet):
    """Filters records by the id of their storm or platform.

    An id is taken as a plain number, so that another operator's matches nothing, as an unused one does.
    """

    storm = IdFilter("storm_id")
    platform = IdFilter("platform_id")


class _Records(Scoped, mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet):
    lookup_value_regex = r"\d+"

    def perform_destroy(self, record: recording.Record) -> None:
        recording.delete_record(record, self.request.user)


class HindcastViewSet(_Records):
    """Each value given replaces its estimate. Posting again for a storm and platform replaces the last."""

    queryset = Hindcast.objects.select_related("author")
    serializer_class = HindcastSerializer
    filterset_class = ByStormAndPlatform
    permission_classes = [RegulatorsWrite]


class ObservationViewSet(_Records):
    """Outcomes that people have stated. Posting again for a storm and platform replaces the last."""

    queryset = Observation.objects.select_related("author")
    serializer_class = ObservationSerializer
    filterset_class = ByStormAndPlatform


class CapacityViewSet(_Records):
    """Computed capacities, by the platform's id. Posting again replaces the last."""

    queryset = Capacity.objects.select_related("author")
    serializer_class = CapacitySerializer


class LossCountSerializer(StrictInput, serializers.ModelSerializer):
    storm = VisibleRelation(queryset=Storm.objects.all())
    author = serializers.CharField(source="author.username", read_only=True, allow_null=True)
    saved_at = serializers.DateTimeField(read_only=True)

    class Meta:
        model = LossCount
        fields = ["storm", *Losses.model_fields, "author", "saved_at"]

    def create(self, validated_data: dict[str, Any]) -> LossCount:
        storm = validated_data.pop("storm")
        set_losses(storm, parse(Losses, validated_data), self.context["request"].user)
        return LossCount.objects.get(storm=storm)


class LossCountViewSet(
    Scoped, mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet
):
    """How many platforms each storm destroyed, by the storm's id. Posting again replaces the last."""

    queryset = LossCount.objects.select_related("author")
    serializer_class = LossCountSerializer
    permission_classes = [RegulatorsWrite]
    lookup_value_regex = r"\d+"

    def perform_destroy(self, instance: LossCount) -> None:
        delete_loss_count(instance)


class BathymetrySerializer(serializers.ModelSerializer):
    class Meta:
        model = Bathymetry
        fields = ["id", "source", "south", "north", "west", "east", "points", "saved_at"]


class BathymetryViewSet(Scoped, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet):
    """The imported grids of the seabed, newest first. They arrive as imports."""

    queryset = Bathymetry.objects.defer("soundings")
    serializer_class = BathymetrySerializer
    permission_classes = [RegulatorsWrite]
    lookup_value_regex = r"\d+"

    def perform_destroy(self, instance: Bathymetry) -> None:
        delete_soundings(instance)


class AmendmentSerializer(serializers.ModelSerializer):
    author = serializers.CharField(source="author.username", allow_null=True)
    replaced_author = serializers.CharField(source="replaced_author.username", allow_null=True)
    file = serializers.CharField(source="source")

    class Meta:
        model = Amendment
        fields = [
            "at",
            "author",
            "platform",
            "storm",
            "subject",
            "before",
            "after",
            "replaced_author",
            "file",
        ]


class Amendments(Scoped[Amendment], generics.ListAPIView):
    """Who entered, changed or deleted each hindcast, observation and capacity, newest first."""

    queryset = Amendment.objects.select_related("author", "replaced_author")
    serializer_class = AmendmentSerializer
    filterset_class = ByStormAndPlatform


router = SimpleRouter()
router.register("hindcasts", HindcastViewSet)
router.register("observations", ObservationViewSet)
router.register("capacities", CapacityViewSet)
router.register("loss-counts", LossCountViewSet)
router.register("bathymetry", BathymetryViewSet)
urlpatterns = [*router.urls, path("storm-trail/", Amendments.as_view(), name="storm-trail")]
