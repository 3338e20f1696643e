from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.platforms.editing import record_changes
from fleet.platforms.models import Platform
from screening.assessments.recording import record_assessment
from screening.dashboard import fleet_rows
from screening.dashboard.answer import how_often
from screening.dashboard.fleet_rows import NO_SCORE, ROW
from screening.dashboard.ranking import MEASURES, Ranking
from screening.dashboard.selection import Selection
from screening.risk.models import PlatformRisk
from screening.risk.storing import refresh_every_risk
from tests.fixtures.inspections import CRACK
from tests.screening.assessments.doors import COLLAPSE
from tests.screening.assessments.inputs import RATINGS
from toolkit.web.tags import likelihood, odds_range, two_figures

NORTH_SEA = {"latitude": 56.5, "longitude": 3.2}


def listed(client, query=""):
    return [(str(p.place), p.name) for p in client.get(f"/?{query}").context["page"]]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.booleans(), st.booleans(), st.sampled_from([0, 0.1, 0.2, 0.3, 0.1 + 0.2]))))
def test_a_rank_is_one_more_than_the_number_strictly_ahead(platforms):
    rows = np.zeros(len(platforms), ROW)
    rows["id"] = range(len(platforms))
    for name, column in zip(
        ("destroyed", "open_damage", "annual_chance"), zip(*platforms, strict=True), strict=False
    ):
        rows[name] = column
    keys = [(2, 0) if gone else (damaged, round(chance, 6)) for gone, damaged, chance in platforms]
    places = list(Ranking(rows, "annual_chance").places())
    assert [keys[place.id] for place in places] == sorted(keys, reverse=True)
    for place in places:
        assert place.rank == 1 + sum(key > keys[place.id] for key in keys)
        assert place.tied == (keys.count(keys[place.id]) > 1)


def test_those_with_no_figure_come_last_by_shortfall_and_have_no_rank():
    rows = np.zeros(4, ROW)
    rows["id"], rows["verdict"] = range(4), [NO_SCORE, 0, 0, 2]
    rows["shortfall"], rows["risk_to_life"] = [np.nan, 0.1, 0.5, -1], [np.nan, np.nan, np.nan, 0]
    ranking = Ranking(rows, "risk_to_life")
    assert [(place.id, place.rank) for place in ranking.places()] == [(3, 1), (2, None), (1, None), (0, None)]
    assert ranking.listed == 3


def test_damage_heads_every_ranking_and_ties_are_shown(add_platform, survey, regulator, web):
    for name in ("Twin 1", "Twin 2"):
        add_platform(name, installed=date(1955, 1, 1), manned=True)
    new = {"installed": date(2010, 1, 1), "water_depth_m": 10, "manned": False}
    add_platform("New", **new)
    survey(add_platform("Cracked", **new), CRACK)
    survey(add_platform("Sunk spar", type="spar"), COLLAPSE)
    client = web(regulator)
    for measure in MEASURES:
        expected = [("1", "Sunk spar"), ("2", "Cracked"), ("=3", "Twin 1"), ("=3", "Twin 2"), ("5", "New")]
        assert listed(client, f"rank_by={measure}") == expected
    page = client.get("/")
    assert (page.text.count('class="set-apart"'), page.context["summary"].standing) == (2, 4)


def test_each_measure_ranks_by_its_own_figure(add_platform, regulator, web):
    mild = dict.fromkeys(RATINGS, "very_low")
    for name, rsr, ratings in (
        ("Weak", 0.7, mild),
        ("Dear", 1.0, mild | {"economic": "very_high", "spill": "very_high"}),
        ("Crewed", 1.8, mild | {"life": "high"}),
    ):
        record_assessment(add_platform(name), regulator, {"rsr": rsr, "consequences": ratings})
    firsts = {measure: listed(web(regulator), f"rank_by={measure}")[0][1] for measure in MEASURES}
    assert firsts == {
        "annual_chance": "Weak",
        "expected_loss_million": "Dear",
        "risk_to_life": "Crewed",
        "shortfall": "Dear",
    }


