"""What a backup holds. docs/deployment.md describes the format."""

import base64
import json
from datetime import date
from typing import Any
from uuid import UUID

from django.apps.registry import Apps
from django.db.models import Model

FORMAT = 1
MANIFEST = "manifest.json"
FILES = "files/"
LEFT_OUT = {
    # Whoever was signed in or locked out starts afresh.
    "sessions.session",
    "axes.accessattempt",
    "axes.accessattemptexpiration",
    "axes.accessfailurelog",
    "axes.accesslog",
    # Migrating makes these again.
    "auth.permission",
    "contenttypes.contenttype",
    # These are made again when they are needed.
    "forecasts.poll",
    "forecasts.sampling",
    # Roles take the place of groups.
    "auth.group",
    "auth.group_permissions",
}
"""The models that a backup leaves out. Every other is backed up, wherever its app lives."""


def backed_up_models(apps: Apps) -> list[type[Model]]:
    """The models whose rows a backup holds, from today's registry or from a migration's."""
    every = apps.get_models(include_auto_created=True)
    return [model for model in every if model._meta.label_lower not in LEFT_OUT]


def table_path(model: type[Model]) -> str:
    """The name of a model's table inside the zip file."""
    return f"tables/{model._meta.label_lower}.jsonl"


def as_line(values: Any) -> bytes:
    """The values as one line of JSON, with dates, UUIDs and bytes as text."""
    return json.dumps(values, default=_as_text).encode() + b"\n"


def _as_text(value: date | UUID | bytes | memoryview) -> str:
    # Django's own encoder drops microseconds, on which the order of assessments can turn.
    if isinstance(value, date):
        return value.isoformat()
    return str(value) if isinstance(value, UUID) else base64.b64encode(value).decode()
