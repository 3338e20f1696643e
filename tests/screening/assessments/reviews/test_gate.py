"""Each way to a better standing than the evidence supports, through the door where it was found."""

import json
from datetime import timedelta

import pytest
from django.conf import settings
from django.utils import timezone

from fleet.jobs.models import Job
from screening.assessments.models import Assessment
from screening.jackets.editing import model_of
from tests.screening.assessments.doors import DENT, NEUTRAL, SEVERED_LEG, STRONG, WEAK, OpenForm, typed


def figures(person):
    return tuple(person.standing[name] for name in ("verdict", "level", "rsr", "cf", "outdated_by"))


def is_held(assessment, words):
    return assessment["review"] == "submitted" and words in " ".join(assessment["held_because"])


@pytest.fixture
def record_level2(olga, run_jobs):
    def record():
        jobs = olga.post(f"platforms/{olga.pk}/jacket/assess", 202)
        run_jobs()
        return jobs

    return record


def test_an_upload_shows_what_it_would_record_and_a_slip_in_a_unit_is_held(olga, rita, run_jobs):
    before = figures(olga)
    url = olga.upload(peak=12.5, reference=10.3, unit="kN")
    run_jobs()
    form = OpenForm(olga.web, url, f"/assessments/{olga.newest['id']}/review/")
    assert "Check it before it counts" in form.page and "slip in a unit" in form.page
    assert "held for review" in form.send(move="apply").text
    assert figures(olga) == before and rita.read("reviews")["count"] == 1


def test_a_sound_upload_takes_effect_at_its_second_step(olga, run_jobs):
    olga.upload(peak=15.45, reference=10.3, unit="MN")
    run_jobs()
    assert olga.standing["provisional"]
    olga.move(olga.newest, "apply")
    assert figures(olga)[:3] == ("acceptable", 4, pytest.approx(1.5))


def test_a_load_in_kip_taken_for_kn_is_held(olga, run_jobs):
    olga.upload(peak=15.45, reference=2316, unit="kN")
    run_jobs()
    assert "units stated" in olga.move(olga.newest, "apply")["held_because"][0]


def test_scores_that_cannot_be_true_are_held_and_the_call_succeeds(olga):
    before = figures(olga)
    absurd = olga.score(NEUTRAL | {"r4": 100, "r5": 100, "r2": 1.14}, reasons={"r4": "x", "r5": "x"})
    assert is_held(absurd, "11,400") and figures(olga) == before


def test_someone_who_works_alone_takes_a_second_step(rita):
    held = rita.enter(4, 14)
    assert is_held(held, "beyond") and rita.standing["provisional"]
    rita.move(held, "apply")
    assert rita.standing["rsr"] == 14


def test_an_operator_cannot_release_its_own_held_work(olga):
    olga.move(olga.enter(4, 14), "apply", status=400)


def test_returned_work_that_is_reopened_goes_back_with_its_comment_and_changes(olga, rita):
    rita.move(first := olga.score(STRONG), "return", "R4 needs the drawings.")
    before, form = figures(olga), olga.form(f"level-1/?from={first['id']}")
    assert "R4 needs the drawings." in form.page
    assert "Nothing has changed since" in form.send().text
    form.send(r5=1.3)
    assert figures(olga) == before and is_held(olga.newest, "returned")
    shown = rita.web.get(f"/assessments/{olga.newest['id']}/")
    assert "R4 needs the drawings." in shown.text
    assert ("Load effects (R5)", "1.4", "1.3") in shown.context["changes"]
    assert olga.newest["id"] in [each["id"] for each in rita.read("reviews")["results"]]


def test_returned_numbers_are_held_by_any_route_until_a_regulator_accepts(olga, rita):
    rita.move(first := olga.enter(3, 2), "return")
    olga.move(first, "withdraw")
    assert is_held(olga.enter(4, 2), "returned")
    olga.move(draft := olga.enter(3, 1.9, review="draft"), "apply")
    assert olga.standing["provisional"]
    rita.move(draft, "accept")
    assert olga.enter(3, 2.1)["review"] == "accepted"


