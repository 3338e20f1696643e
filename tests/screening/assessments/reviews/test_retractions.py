from datetime import timedelta

import pytest
from django.utils import timezone

from fleet.inspections.editing import save_record, set_withdrawn
from fleet.inspections.models import Event
from screening.assessments.models import Standing
from screening.assessments.recording import record_analysis
from screening.assessments.reviews.retractions import retractions
from tests.fixtures.inspections import CRACK, DENT


def listed(user):
    return [(str(each.record), each.how) for each in retractions(user)]


def correct(record, user, **fields):
    record.refresh_from_db()
    vars(record).update(fields)
    save_record(record, user)


def test_a_regulator_sees_a_withdrawal_until_it_is_restored(
    web, platform, survey, operator, regulator, outsider
):
    finding = survey(platform, CRACK).findings.get()
    assert "no regulator has seen" not in web(regulator).get("/reviews/").text
    set_withdrawn(finding, operator, True, "<b>Only weed</b>")
    assert not Standing.objects.get().outdated_by
    assert "1 change that no regulator has seen<" in web(regulator).get("/reviews/").text
    page = web(regulator).get("/reviews/changes/").text
    assert all(words in page for words in ("&lt;b&gt;Only weed", "Crack: joint", finding.get_absolute_url()))
    assert "Only weed" not in web(outsider).get("/reviews/changes/").text
    set_withdrawn(finding, regulator, False, "The video shows a crack")
    assert Standing.objects.get().outdated_by
    assert listed(regulator) == []


def test_a_withdrawn_inspection_lists_its_significant_findings(platform, survey, operator, regulator):
    set_withdrawn(survey(platform, CRACK, DENT), operator, True, "Wrong platform")
    assert listed(regulator) == [("Crack: joint", "Withdrawn with its inspection")]


def test_a_downgrade_in_steps_is_not_hidden_by_a_withdrawal(platform, survey, operator, regulator):
    finding = survey(platform, CRACK | {"kind": "severed", "part": "leg"}).findings.get()
    correct(finding, operator, severity="minor")
    assert listed(regulator) == []
    correct(finding, operator, part="secondary")
    correct(finding, operator, kind="dent")
    set_withdrawn(finding, operator, True, "Trivial")
    assert listed(regulator) == [("Severed: jacket leg", "Downgraded")]


def test_minor_findings_and_a_regulators_own_withdrawals_are_left_out(platform, survey, operator, regulator):
    crack, dent = survey(platform, CRACK, DENT).findings.all()
    set_withdrawn(crack, regulator, True, "Entered twice")
    set_withdrawn(dent, operator, True, "Entered twice")
    assert listed(regulator) == []


@pytest.mark.parametrize("how", ["Withdrawn", "Downgraded"])
def test_a_trigger_taken_back_is_listed(platform, operator, regulator, how):
    facts = {"kind": "modification", "trigger": "load", "description": "A new crane"}
    event = save_record(Event(platform=platform, happened_on=timezone.localdate(), **facts), operator)
    if how == "Withdrawn":
        set_withdrawn(event, operator, True, "Never fitted")
    else:
        correct(event, operator, trigger="")
    assert listed(regulator) == [("Modification", how)]


def test_a_modification_moved_to_before_an_assessment_is_listed(platform, operator, regulator):
    today, day = timezone.localdate(), timedelta(days=1)
    record_analysis(platform, regulator, level=2, rsr=2, evidence_at=timezone.now() - 10 * day)
    facts = {"kind": "modification", "trigger": "load", "description": "A new crane"}
    event = save_record(Event(platform=platform, happened_on=today, **facts), operator)
    correct(event, operator, happened_on=today - 5 * day)
    assert Standing.objects.get().outdated_by
    assert listed(regulator) == []
    correct(event, operator, happened_on=today - 20 * day)
    correct(event, operator, happened_on=today - 30 * day)
    assert not Standing.objects.get().outdated_by
    assert listed(regulator) == [("Modification", "Dated before an assessment")]
    correct(event, regulator, happened_on=today - 5 * day)
    assert Standing.objects.get().outdated_by
    assert listed(regulator) == []
