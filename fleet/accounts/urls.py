from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from fleet.accounts.views import own, people

urlpatterns = [
    path("sign-in/", LoginView.as_view(template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-in/<int:pk>/<str:token>/", own.sign_in_by_link, name="sign-in-link"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", own.account, name="account"),
    path("account/units/", own.choose_units, name="units"),
    path("account/password/", own.password, name="password"),
    path("account/tokens/<int:pk>/revoke/", own.revoke_token, name="token-revoke"),
    path("users/", people.users, name="users"),
    path("users/add/", people.edit_user, name="user-add"),
    path("users/<int:pk>/", people.edit_user, name="user-edit"),
    path("users/<int:pk>/link/", people.issue_link, name="user-link"),
    path("organizations/", people.organizations, name="organizations"),
    path("organizations/add/", people.edit_organization, name="organization-add"),
    path("organizations/<int:pk>/", people.edit_organization, name="organization-edit"),
]