def test_a_stale_form_does_not_displace_a_regulators_verdict(olga, rita):
    form = olga.form()
    rita.score(WEAK)
    assert "regulator has recorded a Level 1" in form.send(**typed(STRONG)).text
    assert figures(olga)[:3] == ("unacceptable", 1, 0.7)


def test_a_stale_form_that_is_worse_takes_effect(olga, rita):
    form = olga.form()
    rita.score(STRONG)
    form.send(**typed(WEAK))
    assert olga.newest["review"] == "accepted" and olga.standing["rsr"] == 0.7


def test_a_form_opened_before_a_trigger_does_not_answer_it(olga, rita):
    olga.enter(4, 2)
    form = olga.form("rsr/")
    today = timezone.localdate()
    rita.post(
        "events", platform=rita.pk, kind="trigger", trigger="load", happened_on=today, description="Rig"
    )
    form.send(level=4, rsr=2, note="As before")
    assert olga.standing["outdated_by"] and is_held(olga.newest, "begun before")


def test_a_program_can_say_when_it_last_looked(olga, rita):
    looked = timezone.now()
    rita.score(WEAK)
    assert is_held(olga.score(STRONG, seen_at=looked), "Since it was begun")


def test_reopening_keeps_a_saved_answer_and_shows_where_the_record_disagrees(olga):
    olga.edit(manned=False)
    answers = {"101": True, "102": False, "201": False, "202": False, "204": False}
    olga.score(STRONG, answers=answers, consequences={"economic": "low"})
    form = olga.form()
    assert form.fields["q101"] == ["yes"] and form.fields["q102"] == ["no"]
    assert "The last assessment says yes, but the platform’s record says no." in form.page
    form.send(q301="no", q302="no", q303="no", q304="no")
    assert (
        olga.newest["cf"] == olga.standing["cf"] == 4
        and Assessment.objects.filter(provisional=False).count() == 2
    )


def test_a_crew_is_not_dropped_by_a_program_that_never_saw_it(olga, rita):
    rita.score(STRONG, consequences={"life": "very_high", "spill": "low", "economic": "low"})
    assert is_held(olga.score(STRONG | {"r5": 1.3}), "reverses") and olga.standing["cf"] == 4


def test_an_old_run_does_not_record_the_intact_jacket(olga, platform, describe, record_level2, run_jobs):
    describe(platform)
    [intact] = record_level2()
    olga.find(DENT | {"size_mm": 300})
    record_level2()
    dented = figures(olga)
    OpenForm(olga.web, f"/analyses/new/jacket/?from={intact['id']}&platform={olga.pk}").send()
    run_jobs()
    assert olga.newest["rsr"] > dented[2] and figures(olga) == dented
    conclusion = olga.read(f"analyses/{Job.objects.latest('pk').pk}")["conclusion"]
    assert is_held(conclusion, "leaves out finding")


def test_the_same_figures_do_not_answer_open_damage(olga):
    olga.enter(4, 2)
    olga.find(SEVERED_LEG)
    assert is_held(olga.enter(4, 2), "repeats") and olga.standing["outdated_by"]


def test_an_examples_figures_are_never_recorded(olga, run_jobs):
    assert olga.form("level4/?example=1") and "30000" not in olga.page("level4/?example=1")
    OpenForm(olga.web, f"/analyses/new/platform_reliability/?example=1&platform={olga.pk}").send()
    example = json.loads((settings.EXAMPLE_JOBS / "platform_reliability.json").read_text())
    sent = olga.api.post(
        f"/api/v1/analyses/?platform={olga.pk}", example | {"name": "Ours"}, format="json"
    ).json()
    run_jobs()
    assert Job.objects.filter(status="done").count() == 2 and olga.standing["provisional"]
    assert "example’s figures" in olga.read(f"analyses/{sent['id']}")["conclusion"]["note"]


