"""Stores a site as this version writes it, for every later one to open. Run it once for each release:

make test ARGS=tests/stored/keep_release.py
"""

import lzma
import sqlite3
import tomllib
from pathlib import Path

from django.contrib.sessions.models import Session
from django.db import connection

from mudline.archive.backup import write_backup
from tests.fixtures.commands import ROOT


def test_keep_this_release(transactional_db, used_site, cli, tmp_path):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    # This fails where the folder exists: what a release stored is never rewritten.
    (folder := Path(__file__).parent / version).mkdir()
    Session.objects.all().delete()
    write_backup(folder / "backup.zip")
    cli("export", "--output", folder / "export.json")
    connection.cursor().execute("VACUUM INTO %s", [str(copy := tmp_path / "copy.sqlite3")])
    assert sqlite3.connect(copy).execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    (folder / "mudline.sqlite3.xz").write_bytes(lzma.compress(copy.read_bytes()))
