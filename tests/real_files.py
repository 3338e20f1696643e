"""Public data files are not part of the project. Tests that read them skip where they are absent."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("MUDLINE_TEST_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def real_file(name):
    path = DATA / name
    if not path.exists():
        pytest.skip(f"{name} is not in MUDLINE_TEST_DATA")
    return path
