"""When a form that sends an analysis was opened, so that the gate can tell what its sender had not seen."""

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import timezone


def opened_at(request: HttpRequest) -> str:
    """The time in a posted form's field `opened`, or else now, as the ISO text that `seen_at` takes."""
    now = timezone.now()
    try:
        return min(forms.DateTimeField().clean(request.POST.get("opened")), now).isoformat()
    except ValidationError:
        return now.isoformat()
