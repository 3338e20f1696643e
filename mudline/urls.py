"""Each app brings its pages in `urls.py` and its REST routes in `api.py`, both as `urlpatterns`."""

from importlib.util import find_spec

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from mudline.health import health


def _routes(module: str) -> list[URLResolver]:
    names = [f"{app}.{module}" for app in settings.INSTALLED_APPS if app.startswith(("fleet.", "screening."))]
    return [path("", include(name)) for name in names if find_spec(name)]


_reference = SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api_reference.html")
api: list[URLPattern | URLResolver] = [
    *_routes("api"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", login_required(_reference), name="docs"),
]
urlpatterns = [
    *_routes("urls"),
    path("api/v1/", include((api, "api"))),
    path("health/", health, name="health"),
]
