"""The real command refuses each file that is past a limit, with little memory and little time to do it in."""

import json
import subprocess
import sys
import zipfile

import pytest

from fleet.importing.platforms.kind import PlatformList
from tests.fixtures.workbooks import HEADING, PARTS, SHEET, workbook
from toolkit.tables import limits

pytestmark = [
    pytest.mark.processes,
    pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a limit on address space."),
]
SPARE_MB, CPU_SECONDS = 300, 20
CAPPED = f"""
import gc, json, resource, sys, time
from click.testing import CliRunner
from mudline import startup

startup.start_django()
startup.start_django = lambda: None
from fleet.importing.kinds import all_kinds
from mudline.cli import main

all_kinds()
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + {SPARE_MB} * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + {CPU_SECONDS},) * 2)
for path in sys.argv[1:]:
    answer = CliRunner().invoke(main, ["import", path], catch_exceptions=False)
    print(json.dumps([answer.exit_code, answer.stderr]))
    del answer
    gc.collect()
"""


def vast(path):
    with path.open("wb") as file:
        file.truncate(2**32)  # Sparse, so it takes no room.


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in PARTS.keys() - {SHEET}:
            archive.writestr(name, PARTS[name])
        with archive.open(SHEET, "w") as sheet:
            sheet.write(f"<worksheet><sheetData>{HEADING}".encode())
            sheet.writelines([b" " * 2**20] * (limits.MAX_UNPACKED_BYTES // 2**20))


def holding(content):
    return lambda path: path.write_bytes(content())


PAST_A_LIMIT = {
    "larger than 64 MB": vast,
    "unpacks to more than 200 MB": bomb,
    f"more than {PlatformList.max_rows:,} rows": holding(lambda: b"name\n" + b"A\n" * 30_000_000),
    "Row 2 has more than 100,000 characters": holding(lambda: b"name\n" + b"A," * 5_000_000),
    "Row 1 has more than 256 columns": holding(lambda: (b"name," * 10_000 + b"\n") * 200),
    "Row 9 has more than 256 columns": holding(lambda: workbook('<row r="9"><c r="XFD9"><v>1</v></c></row>')),
    "holds no table": holding(lambda: b"\n" * 10_000_000),
    "Row 1 should be a JSON object": holding(lambda: b'[{"name": [' + b"[]," * 7_000_000),
}


@pytest.mark.thorough
def test_a_file_past_any_limit_is_refused_under_a_cap(site_env, tmp_path):
    paths = [tmp_path / f"{number}.dat" for number in range(len(PAST_A_LIMIT))]
    for path, make in zip(paths, PAST_A_LIMIT.values(), strict=True):
        make(path)
    env = site_env | {"DJANGO_SETTINGS_MODULE": "mudline.settings"}
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], env=env, capture_output=True, text=True)
    for path in paths:
        path.unlink()
    assert run.returncode == 0, run.stderr
    for limit, (status, said) in zip(PAST_A_LIMIT, map(json.loads, run.stdout.splitlines()), strict=True):
        assert status == 1 and limit in said, said