def test_a_fleet_with_no_figure_leads_with_its_verdicts(add_platform, regulator, web):
    add_platform("Guessed", **NORTH_SEA)
    page = web(regulator).get("/?rank_by=annual_chance")
    assert page.context["headline"] == "On assumptions, 1 of 1 platform needs a closer look"
    assert page.context["measure"] == "shortfall" and "chance of loss is not known" in page.text
    record_assessment(add_platform("Weak", **NORTH_SEA), regulator, {"rsr": 0.5, "consequences": RATINGS})
    assert web(regulator).get("/").context["headline"] == "1 of 2 platforms is assessed as unacceptable"
    add_platform("Gulf 1"), add_platform("Gulf 2")
    assert "2 with a verdict but no figure come last" in web(regulator).get("/").text


def test_an_operator_is_told_only_of_its_own(platform, add_platform, outsider, web):
    theirs = add_platform("Theirs", operator=outsider.organization, installed=date(1990, 1, 1))
    page = web(outsider).get("/")
    assert page.context["figures"].expected_losses == pytest.approx(
        PlatformRisk.objects.get(pk=theirs).annual_chance
    )
    assert "Owner Oil" not in page.text and "Alpha" not in page.text


def test_only_operators_with_a_standing_platform_are_offered(
    platform, add_platform, outsider, regulator, web
):
    add_platform("Gone", operator=outsider.organization, removed=date(2001, 1, 1))
    assert "Rival Gas" not in web(regulator).get("/").text
    assert '<option value="Rival Gas"' in web(regulator).get("/platforms/").text


def test_a_saved_link_survives_an_operators_renaming(platform, organization, administrator, api, web):
    api(administrator).patch(f"/api/v1/organizations/{organization.pk}/", {"name": "New Oil"})
    assert web(administrator).get("/?operator=Owner+Oil").context["figures"].platforms == 1


def test_the_chances_of_belonging_in_the_first_50_add_up_to_50(organization, regulator):
    usual = {
        "operator": organization,
        "type": "fixed",
        "region": "gulf-of-mexico",
        "latitude": 28.5,
        "longitude": -91.5,
    }
    fleet = [
        Platform(name=f"P{n}", installed=date(1950 + n % 40, 1, 1), water_depth_m=30 + n, **usual)
        for n in range(80)
    ]
    record_changes(Platform.objects.bulk_create(fleet), {}, regulator)
    selection = Selection(regulator, {"rank_by": "annual_chance"})
    chances = [platform.in_first for platform in selection.platforms_at(selection.ranking.places())]
    assert sum(chances) == pytest.approx(50, rel=0.02) and chances[0] > chances[-1]
    assert not Selection(regulator, {"era": "to-1959"}).has_a_first_50


def test_after_a_change_only_that_platform_is_read_again(
    platform, add_platform, regulator, api, survey, monkeypatch
):
    def kept_rows():
        return Selection(regulator, {}).rows

    other, sizes, read = add_platform("Other"), [], fleet_rows._read
    at = f"/api/v1/platforms/{platform.pk}/"
    monkeypatch.setattr(
        fleet_rows, "_read", lambda platforms: sizes.append(len(rows := read(platforms))) or rows
    )
    for change in (
        lambda: api(regulator).patch(at, {"deck_height_m": 7}),
        lambda: record_assessment(other, regulator, {"rsr": 2, "consequences": RATINGS}),
        lambda: survey(platform, CRACK),
        lambda: add_platform("Third"),
        lambda: api(regulator).patch(at, {"removed": "2020-01-01"}),
    ):
        before = kept_rows()
        change()
        sizes.clear()
        after = kept_rows()
        assert sizes == [1]
        assert before.tobytes() != after.tobytes() == read(Selection(regulator, {}).platforms).tobytes()


def test_a_risk_that_moves_with_no_edit_shows_at_once(platform, regulator):
    true = Selection(regulator, {}).rows["expected_loss_million"].tolist()
    # As if it were committed late, with an earlier time.
    PlatformRisk.objects.update(expected_loss_million=99)
    assert Selection(regulator, {}).rows["expected_loss_million"].tolist() == [99]
    refresh_every_risk()
    assert Selection(regulator, {}).rows["expected_loss_million"].tolist() == true


def test_figures_in_words():
    assert [two_figures(n) for n in (0.00341, 2.44, 99.6, 1321, 0)] == ["0.0034", "2.4", "100", "1,300", "0"]
    assert [likelihood(n) for n in (0.001, 0.37, 0.999, None)] == ["<1%", "37%", ">99%", "–"]
    assert [odds_range(*ends) for ends in ((0.002, 0.08), (0.0, 0.01))] == ["12–500", "100–1,000,000+"]
    assert how_often(1 / 14) == "about once in 14 years"
