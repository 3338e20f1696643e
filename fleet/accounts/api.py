"""REST routes for organizations, users, API tokens and a user's own account."""

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, status
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import GenericViewSet, ReadOnlyModelViewSet

from fleet.accounts import serializers
from fleet.accounts.access import AdministratorsOnly, ApiRequest, RegulatorsWrite
from fleet.accounts.links import sign_in_path
from fleet.accounts.models import ApiToken, Organization, User
from fleet.accounts.scoping import Scoped


class Organizations(Scoped, mixins.CreateModelMixin, mixins.UpdateModelMixin, ReadOnlyModelViewSet):
    queryset = Organization.objects.prefetch_related("former_names")
    serializer_class = serializers.OrganizationSerializer
    permission_classes = [RegulatorsWrite]


class Users(mixins.CreateModelMixin, mixins.UpdateModelMixin, ReadOnlyModelViewSet):
    """For administrators. A user is barred with `is_active`, never deleted, because records name authors."""

    queryset = User.objects.all()
    serializer_class = serializers.UserSerializer
    permission_classes = [AdministratorsOnly]

    @extend_schema(request=None, responses=serializers.LinkSerializer)
    @action(detail=True, methods=["post"])
    def link(self, request: ApiRequest, pk: str) -> Response:
        """A one-time link on which the user chooses a password."""
        return Response({"link": request.build_absolute_uri(sign_in_path(self.get_object()))})


class Tokens(mixins.CreateModelMixin, mixins.ListModelMixin, mixins.DestroyModelMixin, GenericViewSet):
    """Your own API tokens."""

    queryset = ApiToken.objects.all()
    serializer_class = serializers.TokenSerializer
    permission_classes = [IsAuthenticated]

    def get_queryset(self) -> QuerySet[ApiToken]:
        return super().get_queryset().filter(user=self.request.user.pk)

    def perform_destroy(self, token: ApiToken) -> None:
        token.revoke()


class Account(generics.RetrieveUpdateAPIView):
    request: ApiRequest
    serializer_class = serializers.AccountSerializer
    permission_classes = [IsAuthenticated]

    def get_object(self) -> User:
        return self.request.user


class Password(generics.GenericAPIView):
    serializer_class = serializers.PasswordSerializer
    permission_classes = [IsAuthenticated]

    @extend_schema(responses={204: None})
    def post(self, request: ApiRequest) -> Response:
        passwords = self.get_serializer(data=request.data)
        passwords.is_valid(raise_exception=True)
        request.user.set_password(passwords.validated_data["new_password"])
        request.user.save(update_fields=["password"])
        return Response(status=status.HTTP_204_NO_CONTENT)


router = SimpleRouter()
router.register("organizations", Organizations)
router.register("users", Users)
router.register("tokens", Tokens, basename="token")
urlpatterns = [
    *router.urls,
    path("account/", Account.as_view(), name="account"),
    path("account/password/", Password.as_view(), name="password"),
]
