import json
import subprocess
import sys

import pytest

from tests.cases import assert_expected, load_cases

CASES = load_cases("screening")


def test_an_array_is_answered_in_order_without_django(tmp_path, site_env):
    (tmp_path / "jobs.json").write_text(json.dumps([case["job"] for case in CASES]))
    command = [sys.executable, "-X", "importtime", "-m", "mudline", "compute", tmp_path / "jobs.json"]
    done = subprocess.run(command, env=site_env, capture_output=True, text=True, check=True)
    for result, case in zip(json.loads(done.stdout), CASES, strict=True):
        assert_expected(result, case["expect"])
    assert "django" not in done.stderr
    assert not (tmp_path / "home").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_one_job_in_any_unicode(cli, tmp_path, encoding):
    (tmp_path / "job.json").write_text(json.dumps(CASES[0]["job"]), encoding=encoding)
    assert_expected(json.loads(cli("compute", tmp_path / "job.json").stdout), CASES[0]["expect"])


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('{"kind": "screening",\n "rsr": 1,}', "line 2"),
        ('{"kind": "screening", "rsr": 1, "rsr": 2}', "rsr: is given twice"),
        ('{"kind": "screening", "rsr": NaN}', "rsr"),
        ('{"kind": "horoscope"}', "kind"),
        ("[3]", "job 1"),
        ("[" * 100_000, "nested"),
        ("1" * 5_000, "digits"),
        ("", "not JSON"),
    ],
    ids=range(8),
)
def test_a_refusal_names_the_fault_and_prints_no_result(cli, tmp_path, text, named):
    (tmp_path / "job.json").write_text(text)
    done = cli("compute", tmp_path / "job.json")
    assert (done.exit_code, done.stdout) == (1, "")
    assert named in done.stderr
