"""Every app's pages and REST routes, from the lowest app to the highest."""

from django.contrib.auth.decorators import login_required
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from mudline.health import health

_reference = SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api_reference.html")

api: list[URLPattern | URLResolver] = [
    path("", include("fleet.accounts.api")),
    path("", include("fleet.platforms.api")),
    path("", include("fleet.jobs.api")),
    path("", include("fleet.importing.api")),
    path("", include("fleet.inspections.api")),
    path("", include("fleet.storms.api")),
    path("", include("screening.policies.api")),
    path("", include("screening.assessments.api")),
    path("", include("screening.assessments.reviews.api")),
    path("", include("screening.analyses.api")),
    path("", include("screening.integrity.api")),
    path("", include("screening.register.api")),
    path("", include("screening.sites.api")),
    path("", include("screening.risk.api")),
    path("", include("screening.storms.api")),
    path("", include("screening.dashboard.api")),
    path("", include("screening.adoption.api")),
    path("", include("screening.jackets.api")),
    path("", include("screening.level4.api")),
    path("", include("screening.decisions.api")),
    path("", include("screening.calibration.api")),
    path("", include("screening.calibration.loss_api")),
    path("", include("screening.forecasts.api")),
    path("", include("screening.priorities.api")),
    path("", include("screening.reports.api")),
    path("", include("screening.examples.api")),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", login_required(_reference), name="docs"),
]
urlpatterns = [
    path("", include("fleet.accounts.urls")),
    path("", include("fleet.platforms.urls")),
    path("", include("fleet.jobs.urls")),
    path("", include("fleet.importing.urls")),
    path("", include("fleet.inspections.urls")),
    path("", include("screening.policies.urls")),
    path("", include("screening.assessments.urls")),
    path("", include("screening.assessments.reviews.urls")),
    path("", include("screening.analyses.urls")),
    path("", include("screening.integrity.urls")),
    path("", include("screening.register.urls")),
    path("", include("screening.sites.urls")),
    path("", include("screening.risk.urls")),
    path("", include("screening.storms.urls")),
    path("", include("screening.dashboard.urls")),
    path("", include("screening.adoption.urls")),
    path("", include("screening.jackets.urls")),
    path("", include("screening.level4.urls")),
    path("", include("screening.decisions.urls")),
    path("", include("screening.calibration.urls")),
    path("", include("screening.forecasts.urls")),
    path("", include("screening.priorities.urls")),
    path("", include("screening.reports.urls")),
    path("", include("screening.examples.urls")),
    path("api/v1/", include((api, "api"))),
    path("health/", health, name="health"),
]
