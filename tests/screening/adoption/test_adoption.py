from fleet.jobs import queue
from fleet.platforms.editing import set_retired
from screening.adoption import reassessment
from screening.assessments.models import Assessment, Standing, Trigger
from screening.assessments.recording import record_assessment, record_trigger
from screening.policies.catalogue import policies_in_force


def in_force():
    return policies_in_force()["gulf-of-mexico"]


def reword(document):
    document["questions"]["spill"][0]["text"] = "Does it store any oil?"


def test_the_fleet_is_judged_again_and_the_past_is_kept(assessed, regulator, level_lines, adopt):
    level_lines(4, 5)
    assert adopt() == {"name": "gulf-of-mexico", "number": 2, "assessments": 2, "changed": 1, "misfits": 0}
    version, new = in_force(), Standing.objects.get().assessment
    assert (version.number, version.policy.version, version.adopted_by, version.note) == (
        2,
        2,
        regulator,
        "Stricter",
    )
    assert (new.verdict, new.required_rsr, new.policy, new.replaces) == ("unacceptable", 5, version, assessed)
    kept = ("evidence_at", "review", "author", "note", "inputs")
    assert [getattr(new, name) for name in kept] == [getattr(assessed, name) for name in kept]
    assert Assessment.objects.get(pk=assessed.pk).verdict == "acceptable"


def test_judging_again_answers_no_trigger_and_passes_no_review(assessed, operator, mild, draft, adopt):
    record_trigger(assessed.platform, "A boat struck it", operator)
    waiting = record_assessment(assessed.platform, operator, {"rsr": 4, "answers": mild}, review="submitted")
    draft()
    adopt()
    standing = Standing.objects.get()
    assert (standing.outdated_by, standing.awaiting_review) == ("A boat struck it", True)
    assert Assessment.objects.get(replaces=waiting).review == "submitted"


def test_answers_that_no_longer_fit_outdate_the_standing_until_they_are_given_again(
    assessed, operator, mild, draft, adopt
):
    draft(reword)
    assert adopt()["misfits"] == 1
    assert "question 201 is reworded" in Standing.objects.get().outdated_by
    record_assessment(assessed.platform, operator, {"rsr": 3, "answers": mild})
    assert (Standing.objects.get().outdated_by, Standing.objects.get().verdict) == ("", "acceptable")


def test_superseded_answers_outdate_nothing(assessed, operator, draft, adopt):
    ratings = dict.fromkeys(["life", "spill", "economic"], "low")
    record_assessment(assessed.platform, operator, {"rsr": 3, "consequences": ratings})
    draft(reword)
    assert adopt()["misfits"] == 0
    assert not Trigger.objects.exists()


def test_a_retired_platform_comes_back_under_the_new_version(assessed, regulator, level_lines, adopt):
    set_retired(assessed.platform, regulator, True)
    level_lines(4, 5)
    adopt()
    set_retired(assessed.platform, regulator, False)
    assert Standing.objects.get().required_rsr == 5


def test_work_recorded_while_the_job_runs_is_judged_too(
    platform, add_platform, operator, mild, level_lines, adopt, monkeypatch
):
    rehearse = reassessment.Reassessment.rehearse

    def then_others_write(self, progress):
        rehearse(self, progress)
        record_assessment(platform, operator, {"rsr": 3, "answers": mild})
        add_platform("Late")

    monkeypatch.setattr(reassessment.Reassessment, "rehearse", then_others_write)
    level_lines(4, 5)
    adopt()
    assert list(Standing.objects.values_list("policy__number", "required_rsr")) == [(2, 5), (2, 5)]


def test_a_fault_half_way_leaves_everything_as_it_was(
    assessed, level_lines, ask_to_adopt, run_jobs, monkeypatch
):
    level_lines(4, 5)
    job = ask_to_adopt()
    with monkeypatch.context() as patch:
        patch.setattr(reassessment, "refresh_standings", lambda ids: 1 / 0)
        run_jobs()
    assert (in_force().number, Assessment.objects.count(), Standing.objects.get().verdict) == (
        1,
        2,
        "acceptable",
    )
    queue.retry(job)
    run_jobs()
    assert (in_force().number, Assessment.objects.count(), Standing.objects.get().verdict) == (
        2,
        4,
        "unacceptable",
    )


def test_a_draft_changed_after_the_request_is_not_adopted(level_lines, ask_to_adopt, run_jobs):
    level_lines(4, 5)
    job = ask_to_adopt()
    assert ask_to_adopt() == job
    level_lines(0.1, 0.2)
    run_jobs()
    job.refresh_from_db()
    assert (job.status, in_force().number) == ("failed", 1)
    assert "Compare it again" in job.error
