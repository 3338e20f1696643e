from io import BytesIO

import pytest
from openpyxl import load_workbook

from fleet.jobs.models import Job
from screening.assessments.models import Assessment, Standing
from screening.assessments.recording import record_assessment, record_trigger
from screening.level4 import fleet_run

URL = "/api/v1/fleet-runs/"
RATINGS = {"life": "low", "spill": "low", "economic": "medium"}


@pytest.fixture
def run(api, run_jobs):
    """`run(user, ...)` gives the finished run and its entries by name, in their order."""

    def finished(user, **body):
        client = api(user)
        address = client.post(URL, body).headers["Location"]
        run_jobs()
        entries = client.get(f"{address}entries/").json()["results"]
        return client.get(address).json(), {entry["name"]: entry for entry in entries}

    return finished


def test_a_fleet_is_ranked_and_no_standing_changes(run, operator, add_platform, assess, monkeypatch):
    monkeypatch.setattr(fleet_run, "PART_SIZE", 2)
    record_assessment(add_platform("Weak"), operator, {"rsr": 0.2, "level": 2, "consequences": RATINGS})
    add_platform("Guessed"), add_platform("Spar", type="spar"), add_platform("Gone", status="removed")
    assess(own := add_platform("Own"), 200)
    record_trigger(own, "Dented", operator)
    assessments = Assessment.objects.count()

    done, entries = run(operator)
    assert list(entries) == ["Weak", "Own", "Guessed", "Spar"]
    assert [(e["level"], e["from_rsr"], e["provisional"]) for e in entries.values()][:3] == [
        (2, True, False),
        (4, False, False),
        (1, True, True),
    ]
    assert (
        entries["Guessed"]["annual_pf_low"]
        < entries["Guessed"]["annual_pf"]
        < entries["Guessed"]["annual_pf_high"]
    )
    assert "floats" in entries["Spar"]["problem"]
    assert (done["status"], done["result"]["solved"], Job.objects.get(pk=done["id"]).parts.count()) == (
        "done",
        3,
        2,
    )
    assert Assessment.objects.count() == assessments
    assert Standing.objects.get(platform=own).outdated_by == entries["Own"]["outdated_by"] == "Dented"


def test_one_bad_platform_does_not_sink_the_rest(run, operator, add_platform, assess):
    add_platform("Sound")
    broken, crashing = assess(add_platform("Broken")), assess(add_platform("Crashing"))
    Job.objects.filter(pk=broken.pk).update(payload={"job": {"platform": {"jacket": 1}}})
    Job.objects.filter(pk=crashing.pk).update(payload={})
    done, entries = run(operator)
    assert (done["status"], entries["Sound"]["problem"]) == ("done", "")
    assert "platform.jacket" in entries["Broken"]["problem"]
    assert "fault of its own" in entries["Crashing"]["problem"]


def test_a_later_and_lower_rsr_displaces_the_old_capacities(run, operator, platform, assess):
    assess(platform, 5000)
    record_assessment(platform, operator, {"rsr": 0.4, "consequences": RATINGS})
    entry = run(operator)[1]["Alpha"]
    assert (entry["from_rsr"], entry["rsr"]) == (True, 0.4)


def test_a_platforms_hazards_are_added(run, regulator, add_platform):
    for name, chances in {"Both": {"storm": 0.0136, "earthquake": 0.011}, "One": {"storm": 0.02}}.items():
        platform = add_platform(name)
        for hazard, pf in chances.items():
            inputs = {"annual_pf": pf, "level": 4, "consequences": RATINGS}
            record_assessment(platform, regulator, inputs, hazard=hazard)
    entries = run(regulator)[1]
    assert list(entries) == ["Both", "One"] and entries["One"]["earthquake_pf"] is None
    both = [entries["Both"][name] for name in ("annual_pf", "storm_pf", "earthquake_pf", "beta")]
    assert both == pytest.approx([0.0246, 0.0136, 0.011, 1.967], rel=1e-3)


def test_the_policys_bias_is_opt_in(run, operator, add_platform, assess, adopted_bias):
    assess(add_platform("Less"), 600), assess(add_platform("More"), 900)
    plain, biased = run(operator)[1], run(operator, use_policy_bias=True)[1]
    assert biased["Less"]["annual_pf"] == pytest.approx(plain["More"]["annual_pf"])


def test_filters_and_the_gate_choose_the_platforms(
    run, api, web, operator, regulator, outsider, add_platform
):
    mine = add_platform("Mine", manned=True)
    add_platform("Empty", manned=False), add_platform("Theirs", operator=outsider.organization, manned=True)
    assert list(run(regulator, filters={"manned": True})[1]) == ["Mine", "Theirs"]
    done, entries = run(operator, filters={"manned": True})
    assert list(entries) == ["Mine"]
    assert api(outsider).get(f"{URL}{done['id']}/entries/").status_code == 404
    assert web(outsider).get(f"/analyses/fleet-runs/{done['id']}/").status_code == 404
    mine.operator = outsider.organization
    mine.save()
    assert api(operator).get(f"{URL}{done['id']}/entries/").json()["count"] == 0


@pytest.mark.parametrize("filters", [{"maned": True}, {"verdict": "fine"}, {"q": "nothing"}, [], {"q": {}}])
def test_a_bad_filter_starts_nothing(api, operator, platform, filters):
    assert api(operator).post(URL, {"filters": filters}).status_code == 400
    assert not Job.objects.exists()


def test_the_pages_take_filters_and_no_provisional_platform(web, operator, add_platform, run_jobs):
    for platform in (add_platform("<i>Crewed", manned=True), add_platform("Empty", manned=False)):
        record_assessment(platform, operator, {"rsr": 0.5, "consequences": RATINGS})
    add_platform("Guessed", manned=True)
    client, url = web(operator), "/analyses/fleet-runs/new/?manned=true"
    assert "Manned: Yes" in client.get(url).text
    result = client.post(url).url
    assert "Waiting for a worker" in client.get(result).text
    run_jobs()
    page = client.get(result)
    assert "&lt;i&gt;Crewed" in page.text
    assert "Empty" not in page.text and "Guessed" not in page.text
    assert "1 of 1 platform is unacceptable.</h2>" in page.text
    assert sum(sum(trace["y"]) for trace in page.context["spread"]["data"]) == 1


def test_a_finished_run_downloads_as_a_spreadsheet(web, operator, outsider, add_platform, run_jobs):
    add_platform("Spar", type="spar")
    standing = Standing.objects.get(platform=add_platform("=1+1"))
    url = f"/analyses/fleet-runs/{fleet_run.send_fleet(operator, {}).pk}/entries.xlsx"
    assert web(operator).get(url).status_code == 404
    run_jobs()
    assert web(outsider).get(url).status_code == 404
    headings, *rows = load_workbook(BytesIO(web(operator).get(url).getvalue()), data_only=True).active.values
    solved, unsolved = (dict(zip(headings, row, strict=True)) for row in rows)
    assert (solved["Platform"], solved["Provisional"], unsolved["Provisional"]) == ("=1+1", True, None)
    assert solved["Probability of failure (per year)"] == pytest.approx(standing.annual_pf)
    assert "floats" in unsolved["Why not solved"]
