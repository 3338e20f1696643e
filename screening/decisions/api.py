"""REST routes for alternatives, what-if studies, economics, budget plans and closer looks."""

from typing import Any

import django_filters as filters
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, status, views
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ModelViewSet

from fleet.accounts.access import ApiRequest
from fleet.accounts.scoping import Scoped
from fleet.jobs.api import AnswersFullQueue, JobViewSet
from fleet.platforms.models import Platform
from reliability.schema import Refusal, parse
from screening.analyses.serializers import accepted
from screening.decisions import budget_plans, economic_figures, serializers
from screening.decisions.alternatives import delete_alternative
from screening.decisions.closer_look import WAYS, Leads
from screening.decisions.models import Alternative
from screening.decisions.what_if import BASES, NO_STANDING, WhatIf
from screening.register.filters import PlatformFilter
from screening.risk.wording import reason_of
from toolkit.web.filters import IdFilter


class AlternativeFilter(filters.FilterSet):
    platform = IdFilter()


class Alternatives(Scoped[Alternative], ModelViewSet):
    """What might be done to a platform. Its figures are at /platforms/{id}/what-if/."""

    queryset = Alternative.objects.select_related("author")
    serializer_class = serializers.AlternativeSerializer
    filterset_class = AlternativeFilter

    def perform_destroy(self, alternative: Alternative) -> None:
        delete_alternative(alternative)


def _platform(request: ApiRequest, pk: int) -> Platform:
    return get_object_or_404(Platform.objects.visible_to(request.user), pk=pk)


class PlatformWhatIf(AnswersFullQueue):
    @extend_schema(responses=serializers.WhatIfSerializer)
    def get(self, request: ApiRequest, pk: int) -> Response:
        """Its alternatives side by side, and the cheapest ways to marginal and acceptable."""
        return Response(self._answer(self._case(request, pk)))

    @extend_schema(
        request=None, responses={200: serializers.WhatIfSerializer, 202: serializers.WhatIfSerializer}
    )
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Start the job that a Level 4 model needs (202). Anything else is answered at once."""
        case = self._case(request, pk)
        if case.needs_job:
            case.send(request.user)
        answer = self._answer(case)
        waits = case.needs_job and not answer["study"]
        return Response(answer, status.HTTP_202_ACCEPTED if waits else status.HTTP_200_OK)

    def _case(self, request: ApiRequest, pk: int) -> WhatIf:
        if not (case := WhatIf.of(_platform(request, pk))):
            raise Refusal(NO_STANDING, "platform")
        return case

    def _answer(self, case: WhatIf) -> dict[str, Any]:
        study, job = case.study(), case.job
        return {
            "study": study and study.model_dump(mode="json"),
            "job": job and job.pk,
            "assumption": BASES[case.subject.basis.name],
            "cautions": case.cautions(),
        }


class PlatformEconomics(views.APIView):
    @extend_schema(responses=serializers.EconomicsSerializer)
    def get(self, request: ApiRequest, pk: int) -> Response:
        """Expected loss, risk to life and the RSR of least cost, from its yearly chance of loss."""
        platform = _platform(request, pk)
        given = economic_figures.given_figures(platform)
        if not (case := WhatIf.of(platform)):
            return Response({"figures": given, "placeholders": {}, "result": None, "why_not": NO_STANDING})
        result = case.economics()
        rest = case.economics_job.model_dump(
            include=economic_figures.Figures.model_fields.keys() - given.keys(), exclude_none=True
        )
        found = {"result": result.model_dump(mode="json"), "why_not": None} if result else {}
        nothing = {"result": None, "why_not": reason_of(case.risk)}
        return Response({"figures": given, "placeholders": rest} | (found or nothing))

    @extend_schema(request=economic_figures.Figures, responses=serializers.EconomicsSerializer)
    def put(self, request: ApiRequest, pk: int) -> Response:
        """Replace its economic figures."""
        economic_figures.save_figures(_platform(request, pk), request.user, request.data)
        return self.get(request, pk)


class Plans(JobViewSet):
    """Budget plans for a fleet. A plan changes no standing."""

    serializer_class = serializers.PlanSerializer
    only = {"handler": budget_plans.PLAN.name}

    @extend_schema(request=budget_plans.PlanRequest, responses={202: serializers.PlanSerializer})
    def create(self, request: ApiRequest) -> Response:
        plan = budget_plans.send_plan(request.user, parse(budget_plans.PlanRequest, request.data))
        return accepted(plan, serializers.PlanSerializer, "api:budget-plan-detail", request)

    @extend_schema(responses=serializers.PlanOptionSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def chosen(self, request: ApiRequest, pk: str) -> Response:
        """The plan itself, most risk removed first."""
        return self._listed(request, chosen=True)

    @extend_schema(responses=serializers.PlanOptionSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def weighed(self, request: ApiRequest, pk: str) -> Response:
        """Every option, chosen or not."""
        return self._listed(request)

    def _listed(self, request: ApiRequest, **only: bool) -> Response:
        options = budget_plans.options_of(self.get_object(), request.user).filter(**only)
        page = self.paginate_queryset(options.select_related("platform"))
        return self.get_paginated_response(serializers.PlanOptionSerializer(page, many=True).data)


class LeadFilter(PlatformFilter):
    """The register's filters, and `way`, which is only checked here: `Leads` applies it."""

    way = filters.ChoiceFilter(choices=[(way, way) for way in WAYS], method=lambda platforms, *_: platforms)


class CloserLooks(Scoped[Platform], generics.GenericAPIView):
    queryset = Platform.objects.all()
    filterset_class = LeadFilter
    serializer_class = serializers.LeadSerializer

    @extend_schema(filters=True, responses=serializers.LeadSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Where a higher level, or the answer to an open question, is likeliest to change a verdict."""
        found: Any = Leads(self.filter_queryset(self.get_queryset()), request.GET.get("way", ""))
        page = self.paginate_queryset(found)
        return self.get_paginated_response(serializers.LeadSerializer(page, many=True).data)


router = SimpleRouter()
router.register("alternatives", Alternatives)
router.register("budget-plans", Plans, basename="budget-plan")
urlpatterns = [
    *router.urls,
    path("platforms/<int:pk>/what-if/", PlatformWhatIf.as_view(), name="platform-what-if"),
    path("platforms/<int:pk>/economics/", PlatformEconomics.as_view(), name="platform-economics"),
    path("closer-looks/", CloserLooks.as_view(), name="closer-looks"),
]
