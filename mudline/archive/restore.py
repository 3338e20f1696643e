"""Restoring a backup."""

import json
import shutil
import tempfile
import zlib
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from mudline.archive.layout import FILES, FORMAT, MANIFEST, backed_up_models, table_path
from mudline.upgrades import bring_up_to_date
from reliability.schema import Refusal
from screening.policies.models import PolicyVersion, UpgradeStep
from toolkit.batching import batches

BATCH = 500


def restore_backup(path: Path) -> dict[str, int]:
    """Load a backup into a site that holds nothing yet, and return the number of rows in each table.

    It restores all or nothing, and then brings an earlier release's standings up to this one.
    """
    _require_empty_site()
    try:
        with ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            _restore(archive, manifest)
    except Refusal:
        raise
    except (
        BadZipFile,
        zlib.error,
        EOFError,
        LookupError,
        TypeError,
        ValueError,
        ValidationError,
        DatabaseError,
    ) as error:
        raise Refusal(
            f"is not a whole Mudline backup, so nothing was restored ({error})", path.name
        ) from None
    bring_up_to_date()
    return manifest["rows"]


def _require_empty_site() -> None:
    of_users = [model for model in backed_up_models(apps) if model not in (PolicyVersion, UpgradeStep)]
    holds_records = any(model._base_manager.exists() for model in of_users)
    if holds_records or PolicyVersion.objects.filter(number__gt=1).exists():
        raise Refusal("This site already holds data. Restore into a new MUDLINE_HOME, or an empty database.")


def _restore(archive: ZipFile, manifest: dict[str, Any]) -> None:
    """Load the rows into the tables as they were when the backup was made, then migrate them."""
    executor = MigrationExecutor(connection)
    targets = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or any(target not in executor.loader.graph.nodes for target in targets):
        raise Refusal("This backup comes from a later version of Mudline. Upgrade first.")
    try:
        executor.migrate(targets)
        models = backed_up_models(executor.loader.project_state(targets).apps)
        with tempfile.TemporaryDirectory(dir=settings.HOME) as staging, transaction.atomic():
            archive.extractall(staging, [name for name in archive.namelist() if name.startswith(FILES)])
            _load_tables(archive, models, manifest["rows"])
            if (files := Path(staging) / FILES).exists():
                shutil.copytree(files, settings.MEDIA_ROOT, dirs_exist_ok=True)
    finally:
        call_command("migrate", verbosity=0, interactive=False)


def _load_tables(archive: ZipFile, models: list[type[Model]], rows: dict[str, int]) -> None:
    for model in models:
        # Only the shipped policies and the upgrade's steps are there, and the backup has its own.
        model._base_manager.all().delete()
    for model in models:
        if _load_table(archive, model) != rows[model._meta.label_lower]:
            raise ValueError(f"{table_path(model)} is cut short")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _load_table(archive: ZipFile, model: type[Model]) -> int:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    for field in fields.values():
        # These models are copies made for this restore. Left on, the stamps would all become now.
        vars(field).update(auto_now=False, auto_now_add=False)
    count = 0
    with archive.open(table_path(model)) as table:
        columns = json.loads(table.readline())
        for lines in batches(table, BATCH):
            records = (zip(columns, json.loads(line), strict=True) for line in lines)
            made = [
                model(**{name: fields[name].to_python(value) for name, value in record}) for record in records
            ]
            count += len(model._base_manager.bulk_create(made))
    return count
