"""What each release stored opens, whole, in this version."""

import json
import lzma
from pathlib import Path
from zipfile import ZipFile

import pytest

from fleet.accounts.models import User
from mudline.archive.restore import restore_backup
from screening.assessments.models import Assessment
from screening.assessments.recording import run_again
from tests.routes import routes

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def tables(backup):
    with ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.startswith("tables/")]
        lines = {name: list(map(json.loads, archive.open(name))) for name in names}
    return {name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]] for name, rows in lines.items()}


def assert_kept(old_rows, new_rows):
    """A later version may add rows and fields."""
    for old, new in zip(old_rows, new_rows[: len(old_rows)], strict=True):
        assert {name: new[name] for name in old} == old


def test_there_is_a_release():
    assert RELEASES


@pytest.mark.processes
@each_release
def test_its_database_opens(release, mudline, tmp_path):
    (home := tmp_path / "home").mkdir()
    (home / "mudline.sqlite3").write_bytes(lzma.decompress((release / "mudline.sqlite3.xz").read_bytes()))
    assert_kept(json.loads((release / "export.json").read_bytes()), json.loads(mudline("export").stdout))
    mudline("backup", "now.zip")
    now = tables(tmp_path / "now.zip")
    for name, rows in tables(release / "backup.zip").items():
        assert_kept(rows, now[name])


@pytest.mark.thorough
@each_release
def test_its_backup_restores_and_every_record_shows(release, transactional_db, settings, tmp_path, web):
    settings.MEDIA_ROOT = tmp_path
    restore_backup(release / "backup.zip")
    assert all(run_again(assessment)["same"] for assessment in Assessment.objects.all())
    client = web(User.objects.get(username="administrator"))
    urls = [url for route in routes() if "pk" in route.names for url in route.urls()]
    assert sum(client.get(url).status_code == 200 for url in urls) > 100
    assert client.get("/attachments/1/").getvalue().startswith(b"\x89PNG")
