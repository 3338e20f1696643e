import math

import pytest
from scipy.stats import norm

from fleet.jobs.models import Job
from reliability.failure import platform_job
from reliability.failure.hazard import WaveHazard
from screening.analyses.models import Conclusion
from screening.assessments.models import Standing
from screening.assessments.recording import record_assessment, record_trigger
from screening.level4.platform_jobs import send_capacities, send_rsr
from screening.policies.catalogue import policy_for
from screening.policies.models import PolicyVersion
from tests.fixtures.html_forms import untouched

RATINGS = {"life": "low", "spill": "low", "economic": "medium"}


def exact_pf(capacity_kn):
    capacity, wave, force = (math.log(1 + cov**2) for cov in (0.15, 0.25, 0.2))
    margin = math.log(capacity_kn) - capacity / 2 - 2 * (math.log(10) - wave / 2) + force / 2
    return norm.cdf(-margin / math.sqrt(capacity + 4 * wave + force))


def standing(platform):
    return Standing.objects.get(platform=platform)


def test_its_own_capacities_become_its_assessment(api, operator, platform, inputs, run_jobs):
    record_assessment(platform, operator, {"rsr": 0.6, "consequences": RATINGS})
    before, client = standing(platform), api(operator)
    sent = client.post(f"/api/v1/platforms/{platform.pk}/level4/", {"inputs": inputs()})
    run_jobs()
    after, conclusion = standing(platform), client.get(sent.headers["Location"]).json()["conclusion"]
    assert (after.level, after.provisional, after.cf) == (4, False, before.cf)
    assert after.annual_pf == pytest.approx(exact_pf(600), rel=0.01)
    assert (conclusion["recorded"], conclusion["assessment"]) == (True, after.assessment_id)
    assert client.get(f"/api/v1/platforms/{platform.pk}/level4/").json()["inputs"] == inputs()


def test_a_plain_job_that_names_the_platform_counts_too(api, operator, platform, inputs, run_jobs):
    api(operator).post(
        f"/api/v1/analyses/?platform={platform.pk}", {"kind": "platform_reliability", **inputs()}
    )
    run_jobs()
    assert standing(platform).level == 4


def test_an_rsr_alone_keeps_the_provisional_mark(api, web, operator, platform, run_jobs):
    before, client = standing(platform), api(operator)
    sent = client.post(f"/api/v1/platforms/{platform.pk}/level4/", {})
    run_jobs()
    done = client.get(sent.headers["Location"]).json()
    assert done["result"]["annual_pf"] == pytest.approx(before.annual_pf)
    assert [done["conclusion"][name] for name in ("recorded", "level", "provisional")] == [False, 1, True]
    assert standing(platform).assessment_id == before.assessment_id
    assert "That RSR is assumed" in web(operator).get(f"/analyses/{done['id']}/").text


def test_an_rsr_alone_never_clears_an_outdated_mark(operator, platform, run_jobs):
    record_assessment(platform, operator, {"rsr": 0.3, "level": 3, "consequences": RATINGS})
    record_trigger(platform, "A vessel struck it", operator)
    send_rsr(platform, operator)
    run_jobs()
    assert (standing(platform).level, standing(platform).outdated_by) == (3, "A vessel struck it")


def test_damage_found_while_the_job_waits_outdates_its_result(operator, platform, inputs, run_jobs):
    send_capacities(platform, operator, inputs())
    record_trigger(platform, "A brace is gone", operator)
    run_jobs()
    assert platform.assessments.filter(level=4).exists()
    assert standing(platform).outdated_by == "A brace is gone"


def test_a_result_that_did_not_converge_is_not_recorded(platform, assess, monkeypatch):
    solve = platform_job.storm_risk
    monkeypatch.setattr(platform_job, "storm_risk", lambda *given: (solve(*given)[0], False))
    assess(platform)
    assert (standing(platform).level, Conclusion.objects.get().note) == (1, "The analysis did not converge.")


def test_a_platform_sold_while_the_job_waits_is_not_assessed(operator, outsider, platform, inputs, run_jobs):
    send_capacities(platform, operator, inputs())
    platform.operator = outsider.organization
    platform.save()
    run_jobs()
    assert (Job.objects.get().status, standing(platform).level) == ("done", 1)


