from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_POST

from fleet.accounts.access import SignedIn, require_regulator
from screening.examples.loading import remove_examples


@require_POST
def remove(request: SignedIn) -> HttpResponse:
    require_regulator(request.user)
    messages.success(request, f"Removed {remove_examples()} example platforms, with their records.")
    return redirect("dashboard")


urlpatterns = [path("examples/remove/", remove, name="examples-remove")]
