"""REST routes for a platform's jacket model, its analyses, uploaded tables and the ladder of levels."""

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from fleet.accounts.access import ApiRequest
from fleet.jobs.api import AnswersFullQueue
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.analyses.serializers import AnalysisSerializer, accepted
from screening.jackets import serializers as forms
from screening.jackets.assumed_values import assumed_in, guesses_in
from screening.jackets.description import from_template
from screening.jackets.editing import model_of, require_version, save_model
from screening.jackets.effective_model import EffectiveModel
from screening.jackets.jobs import send_level2, send_level4, send_study
from screening.jackets.ladder import ladder_of
from screening.jackets.models import JacketModel
from screening.jackets.uploads import UPLOADS, send_table
from toolkit.web.api import validated

_POLL = "api:analysis-detail"


def _platform(request: ApiRequest, pk: int) -> Platform:
    return get_object_or_404(Platform.objects.visible_to(request.user), pk=pk)


def _model(request: ApiRequest, pk: int) -> JacketModel:
    if not (model := model_of(_platform(request, pk))):
        raise Http404("This platform has no jacket model.")
    return model


def _shown(model: JacketModel) -> Response:
    effective = EffectiveModel.of(model)
    state = {"model": model, "assumed": assumed_in(model.description, model.guesses), "from_site": {}}
    try:
        state |= {"assumed": effective.assumed, "from_site": effective.from_site}
        state |= {
            "jobs": [effective.job(hazard) for hazard in effective.hazards],
            "notes": [placed.sentence for placed in effective.findings if placed.note],
            "left_out": [placed.finding.pk for placed in effective.left_out],
        }
    except Refusal as refusal:
        state |= {"jobs": [], "notes": [str(refusal)], "left_out": []}
    return Response(forms.JacketModelSerializer(state).data)


class JacketModelView(AnswersFullQueue):
    @extend_schema(responses=forms.JacketModelSerializer)
    def get(self, request: ApiRequest, pk: int) -> Response:
        """A platform's jacket model. Post one of its `jobs` to `analyses/` to try it without recording it."""
        return _shown(_model(request, pk))

    @extend_schema(request=forms.JacketChangeSerializer, responses=forms.JacketModelSerializer)
    def put(self, request: ApiRequest, pk: int) -> Response:
        """Start, change or confirm the model. A template's value stays assumed until changed or confirmed."""
        platform, asked = _platform(request, pk), validated(forms.JacketChangeSerializer, request.data)
        stored = model_of(platform)
        data, guesses = (
            asked.get("description", stored and stored.description),
            stored.guesses if stored else {},
        )
        if "template" in asked:
            if (depth := asked.get("water_depth_m", platform.water_depth_m)) is None:
                raise Refusal("is required, since the platform's record has none", "water_depth_m")
            data, known = from_template(platform, asked["template"], depth)
            guesses = guesses_in(data, known)
        if data is None:
            raise Refusal("give this or a template", "description")
        options = {"version": asked["version"], "guesses": guesses, "confirmed": asked["confirm"]}
        return _shown(save_model(platform, request.user, data, **options))


class JacketAssessmentView(AnswersFullQueue):
    @extend_schema(request=forms.JacketAssessmentSerializer, responses={202: AnalysisSerializer(many=True)})
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Assess the model with its open findings: at Level 2, with a job for each hazard, or at Level 4."""
        model, asked = _model(request, pk), validated(forms.JacketAssessmentSerializer, request.data)
        require_version(model, asked.get("version", model.version))
        sent = model, request.user, asked["leave_out"]
        jobs = [send_level4(*sent)] if asked["level"] == 4 else send_level2(*sent)
        return Response(AnalysisSerializer(jobs, many=True).data, status.HTTP_202_ACCEPTED)


class JacketStudyView(AnswersFullQueue):
    @extend_schema(request=forms.JacketStudySerializer, responses={202: AnalysisSerializer})
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Run the damage study on the model, against the platform's Level 2 requirement."""
        model, asked = _model(request, pk), validated(forms.JacketStudySerializer, request.data)
        require_version(model, asked.get("version", model.version))
        job = send_study(model, request.user, asked["hazard"], asked["inputs"])
        return accepted(job, AnalysisSerializer, _POLL, request)


class _TableView(AnswersFullQueue):
    parser_classes = [MultiPartParser]
    kind: str
    serializer_class: type[serializers.Serializer]

    @extend_schema(responses={202: AnalysisSerializer})
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Upload another program's table, whose result becomes the platform's assessment."""
        platform, inputs = _platform(request, pk), validated(self.serializer_class, request.data)
        file, options = inputs.pop("file"), inputs.pop("options", {})
        kept = {"review": inputs.pop("review")} if "review" in inputs else {}
        job = send_table(UPLOADS[self.kind], file, inputs, options, platform, request.user, **kept)
        return accepted(job, AnalysisSerializer, _POLL, request)


class UnityChecksView(_TableView):
    kind, serializer_class = "unity_checks", forms.UnityTableSerializer


class PushoverView(_TableView):
    kind, serializer_class = "pushover", forms.PushoverTableSerializer


class LadderView(AnswersFullQueue):
    @extend_schema(responses=forms.LadderStepSerializer(many=True))
    def get(self, request: ApiRequest, pk: int) -> Response:
        """For each hazard, the four levels: what each asks, what it found, and which governs."""
        return Response(forms.LadderStepSerializer(ladder_of(_platform(request, pk)), many=True).data)


urlpatterns = [
    path("platforms/<int:pk>/jacket/", JacketModelView.as_view(), name="jacket"),
    path("platforms/<int:pk>/jacket/assess/", JacketAssessmentView.as_view(), name="jacket-assess"),
    path("platforms/<int:pk>/jacket/damage-study/", JacketStudyView.as_view(), name="jacket-study"),
    path("platforms/<int:pk>/unity-checks/", UnityChecksView.as_view(), name="unity-checks"),
    path("platforms/<int:pk>/pushover/", PushoverView.as_view(), name="pushover"),
    path("platforms/<int:pk>/ladder/", LadderView.as_view(), name="ladder"),
]
