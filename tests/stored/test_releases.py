"""What each release stored opens, whole, in this version."""

import json
import lzma
from pathlib import Path
from zipfile import ZipFile

import pytest

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from mudline.archive.restore import restore_backup
from mudline.upgrades import bring_up_to_date
from screening.assessments.models import Assessment, Standing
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


def assert_screened_once_more(assessments, release):
    """The jacket has an open minor dent, which 0.1.0 left out. Nothing more is known of the caisson."""
    earlier = tables(release / "backup.zip")["tables/assessments.assessment.jsonl"]
    [new] = assessments[len(earlier) :]
    last = [row for row in earlier if row["platform_id"] == 1 and row["origin"] == "register"][-1]
    assert (new["platform_id"], new["policy_id"]) == (1, last["policy_id"])
    assert new["rsr"] == pytest.approx(last["rsr"] * 0.89 / 0.9)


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
    if release.name == "0.1.0":
        assert_screened_once_more(now["tables/assessments.assessment.jsonl"], release)


@pytest.mark.thorough
@each_release
def test_its_backup_restores_and_every_record_shows(release, transactional_db, settings, tmp_path, web):
    settings.MEDIA_ROOT = tmp_path
    restore_backup(release / "backup.zip")
    if release.name == "0.1.0":
        assert_screened_once_more(list(Assessment.objects.order_by("pk").values()), release)
    assert all(run_again(assessment)["same"] for assessment in Assessment.objects.all())
    client = web(User.objects.get(username="administrator"))
    urls = [url for route in routes() if "pk" in route.names for url in route.urls()]
    assert sum(client.get(url).status_code == 200 for url in urls) > 100
    assert client.get("/attachments/1/").getvalue().startswith(b"\x89PNG")


def test_an_upgrade_moves_a_standing_once_and_keeps_the_old(platform, django_assert_max_num_queries):
    before = Standing.objects.get()
    # As release 0.1.0 left it: the facts are stored, and its screening knows nothing of them.
    Platform.objects.update(deck_height_m=6, wells=40)
    bring_up_to_date()
    after = Standing.objects.get()
    assert (after.rsr, after.cf > before.cf) == (pytest.approx(before.rsr * 1.1 / 1.5), True)
    assert [period.rsr for period in platform.periods.order_by("pk")] == [before.rsr, after.rsr]
    with django_assert_max_num_queries(9):
        bring_up_to_date()
