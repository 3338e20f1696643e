"""From an empty folder to a ranked dashboard, an assessment and a REST result, on a real `mudline serve`."""

import json
import re
import subprocess

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.fixtures.commands import ROOT
from tests.fixtures.services import Api, children, free_port, until
from tests.real_files import real_file
from tests.screening.assessments.inputs import PLATFORM_A, as_form

pytestmark = pytest.mark.processes
PASSWORD = "a long walk on the shelf"
FLEETS = [
    pytest.param(lambda: ROOT / "examples" / "fleet.csv", "4", id="example"),
    pytest.param(lambda: real_file("fleets/gulf-fleet.csv"), "1,275", id="gulf", marks=pytest.mark.thorough),
]


@pytest.fixture(autouse=True)
def home(site_env, tmp_path):
    """With a space in it, as the default home has on macOS."""
    folder = tmp_path / "Application Support" / "mudline"
    site_env["MUDLINE_HOME"] = str(folder)
    return folder


def sign_in(page, link):
    page.goto(link)
    page.get_by_role("link", name="Choose a password").click()
    for name in ("new_password1", "new_password2"):
        page.locator(f"[name={name}]").fill(PASSWORD)
    page.locator("main button.primary").click()
    expect(page.get_by_text("Your password is set.")).to_be_visible()


def upload(page, file):
    page.get_by_role("link", name="Import a fleet").click()
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import", exact=True).click()
    # A long import is a job, which ends on a page of its own.
    page.get_by_text(re.compile("^Imported")).wait_for()
    page.get_by_role("link", name="Dashboard", exact=True).click()


def invite_operator(page, organization):
    page.get_by_text("More", exact=True).click()
    page.get_by_role("link", name="Users").click()
    page.get_by_role("link", name="Add a user").click()
    page.get_by_label("Username").fill("engineer")
    page.locator("[name=role]").select_option("operator")
    page.locator("[name=organization]").select_option(label=organization)
    page.locator("main button.primary").click()
    return page.locator("#link").inner_text()


def rsrs_on_chart(page):
    plot = page.locator(".card", has_text="Against the Level").locator(".js-plotly-plot").first
    expect(plot.locator(".point").first).to_be_attached()
    return plot.evaluate("p => p.data.filter(t => t.mode?.includes('markers')).flatMap(t => t.y)")


def assess_as_platform_a(page):
    page.get_by_role("navigation", name="This platform").get_by_role("link", name="Levels").click()
    page.get_by_role("link", name="Score it").click()
    scores = {name: score for name, score in as_form(PLATFORM_A).items() if re.match(r"[rs]\d", name)}
    for name, score in scores.items():
        page.locator(f"[name={name}]").fill(str(score))
    expect(page.locator("#live-rsr")).to_have_text("1.80")
    for tree in page.locator(".questionnaire").all():
        unanswered = tree.locator(".question:visible:not(:has(:checked))")
        while unanswered.count():
            assert unanswered.count() == 1
            unanswered.get_by_label("No").click()
    for reason in page.locator("[name^=reason_]:visible").all():
        reason.fill("From the design report")
    page.get_by_role("button", name="Save assessment").click()


@pytest.mark.browser
@pytest.mark.parametrize(("file", "scored"), FLEETS)
def test_from_an_empty_folder_to_a_result_over_rest(file, scored, start, watched_page):
    fleet, port = file(), free_port()
    server = start("serve", "--port", port, stdout=subprocess.PIPE)
    link = next(line for line in server.stdout if b"/sign-in/" in line).decode().strip()
    site = f"http://127.0.0.1:{port}"

    regulator = watched_page(site)
    sign_in(regulator, link)
    expect(regulator.get_by_text("examples from the papers")).to_be_visible()
    upload(regulator, fleet)
    expect(regulator.locator("h1")).to_contain_text("Expect storms to destroy")
    expect(regulator.locator("#provisional .figure")).to_have_text(scored)
    expect(regulator.locator("#map .point").first).to_be_attached()
    worst = regulator.locator("#ranking tbody tr").first
    path, owner = worst.get_by_role("link").get_attribute("href"), worst.locator("td").nth(1).inner_text()

    operator = watched_page(site)
    sign_in(operator, invite_operator(regulator, owner))
    operator.goto(path)
    expect(operator.locator("#verdict")).to_contain_text("Provisionally unacceptable")
    assert min(rsrs_on_chart(operator)) < 1.5
    assess_as_platform_a(operator)
    expect(operator.locator("#verdict")).not_to_contain_text("Provisionally")
    # Bea's Platform A: 1.5 × 1.2.
    assert pytest.approx(1.8) in rsrs_on_chart(operator)

    operator.get_by_role("link", name="engineer").click()
    operator.get_by_label("Name").fill("Reporting")
    operator.get_by_role("button", name="Make a token").click()
    program = Api(port, operator.locator("#secret").inner_text().split()[-1])
    platform = program.get(path.lstrip("/"))
    assert (platform["rsr"], platform["provisional"], platform["operator"]) == (
        pytest.approx(1.8),
        False,
        owner,
    )

    job = program.post("analyses/", {"kind": "screening", "policy": "gulf-of-mexico", **PLATFORM_A})
    assert program.finished(f"analyses/{job['id']}/")["result"]["rsr"] == pytest.approx(1.8)
    operator.goto("/api/v1/docs/")
    expect(operator.get_by_role("link", name="assessments", exact=True)).to_be_visible()


def computed(program, server, job):
    """A worker that cannot start is replaced for ever, so this fails as soon as one ends."""
    workers = until(lambda: children(server))
    path = f"analyses/{program.post('analyses/', job)['id']}/"

    def is_finished(found):
        assert children(server) == workers, "The worker ended."
        return found["finished_at"]

    finished = program.when(path, is_finished)
    assert finished["status"] == "done", finished
    return finished["result"]


@pytest.mark.parametrize("broker", ["embedded", "redis"])
def test_from_a_file_to_level_2_and_reports(broker, home, site_env, start, mudline, request):
    if broker == "redis":
        site_env["REDIS_URL"] = request.getfixturevalue("own_redis").url
        site_env["DATABASE_URL"] = request.getfixturevalue("scratch_postgres")
    server = start("serve", "--port", port := free_port(), stdout=subprocess.PIPE)
    assert any(b"Mudline is at" in line for line in server.stdout)
    program = Api(port, mudline("token", "admin").stdout)

    assert "jacket" in [kind["kind"] for kind in program.get("analyses/kinds/")]
    job = json.loads((ROOT / "examples" / "jobs" / "jacket.json").read_text())
    stokes = computed(program, server, job)
    job["storm"]["wave_period_s"] = 16
    stream = computed(program, server, job)
    assert (stokes["wave_theory"], stream["wave_theory"]) == ("Stokes fifth order", "stream function")
    # A linear wave's crest is half its height, and a longer wave feels the bottom more.
    linear_crest = job["storm"]["surge_m"] + job["storm"]["wave_height_m"] / 2
    assert stream["crest_m"] > stokes["crest_m"] > linear_crest + 1
    assert (home / "broker.sqlite3").exists() == (broker == "embedded")

    imported = mudline("import", ROOT / "examples" / "fleet.csv")
    assert imported.returncode == 0, imported.stderr
    sheet = load_workbook(program.download("export.xlsx")).active
    assert any("Heron A" in row for row in sheet.values)
    assert any("Heron A" in page.extract_text() for page in PdfReader(program.download("report.pdf")).pages)