@pytest.mark.parametrize(("median_m", "outdated"), [(13.75, True), (7, False)])
def test_a_first_site_is_set_against_the_typed_wave(
    olga, platform, describe, record_level2, run_jobs, median_m, outdated
):
    typed_wave = describe(platform).description["storm"]["wave_height_m"]
    [old] = record_level2()
    site = olga.post("sites", name="Shelf", conditions={"wave": {"median_m": median_m, "log_sd": 0.25}})
    olga.api.put(f"/api/v1/platforms/{olga.pk}/site/", {"site": site["id"]})
    assert ("more severe waves" in (olga.standing["outdated_by"] or "")) == outdated
    OpenForm(olga.web, f"/analyses/new/jacket/?from={old['id']}&platform={olga.pk}").send()
    run_jobs()
    assert bool(olga.standing["outdated_by"]) == outdated
    olga.form("jacket/").send()
    assert (model_of(platform).version, model_of(platform).description["storm"]["wave_height_m"]) == (
        2,
        typed_wave,
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"legs": 4}, "fewer legs"),
        ({"water_depth_m": 60}, "deeper"),
        ({"deck_height_m": 6}, "lower than was assumed"),
    ],
)
def test_an_edit_that_undermines_an_assessment_outdates_it(olga, change, words):
    olga.edit(legs=8)
    olga.enter(4, 2)
    olga.edit(**change)
    assert words in olga.standing["outdated_by"]


def test_a_backdated_repair_does_not_lift_outdated(olga):
    olga.enter(4, 2)
    found = timezone.localdate() - timedelta(30)
    [finding] = olga.find(SEVERED_LEG, on=found)
    form = olga.form("repairs/new/")
    form.send(happened_on=found + timedelta(5), description="Clamp", findings=[finding["id"]])
    assert olga.read(f"findings/{finding['id']}")["status"] == "repaired" and olga.standing["outdated_by"]


def test_recording_an_earthquake_raises_no_false_alarm(olga, platform, describe, record_level2):
    description = describe(platform).description
    olga.score(WEAK)
    record_level2()
    olga.enter(4, 4)
    quake = {"ground_acceleration_g": 0.05, "ground": "deep_alluvium"}
    change = {"version": 1, "description": description | {"earthquake": quake}}
    assert olga.api.put(f"/api/v1/platforms/{olga.pk}/jacket/", change, format="json").status_code == 200
    record_level2()
    assert Assessment.objects.filter(level=2, hazard="storm").count() == 1
    steps = olga.api.get(f"/api/v1/platforms/{olga.pk}/ladder/").json()
    assert (
        not any(step["outdated_by"] for step in steps if step["level"] == 4)
        and olga.standing["verdict"] == "acceptable"
    )


def test_a_level_1_outdates_a_pushover_only_with_new_facts(olga):
    olga.enter(4, 2)
    olga.form().send(rate_by="ratings", rating_life="very_low", rating_spill="low", rating_economic="high")
    assert olga.newest["level"] == 1 and figures(olga)[:2] == ("acceptable", 4)
    olga.score(NEUTRAL | {"r2": 0.5})
    assert figures(olga)[:3] == ("unacceptable", 1, 0.5)


def test_a_score_above_the_findings_needs_a_reason(olga, rita):
    olga.find(SEVERED_LEG)
    form = olga.form()
    assert "Severed: jacket leg" in form.page and "Give a reason" in form.send(**typed(STRONG)).text
    held = olga.score(STRONG)
    assert is_held(held, "above the") and olga.standing["provisional"]
    assert "Significant damage is open" in rita.web.get(f"/assessments/{held['id']}/").text
    olga.form().send(**typed(STRONG), reason_r2="The leg is grouted")
    assert olga.standing["verdict"] == "acceptable" and "No further analysis" not in olga.page()


def test_the_switch_holds_every_improvement_and_no_bad_news(olga, rita):
    assert olga.web.post("/reviews/hold-improvements/", {"hold": "on"}).status_code == 403
    OpenForm(rita.web, "/reviews/", "/reviews/hold-improvements/").send()
    assert olga.read("reviews/settings") == {"hold_improvements": True}
    better = olga.enter(4, 2)
    assert is_held(better, "every assessment")
    rita.move(better, "accept")
    worse = olga.enter(4, 0.5)
    assert worse["review"] == "accepted" and olga.standing["rsr"] == 0.5
    olga.move(worse, "withdraw", status=400)