def test_the_policys_bias_is_used_only_when_asked(api, operator, platform, inputs, adopted_bias, run_jobs):
    client, url = api(operator), f"/api/v1/platforms/{platform.pk}/level4/"
    for use_bias, capacity in ((False, 600), (True, 900)):
        client.post(url, {"inputs": inputs(), "use_policy_bias": use_bias})
        run_jobs()
        assert standing(platform).annual_pf == pytest.approx(exact_pf(capacity), rel=0.01)
    assert client.get(url).json() == {"inputs": inputs(), "use_policy_bias": True}


def test_what_cannot_be_sent_is_refused(api, operator, outsider, platform, add_platform, inputs):
    def post(user, to, body):
        return api(user).post(f"/api/v1/platforms/{to.pk}/level4/", body)

    assert post(outsider, platform, {}).status_code == 404
    assert "floats" in post(operator, add_platform("Spar", type="spar"), {"inputs": inputs()}).text
    assert "no bias" in post(operator, platform, {"inputs": inputs(), "use_policy_bias": True}).text
    for bad in ({}, {"rsr": 9}, {"platform": 3}, inputs(-1)):
        assert post(operator, platform, {"inputs": bad}).status_code == 400
    assert not Job.objects.exists()


def test_the_form_starts_from_the_last_capacities(web, operator, viewer, platform, assess, run_jobs):
    assess(platform, 777)
    url = f"/platforms/{platform.pk}/level4/"
    assert 'value="777"' in (page := web(operator).get(url).text) and "Give its waves below" in page
    assert web(viewer).post(url, {}).status_code == 403


def test_the_catalogue_gives_the_waves_that_nobody_entered(
    api, web, operator, platform, add_platform, inputs, run_jobs
):
    bare, url = inputs(), f"/platforms/{platform.pk}/level4/"
    del bare["platform"]["hazard"]
    sent = api(operator).post(f"/api/v1{url}", {"inputs": bare}).json()
    run_jobs()
    waves = WaveHazard(**Job.objects.get().payload["job"]["platform"]["hazard"])
    assert 1.6 < waves.height_at(100) / platform.risk.hs_100_m < 2 and standing(platform).level == 4
    assert "storm catalogue’s" in web(operator).get(f"/analyses/{sent['id']}/").text

    page = web(operator).get(url)
    assert "so they come from the" in page.text
    assert web(operator).post(url, untouched(page.content)).status_code == 302
    assert Job.objects.first().payload["catalogue_waves"]
    northern = add_platform("Northern", latitude=56.5, longitude=3.2)
    refused = api(operator).post(f"/api/v1/platforms/{northern.pk}/level4/", {"inputs": bare})
    assert [*refused.json()] == ["platform.hazard"]


def test_work_that_a_form_had_not_seen_holds_its_result(web, operator, teammate, platform, assess, run_jobs):
    assess(platform, 600)
    client, url = web(operator), f"/platforms/{platform.pk}/level4/"
    form = untouched(client.get(url).content) | {"platform.jacket.capacity_kn": "2000"}
    record_assessment(platform, teammate, {"rsr": 0.4, "level": 4, "consequences": RATINGS})
    client.post(url, form)
    run_jobs()
    assert (standing(platform).rsr, standing(platform).awaiting_review) == (0.4, True)


def test_a_result_that_awaits_review_says_so_and_improves_nothing(web, operator, platform, assess):
    version = policy_for(platform.region)
    PolicyVersion.objects.filter(pk=version.pk).update(
        document=version.document | {"review": {"compulsory": True}}
    )
    job = assess(platform, 5000)
    assert "Until it is accepted" in web(operator).get(f"/analyses/{job.pk}/").text
    assert (standing(platform).level, standing(platform).awaiting_review) == (1, True)


@pytest.mark.parametrize(("depth_m", "warned"), [(15, True), (41, False)])
def test_a_depth_unlike_the_registers_is_pointed_out(
    web, operator, platform, inputs, run_jobs, depth_m, warned
):
    given = inputs()
    given["platform"]["hazard"]["water_depth_m"] = depth_m
    job = send_capacities(platform, operator, given)
    run_jobs()
    assert ("but the register has 40.0" in web(operator).get(f"/analyses/{job.pk}/").text) is warned
