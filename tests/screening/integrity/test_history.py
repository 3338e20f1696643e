from fleet.inspections.models import Finding, Inspection
from screening.examples.loading import load_examples, remove_examples
from screening.integrity.condition import suggested_condition
from screening.policies.catalogue import policy_for
from tests.fixtures.inspections import CRACK, DENT


def r2(platform):
    return suggested_condition(platform, policy_for(platform.region).policy)


def test_open_findings_suggest_r2_on_the_level_1_form(platform, survey, mend, web, operator):
    assert r2(platform) is None
    inspection = survey(platform, CRACK, DENT, condition="good")
    page = web(operator).get(f"/platforms/{platform.pk}/level-1/")
    assert page.context["form"].initial["r2"] == 0.69
    assert "Open findings: 1 significant, 1 minor (Crack: joint)." in page.text
    mend(inspection)
    assert r2(platform).score == 0.9


def test_a_poor_rating_under_water_stands_until_it_is_seen_whole_again(platform, survey):
    survey(platform, ago=30, condition="poor")
    survey(platform, ago=20, level=1, condition="excellent")
    survey(platform, ago=10, condition="excellent", partial=True)
    assert r2(platform).score == 0.6
    survey(platform, condition="excellent")
    assert r2(platform).score == 1.1


def test_one_timeline_newest_first(platform, survey, mend, api, web, operator, outsider):
    mend(survey(platform, CRACK, ago=30))
    url = f"/platforms/{platform.pk}/timeline/"
    kinds = [entry["kind"] for entry in api(operator).get(f"/api/v1{url}").json()["results"]]
    assert kinds == ["assessment", "repair", "trigger", "assessment", "assessment", "inspection", "life"]
    assert [entry.title for entry in web(operator).get(f"{url}?kind=inspection").context["page"]] == [
        "Level II survey"
    ]
    assert web(outsider).get(url).status_code == api(outsider).get(f"/api/v1{url}").status_code == 404


def test_lilis_seventeen_are_among_the_examples_and_go_with_them(db):
    load_examples()
    assert Finding.objects.values("platform").distinct().count() == 17
    assert {str(f.platform) for f in Finding.objects.filter(kind="collapsed")} == {"EI 275 A", "EI 309 C"}
    assert {str(f.platform) for f in Finding.objects.repaired()} == {"EI 276 B-AUX"}
    remove_examples()
    assert not Inspection.objects.exists()
