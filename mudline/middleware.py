"""Middleware for the content security policy, signing in, and requests that fail."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render, resolve_url
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRedirect

from toolkit.web.kept_typing import not_saved, typing_in

# Plotly and Swagger UI write style attributes, and draw from data and blob URLs. No script is inline.
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
BUSY = "The database is busy with a long import or adoption, and your change was not saved."
GONE = "The platform or record that this form belongs to has been deleted, or is now another organization’s."
View = Callable[[HttpRequest], HttpResponse]


def content_security_policy(get_response: View) -> View:
    """Middleware that gives `POLICY` to every response that has no policy of its own."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


class SignInRequired(LoginRequiredMiddleware):
    """Sends anyone not signed in to the sign-in page, as a whole page even where htmx asked."""

    def handle_no_permission(self, request: Any, view_func: Any) -> Any:
        # Otherwise htmx would swap the sign-in page into a corner of the current one.
        if request.htmx:
            return HttpResponseClientRedirect(resolve_url(self.get_login_url(view_func)))
        return super().handle_no_permission(request, view_func)


class FailedRequests(MiddlewareMixin):
    """Gives back the typing of a form whose record has gone, and answers 503 when the database is locked.

    SQLite has one writer at a time, and the others give up after a minute.
    """

    def process_exception(self, request: Any, error: Exception) -> HttpResponse | None:
        if isinstance(error, Http404) and not request.htmx and typing_in(request):
            return not_saved(request, GONE, status=404)
        if not (isinstance(error, OperationalError) and str(error) == "database is locked"):
            return None
        if request.path.startswith("/api/"):
            response: HttpResponse = JsonResponse({"detail": BUSY}, status=503)
        else:
            response = render(request, "503.html", {"message": BUSY}, status=503)
        response["Retry-After"] = "60"
        return response
