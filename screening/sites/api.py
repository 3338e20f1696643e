"""REST routes for sites, the fits and tables that fill them, and a platform's site."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ModelViewSet

from fleet.accounts.access import ApiRequest
from fleet.accounts.scoping import Scoped, VisibleRelation
from fleet.jobs.models import Job
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.analyses.serializers import AnalysisSerializer, accepted
from screening.sites.conditions import USUAL_RETURN_YEARS, Conditions
from screening.sites.editing import USES, adopt_fit, delete_site, require_owner, save_site, set_waves
from screening.sites.models import Site
from screening.sites.platform_site import depth_at, place, site_of
from screening.sites.records import UNITS, read_record, send_fit
from screening.sites.wave_tables import read_waves
from toolkit.web.api import StrictInput, json_field, validated

SEEN_VERSION = "The version that you read. If the site has changed since, the answer is 409."


class SiteSerializer(StrictInput, serializers.ModelSerializer):
    conditions = json_field(Conditions, source="inputs")
    version = serializers.IntegerField(required=False, help_text=SEEN_VERSION)
    hundred_year = serializers.SerializerMethodField(help_text="Each condition, in m, m/s or g.")
    adjusted = serializers.SerializerMethodField(help_text="The lognormals' design values and curves.")

    class Meta:
        model = Site
        fields = [
            *("id", "name", "organization", "notes", "conditions", "sources"),
            *("hundred_year", "adjusted", "version", "updated_at"),
        ]

    def get_hundred_year(self, site: Site) -> dict[str, float]:
        return site.conditions.values_at(site.conditions.water_depth_m, USUAL_RETURN_YEARS)

    @extend_schema_field({"type": ["object", "null"]})
    def get_adjusted(self, site: Site) -> dict[str, Any] | None:
        result = site.conditions.adjusted(site.conditions.water_depth_m)
        return result.model_dump(mode="json") if result else None

    def create(self, given: dict[str, Any]) -> Site:
        return self.update(Site(), given)

    def update(self, site: Site, given: dict[str, Any]) -> Site:
        site.name, site.notes = given.get("name", site.name), given.get("notes", site.notes)
        user, inputs = self.context["request"].user, given.get("inputs", site.inputs)
        return save_site(site, user, inputs, version=given.get("version"))


class SiteRecordSerializer(StrictInput):
    files = serializers.ListField(child=serializers.FileField())
    unit = serializers.ChoiceField(UNITS, default="", help_text="For files that name none.")
    settings = serializers.JSONField(default=dict, help_text="Any other fields of an `extremes` job.")


class RowsLeftOutSerializer(serializers.Serializer):
    file = serializers.CharField()
    reason = serializers.CharField()
    count = serializers.IntegerField()
    rows = serializers.CharField(help_text="Every one, as “rows 3–9, 14”.")


class QueuedFitSerializer(AnalysisSerializer):
    notes = serializers.ListField(source="payload.job.notes", child=serializers.CharField(), read_only=True)
    left_out = RowsLeftOutSerializer(source="payload.left_out", many=True, read_only=True)

    class Meta(AnalysisSerializer.Meta):
        fields = [*AnalysisSerializer.Meta.fields, "notes", "left_out"]


class SiteFitSerializer(StrictInput):
    analysis = VisibleRelation(queryset=Job.objects.all(), help_text="A finished `extremes` analysis.")
    use = serializers.ChoiceField(list(USES.items()))
    version = serializers.IntegerField(default=None, help_text=SEEN_VERSION)


class SiteWavesSerializer(StrictInput):
    file = serializers.FileField()
    unit = serializers.RegexField("^(m|ft)$", default="", help_text="For a file that names none.")
    version = serializers.IntegerField(default=None, help_text=SEEN_VERSION)


class Sites(Scoped[Site], ModelViewSet):
    """Site conditions. A regulator's are everyone's to use; an operator's are its own."""

    queryset = Site.objects.all()
    serializer_class = SiteSerializer

    def check_object_permissions(self, request: Request, site: Site) -> None:
        if request.method not in SAFE_METHODS:
            require_owner(site, self.request.user)

    def perform_destroy(self, site: Site) -> None:
        delete_site(site)

    @extend_schema(request=SiteRecordSerializer, responses={202: QueuedFitSerializer})
    @action(detail=False, methods=["post"], parser_classes=[MultiPartParser])
    def fit(self, request: ApiRequest) -> Response:
        """Queue a fit to the files of a record. Once it is done, `adopt` puts it in a site."""
        given = validated(SiteRecordSerializer, request.data, request=request)
        if not isinstance(settings := given["settings"], dict):
            raise Refusal("should be an object", "settings")
        record = read_record(given["files"], str(settings.get("quantity", "significant_wave")), given["unit"])
        job = send_fit(record, settings, request.user)
        return accepted(job, QueuedFitSerializer, "api:analysis-detail", request)

    @extend_schema(request=SiteFitSerializer)
    @action(detail=True, methods=["post"])
    def adopt(self, request: ApiRequest, pk: str) -> Response:
        """Put a fit in place of the site's condition of that kind."""
        site, given = self.get_object(), validated(SiteFitSerializer, request.data, request=request)
        adopt_fit(site, request.user, given["analysis"], given["use"], given["version"])
        return Response(SiteSerializer(site).data)

    @extend_schema(request=SiteWavesSerializer)
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def waves(self, request: ApiRequest, pk: str) -> Response:
        """Replace the site's waves by a hazard table or a scatter diagram."""
        site, given = self.get_object(), validated(SiteWavesSerializer, request.data, request=request)
        hazard = read_waves(given["file"], given["unit"])
        set_waves(site, request.user, hazard, f"From {given['file'].name}.", given["version"])
        return Response(SiteSerializer(site).data)


class PlacementSerializer(StrictInput):
    site = VisibleRelation(queryset=Site.objects.all(), allow_null=True)
    hundred_year = serializers.DictField(
        child=serializers.FloatField(), read_only=True, help_text="At its own depth, in m, m/s or g."
    )


class PlatformSite(Scoped[Platform]):
    queryset = Platform.objects.all()
    serializer_class = PlacementSerializer
    filter_backends = ()

    def get(self, request: ApiRequest, pk: int) -> Response:
        """The site that a platform takes its conditions from."""
        site = site_of(platform := self.get_object())
        values = site.conditions.values_at(depth_at(site, platform), USUAL_RETURN_YEARS) if site else {}
        return Response({"site": site.pk if site else None, "hundred_year": values})

    def put(self, request: ApiRequest, pk: int) -> Response:
        """Choose its site, or null for none."""
        place(
            self.get_object(),
            validated(PlacementSerializer, request.data, request=request)["site"],
            request.user,
        )
        return self.get(request, pk)


router = SimpleRouter()
router.register("sites", Sites)
urlpatterns = [*router.urls, path("platforms/<int:pk>/site/", PlatformSite.as_view(), name="platform-site")]
