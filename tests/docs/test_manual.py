"""The manual's `sh` blocks run, and its links lead somewhere. A `console` block is not run."""

import json
import re
import shlex
import shutil
import subprocess

import pytest

from mudline.cli import main
from reliability.analyses import ANALYSES, compute
from tests.fixtures.commands import MUDLINE, ROOT
from tests.fixtures.services import free_port, lacking
from tests.routes import routes

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.processes
@pytest.mark.thorough
def test_every_command_runs(start, site_env, tmp_path):
    if not all(map(shutil.which, ("bash", "curl", "jq"))):
        lacking("bash, curl or jq")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    server = start("serve", "--port", port := free_port(), stdout=subprocess.PIPE)
    assert any(b"Mudline is at" in line for line in server.stdout)
    # The API's page goes first, since it makes the token that the others use.
    pages = sorted(PAGES, key=lambda page: page.name != "api.md")
    script = "\n".join(block for page in pages for block in blocks(page, "sh"))
    prelude = f"""set -euo pipefail
        mudline() {{ {shlex.join(MUDLINE)} "$@"; }}
        curl() {{ command curl --noproxy 127.0.0.1 --fail-with-body "$@"; }}
        trap 'echo "Failed: $BASH_COMMAND" >&2' ERR
    """
    command = ["bash", "-c", prelude + script.replace("127.0.0.1:8000", f"127.0.0.1:{port}")]
    ran = subprocess.run(command, env=site_env, cwd=tmp_path, capture_output=True, timeout=600)
    assert ran.returncode == 0, (ran.stdout[-1000:] + ran.stderr[-2000:]).decode(errors="replace")
    assert re.search(rb'"origin":"scores".*"rsr":1\.(8|7999)', ran.stdout)


def test_every_job_is_answered():
    jobs = [json.loads(block) for page in PAGES for block in blocks(page, "json")]
    assert [compute(job)["kind"] for job in jobs if "kind" in job]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_every_command_kind_and_api_subject_is_listed():
    page = (ROOT / "docs" / "api.md").read_text()
    listed = [f"`mudline {name}" for name in main.list_commands(None)] + [f"`{kind}`" for kind in ANALYSES]
    subjects = {route.subject.split(".")[0] for route in routes() if route.is_api} - {"schema", "docs"}
    assert not [name for name in (*listed, *(f"`{subject}" for subject in subjects)) if name not in page]
