from datetime import date

from fleet.jobs.models import Job
from fleet.storms.models import Capacity, Observation
from screening.analyses.jobs import send_analysis
from screening.analyses.kinds import kinds
from tests.fixtures.html_forms import untouched
from tests.fixtures.storms import STRENGTH


def test_capacities_by_form(web, platform, operator):
    client, url = web(operator), f"/platforms/{platform.pk}/capacities/"
    typed = {
        f"{part}.{name}": value
        for part in ("capacity_kip", "shear")
        for name, value in STRENGTH[part].items()
    }
    sent = untouched(client.get(url).text) | typed | {"deck_wave_height_ft": "34"}
    assert client.post(url, sent | {"shear.c3": "9"}).status_code == 200
    assert client.post(url, sent).status_code == 302
    assert Capacity.objects.get().strength == STRENGTH
    client.post(url, {"delete": ""})
    assert not Capacity.objects.exists()


def test_an_outcome_by_form_replaces_the_last(web, storm, platform, operator):
    client, url = web(operator), f"/platforms/{platform.pk}/observation/?storm=Tessa+2020"
    for outcome in ("survival", "failure_1"):
        assert client.post(url, untouched(client.get(url).text) | {"outcome": outcome}).status_code == 302
    assert Observation.objects.get().outcome == "failure_1"


def test_a_platform_that_was_not_there_has_no_outcome(web, api, storm, add_platform, operator):
    late = add_platform(installed=date(2022, 1, 1))
    assert "was installed after" in web(operator).get(f"/platforms/{late.pk}/observation/?storm=Tessa").text
    seen = {"platform": late.pk, "storm": storm.pk, "outcome": "survival"}
    assert "storm" in api(operator).post("/api/v1/observations/", seen).data


def test_records_pass_through_the_gate(web, api, storm, platform, operator, outsider, viewer):
    seen = {"platform": platform.pk, "storm": storm.pk, "outcome": "survival"}
    made = api(operator).post("/api/v1/observations/", seen).data
    assert "platform" in api(outsider).post("/api/v1/observations/", seen).data
    assert api(outsider).delete(f"/api/v1/observations/{made['id']}/").status_code == 404
    assert api(viewer).post("/api/v1/observations/", seen).status_code == 403
    assert (
        api(operator).post("/api/v1/hindcasts/", {"platform": platform.pk, "storm": storm.pk}).status_code
        == 403
    )
    assert web(outsider).get(f"/platforms/{platform.pk}/capacities/").status_code == 404
    assert web(viewer).get(f"/platforms/{platform.pk}/capacities/").status_code == 403


def test_a_job_with_its_own_observations_cannot_repeat_them_on_its_posterior(web, regulator, run_jobs):
    given = kinds()["calibration"].example["observations"][0]
    first = send_analysis({"kind": "calibration", "observations": [given]}, regulator)
    run_jobs()
    client, url = web(regulator), f"/analyses/{first.pk}/as-prior/"
    form = client.get(url).context["form"]
    form.put("observations", [given])
    sent = untouched(form)
    assert "would count twice" in client.post(url, sent).text
    assert client.post(url, sent | {"observations.0.storm": "Lili"}).status_code == 302
    later, first = Job.objects.all()
    assert later.payload["job"]["prior"] == first.result["next_prior"]
