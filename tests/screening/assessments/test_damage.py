"""Destruction and open damage, wherever a standing is shown."""

from tests.fixtures.pdfs import text_of
from tests.fixtures.storms import PASSED
from tests.screening.assessments.doors import COLLAPSE, SEVERED_LEG, Person


def ranking(person):
    return [platform.name for platform in person.web.get("/").context["page"]]


def report(person):
    return text_of(person.api.get(f"/api/v1/platforms/{person.pk}/report.pdf").getvalue())


def test_a_collapse_destroys_whatever_is_assessed_after_it(olga, add_platform):
    add_platform("Weak", type="caisson")
    [finding] = olga.find(COLLAPSE, on=PASSED)
    olga.enter(4, 3)
    shown = olga.standing
    assert (shown["destroyed"], shown["verdict"], shown["destroyed_on"]) == (
        True,
        "unacceptable",
        str(PASSED),
    )
    assert "collapsed" in shown["destroyed_because"] and ranking(olga)[0] == "Alpha"
    assert "<strong>Destroyed.</strong>" in olga.page() and "Destroyed" in report(olga)
    assert olga.read("summary")["destroyed"] == 1
    olga.post(f"findings/{finding['id']}/withdraw", 200, reason="Another platform’s")
    assert not olga.standing["destroyed"] and olga.standing["rsr"] == 3


def test_a_failure_in_a_storm_destroys_until_the_platform_is_removed(rita, storm):
    rita.post("observations", platform=rita.pk, storm=storm.pk, outcome="failure_2")
    assert (rita.standing["destroyed_on"], rita.standing["destroyed_because"]) == (
        str(PASSED),
        "It failed in Tessa (2020)",
    )
    assert ranking(rita) == ["Alpha"]
    rita.edit(removed="2021-05-01")
    assert rita.standing["destroyed"] and rita.read("summary")["destroyed"] == 0


def test_a_structure_with_no_score_can_be_destroyed(regulator, add_platform, web, api):
    person = Person(regulator, add_platform(type="tlp"), web, api)
    person.find(COLLAPSE)
    assert person.standing["verdict"] is None and "<strong>Destroyed.</strong>" in person.page()
    assert person.api.get("/api/v1/platforms/?destroyed=true").json()["count"] == 1


def test_open_damage_heads_the_ranking_whatever_the_verdict(olga, add_platform):
    add_platform("Weak", type="caisson")
    olga.find(SEVERED_LEG)
    olga.enter(4, 3)
    assert (olga.standing["verdict"], olga.standing["open_damage"]) == ("acceptable", 1)
    assert ranking(olga) == ["Alpha", "Weak"]
    assert all("Significant damage is open" in text for text in (olga.page(), report(olga)))
