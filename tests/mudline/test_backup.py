import json
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.db import connection

from mudline.archive.backup import write_backup
from mudline.archive.layout import LEFT_OUT, backed_up_models
from tests.fixtures.used_site import NAME, PHOTO

pytestmark = pytest.mark.processes
NEVER_USED = {"accounts.user_groups", "accounts.user_user_permissions", "jobs.worker"}


def contents(path):
    with ZipFile(path) as archive:
        return {
            name: list(map(json.loads, archive.open(name))) if name.endswith(".jsonl") else archive.read(name)
            for name in archive.namelist()
        }


def attachments_in(folder):
    return [path.read_bytes() for path in (folder / "home" / "files").rglob("*") if path.is_file()]


@pytest.fixture
def backup(transactional_db, used_site, tmp_path):
    rows = write_backup(tmp_path / "first.zip")
    assert rows == {model._meta.label_lower: model._base_manager.count() for model in backed_up_models(apps)}
    assert {table for table, count in rows.items() if not count} <= NEVER_USED
    return tmp_path / "first.zip"


@pytest.mark.parametrize("into", ["sqlite", "postgresql"])
def test_a_restored_site_is_the_same_site(into, request, site_env, backup, mudline, cli, tmp_path):
    """The tests run on both databases, so this moves a site in each of the four directions."""
    if into == "postgresql":
        site_env["DATABASE_URL"] = request.getfixturevalue("scratch_postgres")
    assert (restored := mudline("restore", backup)).returncode == 0, restored.stderr
    mudline("backup", "second.zip")
    assert contents(tmp_path / "second.zip") == contents(backup)
    assert attachments_in(tmp_path) == [PHOTO, PHOTO]  # A survey’s, and a report.

    exported = json.loads(mudline("export").stdout)
    assert exported == json.loads(cli("export").stdout) and exported[0]["name"] == NAME
    # New ids must carry on from the restored ones.
    assert mudline("adduser", "newcomer", "--role", "viewer").returncode == 0
    assert "already holds data" in mudline("restore", backup).stderr


@pytest.mark.thorough
def test_a_damaged_backup_restores_nothing(backup, mudline, tmp_path):
    with ZipFile(backup) as whole, ZipFile(tmp_path / "cut.zip", "w") as cut:
        for name in whole.namelist():
            content = whole.read(name)
            cut.writestr(name, content.splitlines(True)[0] if "inspections.finding" in name else content)
    refused = mudline("restore", "cut.zip")
    assert refused.returncode == 1 and "inspections.finding.jsonl is cut short" in refused.stderr
    assert not attachments_in(tmp_path)
    assert mudline("restore", backup).returncode == 0


def test_every_table_is_backed_up_or_left_out_by_name(transactional_db, settings, monkeypatch, tmp_path):
    # Where an app lives must make no difference.
    monkeypatch.setattr(apps.get_app_config("jobs"), "name", "elsewhere.jobs")
    settings.MIGRATION_MODULES = {"jobs": "fleet.jobs.migrations"}
    write_backup(tmp_path / "backup.zip")
    held = contents(tmp_path / "backup.zip")
    saved = {name[len("tables/") : -len(".jsonl")] for name in held if name.startswith("tables/")}
    assert {"jobs.job", "jobs.worker"} <= saved
    assert "jobs" in dict(json.loads(held["manifest.json"])["migrations"])

    tables = {m._meta.label_lower: m._meta.db_table for m in apps.get_models(include_auto_created=True)}
    accounted = {tables[label] for label in saved | LEFT_OUT}
    assert accounted == set(connection.introspection.table_names()) - {"django_migrations"}
    assert not saved & LEFT_OUT


def test_only_other_peoples_apps_and_what_is_made_again_are_left_out():
    for label in LEFT_OUT - {"forecasts.poll", "forecasts.sampling"}:
        assert apps.get_app_config(label.partition(".")[0]).name.partition(".")[0] in ("django", "axes")
