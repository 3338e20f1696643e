from datetime import timedelta

import pytest
from django.utils import timezone

from fleet.inspections.editing import save_record, set_withdrawn
from screening.assessments.models import Standing
from screening.assessments.recording import record_assessment
from tests.fixtures.inspections import CRACK, DENT, days_ago

RATED = {"consequences": {"life": "low", "spill": "low", "economic": "low"}}


@pytest.fixture
def assess(platform, operator):
    def record(rsr=2.5, level=2, ago=0):
        when = timezone.now() - timedelta(ago)
        return record_assessment(platform, operator, {"rsr": rsr, "level": level, **RATED}, evidence_at=when)

    return record


def cause():
    return Standing.objects.get().outdated_by


def test_significant_damage_outdates_until_a_new_assessment(platform, assess, survey, mend, web, operator):
    assess()
    survey(platform, DENT, ago=2)
    assert not cause()
    inspection = survey(platform, CRACK | {"member": "K1"}, ago=1)
    assert all(
        "(Crack: joint K1)" in web(operator).get(url).text for url in ("/", platform.get_absolute_url())
    )
    mend(inspection)
    assert cause()
    assess()
    survey(platform, level=1)
    assert not cause()


def test_a_severed_leg_counts_however_it_was_rated(platform, survey):
    survey(platform, DENT | {"kind": "severed", "part": "secondary"}, ago=1)
    assert not cause()
    survey(platform, DENT | {"kind": "severed", "part": "leg"})
    assert "Severed: jacket leg" in cause()


def test_damage_never_lets_a_hopeful_assessment_displace_a_failed_one(platform, assess, survey):
    assess(rsr=0.3, level=4)
    survey(platform, CRACK)
    assess(rsr=3, level=2)
    assert (Standing.objects.get().verdict, bool(cause())) == ("unacceptable", True)


@pytest.mark.parametrize(("assessed_ago", "outdated"), [(10, False), (2000, True), (None, False)])
def test_old_repaired_damage_outdates_only_an_older_assessment(
    platform, assess, import_text, assessed_ago, outdated
):
    if assessed_ago:
        assess(ago=assessed_ago)
    headings = "Key,Inspection date,Level,Damage,Part,Severity,Repair date"
    assert (
        import_text(
            f"{headings}\n100-1,{days_ago(1000)},2,Crack,Joint,Significant,{days_ago(900)}\n"
        ).exit_code
        == 0
    )
    assert bool(cause()) == outdated


def test_old_damage_still_open_is_news_to_any_assessment(platform, assess, survey):
    assess()
    survey(platform, CRACK, ago=1000)
    assert cause()


def test_the_trigger_follows_corrections(platform, assess, survey, mend, operator):
    inspection = survey(platform, CRACK)
    finding = inspection.findings.get()
    set_withdrawn(inspection, operator, True, "Wrong platform")
    assert not cause()
    set_withdrawn(inspection, operator, False, "Right after all")
    assert cause()
    assess()
    finding.member = "K2"
    save_record(finding, operator)
    assert not cause()
    finding.size_mm = 900
    save_record(finding, operator)
    assert "K2" in cause()
    repair = mend(inspection)
    assess()
    set_withdrawn(repair, operator, True, "Never done")
    assert cause()


@pytest.mark.parametrize(
    ("kind", "trigger", "ago", "outdated"),
    [
        ("trigger", "personnel", 50, True),
        ("modification", "load", 0, True),
        ("modification", "load", 50, False),
        ("modification", "", 0, False),
    ],
)
def test_events(platform, assess, web, operator, kind, trigger, ago, outdated):
    assess(ago=10)
    form = {"happened_on": days_ago(ago), "trigger": trigger, "description": "New quarters"}
    assert web(operator).post(f"/platforms/{platform.pk}/{kind}s/new/", form).status_code == 302
    assert cause().endswith("New quarters") == outdated
