"""What a backup holds. docs/deployment.md describes the format."""

import base64
import json
from datetime import date
from typing import Any
from uuid import UUID

from django.apps import apps as installed
from django.apps.registry import Apps
from django.db.models import Model

FORMAT = 1
MANIFEST = "manifest.json"
FILES = "files/"


def own_labels() -> set[str]:
    """Sessions and failed sign-ins are left behind."""
    return {app.label for app in installed.get_app_configs() if app.name.startswith(("fleet.", "screening."))}


def own_models(apps: Apps) -> list[type[Model]]:
    labels = own_labels()
    return [model for model in apps.get_models(include_auto_created=True) if model._meta.app_label in labels]


def table_path(model: type[Model]) -> str:
    return f"tables/{model._meta.label_lower}.jsonl"


def as_line(values: Any) -> bytes:
    return json.dumps(values, default=_as_text).encode() + b"\n"


def _as_text(value: date | UUID | bytes | memoryview) -> str:
    # Django's own encoder drops microseconds, on which the order of assessments can turn.
    if isinstance(value, date):
        return value.isoformat()
    return str(value) if isinstance(value, UUID) else base64.b64encode(value).decode()
