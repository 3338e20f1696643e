"""A site's own surveys and loss lists update the chance of loss, once a regulator adopts them."""

import numpy as np
import pytest

from reliability.risk.evidence import Fate
from screening.calibration.loss_fit import _evidence
from screening.calibration.loss_record import loss_records
from screening.risk.models import PlatformRisk
from screening.storms.ranking import rank
from screening.storms.survey_orders import order_surveys

URL = "/api/v1/loss-calibration/"
SEVERED = ("severed", "brace", "significant")


@pytest.fixture
def fleet(add_platform):
    return [add_platform(f"P{n}", key=f"k{n}") for n in range(4)]


@pytest.fixture
def worked_out(api, regulator, run_jobs):
    def work_out():
        assert api(regulator).post(URL).status_code == 202
        run_jobs()
        return api(regulator).get(URL).data["update"]

    return work_out


def test_a_list_changes_nothing_until_a_regulator_adopts_it(
    api, web, imported, storm, fleet, regulator, operator, worked_out, run_jobs
):
    def chances():
        return PlatformRisk.objects.get(pk=fleet[3].pk).annual_chance, rank(
            storm, regulator
        ).destroyed.expected

    assert "no evidence yet" in api(regulator).post(URL).text
    imported("key,storm,outcome\n" + "".join(f"k{n},Tessa,destroyed\n" for n in range(3)))
    before, update = chances(), worked_out()
    (used,) = update["result"]["storms"]
    assert "at least 3 destroyed" in used["use"]
    assert used["after"]["expected"] > used["before"]["expected"] == pytest.approx(before[1])
    assert chances() == before
    assert api(operator).get(URL).status_code == api(operator).post(f"{URL}adopt/").status_code == 403
    assert "Named destroyed" not in web(operator).get("/storms/calibration/").text
    assert "Adopt these constants" in web(regulator).get("/storms/calibration/").text
    page = web(regulator).post("/storms/calibration/adopt/", {"id": update["id"]}, follow=True).text
    assert "rests on this site’s evidence" in page and "Adopt these constants" not in page
    assert chances() == pytest.approx((update["result"]["losses_a_year"]["after"], used["after"]["expected"]))
    assert chances()[0] > before[0]
    assert worked_out()["in_force"]  # The same evidence is not counted twice.


def test_none_lost_lowers_the_chance_only_when_a_person_says_that_is_all(
    api, storm, fleet, regulator, worked_out
):
    changes = []
    for whole in (False, True):
        api(regulator).post("/api/v1/loss-counts/", {"storm": storm.pk, "destroyed": 0, "whole": whole})
        year = worked_out()["result"]["losses_a_year"]
        changes.append(year["after"] - year["before"])
    assert changes[1] < changes[0] == 0


def test_an_update_is_not_adopted_once_its_evidence_has_changed(api, storm, fleet, regulator, worked_out):
    client, count = api(regulator), {"storm": storm.pk, "whole": True}
    client.post("/api/v1/loss-counts/", count | {"destroyed": 2})
    first = worked_out()["id"]
    client.post("/api/v1/loss-counts/", count | {"destroyed": 40})
    assert "evidence has changed" in client.post(f"{URL}adopt/", {"id": first}).text
    assert "Only 4 platforms on the register stood" in worked_out()["error"]
    assert "not the newest" in client.post(f"{URL}adopt/", {"id": first}).text
    assert client.get(URL).data["adopted_at"] is None


def test_surveys_count_once_most_are_in_and_their_damage_is_no_cause_of_itself(
    storm, fleet, regulator, survey_after
):
    order_surveys(storm, regulator)
    survey_after(fleet[0], 2, 5, SEVERED)
    survey_after(fleet[1], 2, 5)
    assert loss_records()[0].sample == {}
    survey_after(fleet[2], 2, 5)
    evidence = _evidence(loss_records()[0])
    assert evidence.fates.tolist() == [Fate.DAMAGED, Fate.INTACT, Fate.INTACT, Fate.UNKNOWN]
    assert np.ptp(evidence.structures.condition) == np.ptp(evidence.structures.log_strength) == 0


def test_a_survey_that_went_under_water_for_damage_found_is_no_sample(
    storm, add_platform, regulator, survey_after, lilis_rule
):
    platform = add_platform(longitude=-91.0)
    order_surveys(storm, regulator)
    survey_after(platform, 1, 5, SEVERED)
    assert len(order_surveys(storm, regulator).raised) == 1
    (record,) = loss_records()
    assert (record.named["damaged"], record.sample) == (1, {})
