"""Worked examples from the papers, kept in `reference/`, and the check that one holds."""

import json
from pathlib import Path

import pytest

from reliability.analyses import compute
from reliability.schema import Refusal


def load_cases(name):
    return json.loads((Path(__file__).parent / "reference" / f"{name}.json").read_text(encoding="utf-8"))


def each_case(name):
    return pytest.mark.parametrize("case", load_cases(name), ids=lambda case: case["name"])


def assert_expected(result, expect):
    for path, expected in expect.items():
        found = result
        for step in path.split("."):
            found = found[int(step)] if isinstance(found, list) else found[step]
        if isinstance(expected, list):
            assert abs(found - expected[0]) <= expected[1], f"{path}: {found} is not {expected}"
        else:
            assert found == expected, path


def assert_holds(case):
    if "refused_naming" in case:
        with pytest.raises(Refusal, match=case["refused_naming"]):
            compute(case["job"])
    else:
        assert_expected(compute(case["job"]), case["expect"])
