from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from fleet.accounts.access import RegulatorsWrite
from fleet.jobs.api import JobSerializer
from reliability.schema import Refusal
from screening.policies import drafts
from screening.policies.catalogue import policies_in_force
from screening.policies.comparison import compare, named
from screening.policies.handlers import start_adoption
from screening.policies.lookup import draft_or_404, in_force_or_404, version_or_404, versions_for
from screening.policies.models import PolicyVersion
from screening.policies.serializers import (
    AdoptionSerializer,
    DraftSerializer,
    PlatformEffectSerializer,
    PolicyComparisonSerializer,
    PolicyVersionSerializer,
    RevisionSerializer,
    VersionSummarySerializer,
)


class PolicyViewSet(viewsets.GenericViewSet):
    queryset = PolicyVersion.objects.none()
    serializer_class = PolicyVersionSerializer
    permission_classes = [RegulatorsWrite]
    filter_backends = []
    lookup_field, lookup_value_regex = "name", "[a-z0-9-]+"

    @extend_schema(responses=VersionSummarySerializer(many=True))
    def list(self, request: Any) -> Response:
        """The version in force of each policy."""
        return self._paged(VersionSummarySerializer, [*policies_in_force().values()])

    def retrieve(self, request: Any, name: str) -> Response:
        """The version in force, with its document."""
        return Response(PolicyVersionSerializer(in_force_or_404(name)).data)

    @extend_schema(responses=VersionSummarySerializer(many=True))
    @action(detail=True)
    def versions(self, request: Any, name: str) -> Response:
        """Newest first. A regulator also sees the draft, whose `adopted_at` is null."""
        return self._paged(VersionSummarySerializer, versions_for(request.user, name))

    @action(detail=True, url_path=r"versions/(?P<number>\d{1,9})")
    def version(self, request: Any, name: str, number: str) -> Response:
        """One version, with its document."""
        return Response(PolicyVersionSerializer(version_or_404(request.user, name, int(number))).data)

    @action(detail=True)
    def draft(self, request: Any, name: str) -> Response:
        """The draft, for regulators."""
        return Response(PolicyVersionSerializer(draft_or_404(request.user, name)).data)

    @extend_schema(request=DraftSerializer)
    @draft.mapping.put
    def save_draft(self, request: Any, name: str) -> Response:
        """Start or change the draft. Answers 409 if it has changed since `revision`."""
        in_force_or_404(name)
        sent = _checked(DraftSerializer, request.data)
        try:
            draft = drafts.save_draft(
                name, sent["document"], request.user, sent["revision"], note=sent.get("note")
            )
        except drafts.DraftConflict:
            raise
        except Refusal as refusal:
            raise refusal.within("document") from None
        return Response(PolicyVersionSerializer(draft).data)

    @extend_schema(parameters=[OpenApiParameter("revision", required=True)], responses={204: None})
    @draft.mapping.delete
    def discard_draft(self, request: Any, name: str) -> Response:
        """Discard the draft. Answers 409 if it has changed since `revision`."""
        draft_or_404(request.user, name)
        drafts.discard_draft(name, **_checked(RevisionSerializer, request.query_params.dict()))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses=PolicyComparisonSerializer)
    @action(detail=True)
    def compare(self, request: Any, name: str) -> Response:
        """What adopting the draft would do: how many platforms change verdict, and whose."""
        draft = draft_or_404(request.user, name)
        comparison = compare(draft, request.user)
        moves = [
            {"before": old, "after": new, "platforms": n}
            for (old, new), n in sorted(comparison.moves.items())
        ]
        summary = {
            "revision": drafts.revision_of(draft),
            "moves": moves,
            "operators": comparison.by_operator(),
        }
        return Response(PolicyComparisonSerializer(summary | comparison.totals).data)

    @extend_schema(responses=PlatformEffectSerializer(many=True))
    @action(detail=True, url_path="compare/platforms")
    def affected(self, request: Any, name: str) -> Response:
        """Each platform whose verdict would change, or whose answers would no longer fit. Worst first."""
        effects: Any = compare(draft_or_404(request.user, name), request.user).effects
        page = named([*(self.paginate_queryset(effects) or ())])
        return self.get_paginated_response(PlatformEffectSerializer(page, many=True).data)

    @extend_schema(request=AdoptionSerializer, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def adopt(self, request: Any, name: str) -> Response:
        """Start the job that puts the draft in force and reassesses the fleet. Follow it at `/jobs/{id}/`."""
        draft_or_404(request.user, name)
        job = start_adoption(name, request.user, **_checked(AdoptionSerializer, request.data))
        return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED)

    def _paged(self, serializer: type[serializers.Serializer], rows: Any) -> Response:
        return self.get_paginated_response(serializer(self.paginate_queryset(rows), many=True).data)


def _checked(serializer: type[serializers.Serializer], data: Any) -> dict[str, Any]:
    sent = serializer(data=data)
    sent.is_valid(raise_exception=True)
    return sent.validated_data


router = SimpleRouter()
router.register("policies", PolicyViewSet, basename="policy")
urlpatterns = router.urls
