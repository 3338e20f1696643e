"""An edit of the question trees loses nothing that people gave, or that the policy assumed."""

import pytest
from django.urls import reverse

from screening.assessments.models import Assessment, Standing, Trigger
from screening.assessments.recording import record_assessment, record_trigger
from screening.policies.drafts import draft_of, revision_of, working_version
from tests.fixtures.html_forms import untouched
from tests.fixtures.pdfs import text_of
from tests.screening.adoption.test_adoption import reword

GULF = "gulf-of-mexico"


@pytest.fixture
def restore(web, regulator):
    def first_version():
        web(regulator).post(f"/policies/{GULF}/1/restore/", {"revision": revision_of(working_version(GULF))})

    return first_version


def latest():
    return Assessment.objects.filter(provisional=False).first()


def test_restoring_a_policy_brings_the_answers_back(assessed, draft, adopt, restore, api, regulator):
    draft(reword)
    adopt()
    draft()
    assert (adopt()["misfits"], Trigger.objects.count(), latest().note.count("do not fit")) == (0, 1, 1)
    assert "201" not in latest().inputs["answers"]
    restore()
    compared = api(regulator).get(f"/api/v1/policies/{GULF}/compare/").json()
    assert adopt()["changed"] == compared["changed"]
    standing = Standing.objects.get()
    assert (standing.assessment.inputs, standing.assessment.note) == (assessed.inputs, assessed.note)
    assert (standing.cf, standing.verdict, standing.outdated_by) == (assessed.cf, "acceptable", "")


def test_restoring_lifts_no_other_trigger(assessed, draft, adopt, restore, operator):
    draft(reword)
    adopt()
    record_trigger(assessed.platform, "A boat struck it", operator)
    restore()
    adopt()
    assert [trigger.cause for trigger in Trigger.objects.all()] == ["A boat struck it"]


def test_one_unanswered_question_leaves_the_engineers_rsr_standing(assessed, draft, adopt):
    draft(reword)
    adopt()
    standing = Standing.objects.get()
    assert (standing.rsr, standing.provisional, bool(standing.outdated_by)) == (3, False, True)


@pytest.mark.parametrize("as_release_one_left_it", [False, True])
def test_a_rating_that_nobody_gave_is_not_called_entered(
    assessed, draft, adopt, web, operator, as_release_one_left_it
):
    draft(reword)
    adopt()
    assert "Nobody gave the rating of spill" in web(operator).get(latest().get_absolute_url()).text
    if as_release_one_left_it:
        unmarked = {name: value for name, value in latest().inputs.items() if name != "stand_ins"}
        Assessment.objects.filter(pk=latest().pk).update(inputs=unmarked)
    report = text_of(web(operator).get(f"/platforms/{assessed.platform_id}/report.pdf").content)
    assert "Spill is rated Very low Assumed: the answers given" in report


def test_a_destroyed_platform_stays_unacceptable_in_the_comparison(
    platform, survey, level_lines, adopt, api, regulator
):
    survey(platform, {"kind": "collapsed", "part": "structure", "severity": "significant"})
    assert Standing.objects.get().destroyed
    level_lines(0.1, 0.2)
    assert api(regulator).get(f"/api/v1/policies/{GULF}/compare/").json()["changed"] == 0
    assert adopt()["changed"] == 0


def test_answers_assumptions_and_measures_follow_an_edited_question(
    platform, operator, regulator, mild, web, api, adopt
):
    record_assessment(
        platform, operator, {"rsr": 3, "answers": mild | {"101": True, "102": True, "201": True}}
    )
    before, page, url = Standing.objects.get(), web(regulator), f"/policies/{GULF}/edit/questions/"
    edits = {
        "questions.life.0.id": "100",
        "questions.spill.0.id": "200",
        "questions.economic.7.id": "399",
        "questions.economic.7.text": "Is a new one dear?",
        "questions.economic.6.no": "399",
    }
    assert page.post(url, untouched(page.get(url).content) | edits).status_code == 302
    moved = {"101": "100", "201": "200", "308": "399"}
    assert [(rule.question, rule.chance_yes) for rule in draft_of(GULF).policy.assumptions.answers] == [
        (moved.get(rule.question, rule.question), rule.chance_yes)
        for rule in before.policy.policy.assumptions.answers
    ]
    assert (adopt()["misfits"], Standing.objects.get().cf) == (0, before.cf)
    measures = [{"kind": "unman"}, {"kind": "stop_storing_crude"}]
    api(operator).post(
        "/api/v1/alternatives/", {"platform": platform.pk, "name": "Both", "measures": measures}
    )
    page = web(operator).get(f"/platforms/{platform.pk}/what-if/").text
    assert "Loss of life goes from high to very low" in page
    assert "Spill goes from very high to very low" in page


def test_an_adoption_counts_what_its_comparison_did_and_shows_the_moment_before(
    assessed, add_platform, level_lines, ask_to_adopt, run_jobs, api, web, regulator, mild
):
    record_assessment(add_platform("Hidden", is_example=True), regulator, {"rsr": 3, "answers": mild})
    level_lines(4, 5)
    compared = api(regulator).get(f"/api/v1/policies/{GULF}/compare/").json()
    job = ask_to_adopt()
    run_jobs()
    job.refresh_from_db()
    assert job.result["changed"] == compared["changed"] == 1
    url = reverse("policy-adoption", args=[job.pk])
    assert f'href="{url}?before"' in web(regulator).get(url).text
    page = web(regulator).get(f"{url}?before")
    assert [(then.assessment, then.verdict) for then in page.context["page"]] == [(assessed, "acceptable")]
    assert page.context["counts"] == [("unacceptable", 0), ("marginal", 0), ("acceptable", 1)]
