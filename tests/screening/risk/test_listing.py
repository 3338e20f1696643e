"""The risk by command, by REST and on a platform's card."""

import json
from datetime import date

import pytest
from django.template import RequestContext, Template

from screening.risk.wording import dollars, one_in
from screening.sites.platform_site import place
from tests.fixtures.inspections import CRACK
from tests.screening.risk.test_loading import COLLAPSE
from toolkit.units import lengths_in

URL = "/api/v1/risk/"


@pytest.fixture
def card(rf):
    def drawn(platform, user):
        request = rf.get("/")
        request.user = user
        template = Template("{% load risk %}{% risk_card platform %}")
        return template.render(RequestContext(request, {"platform": platform}))

    return drawn


def test_the_riskiest_come_first_and_ties_are_ties(api, cli, regulator, add_platform, northern, survey):
    (
        add_platform("Sheltered", water_depth_m=5.0, manned=True),
        add_platform("Twin"),
        add_platform("Other twin"),
    )
    add_platform("Low deck", key="7-1", deck_height_m=7.0)
    survey(add_platform("Wreck"), COLLAPSE)
    found = api(regulator).get(URL).json()
    rows = found["platforms"]
    assert [(row["label"], row["rank"]) for row in rows] == [
        *(("Low deck", 1), ("Twin", 2), ("Other twin", 2), ("Sheltered", 4)),
        *(("Northern", None), ("Wreck", None)),
    ]
    assert found["expected_losses_per_year"] == pytest.approx(sum(row["annual_chance"] for row in rows[:4]))
    assert [found[name] for name in ("standing", "with_figure", "without_figure", "destroyed")] == [
        6,
        4,
        1,
        1,
    ]
    first = rows[0]
    assert first["annual_chance_low"] < first["annual_chance"] < first["annual_chance_high"]
    assert (first["key"], first["chance_in_first_50"]) == ("7-1", 1) and "7.0\xa0m deck" in first["reason"]
    assert rows[-1]["destroyed"] and "No storm catalogue" in rows[-2]["reason"]
    assert json.loads(cli("risk").stdout) == found
    assert api(regulator).get(f"{URL}?rank_by=risk_to_life").json()["platforms"][0]["label"] == "Sheltered"


def test_it_takes_filters_a_past_day_and_the_gate(api, cli, operator, outsider, add_platform):
    def labels(user, query=""):
        return [row["label"] for row in api(user).get(f"{URL}?{query}").json()["platforms"]]

    (
        add_platform("Old", removed=date(2006, 1, 1)),
        add_platform("New", installed=date(2010, 1, 1), manned=True),
    )
    add_platform("Theirs", operator=outsider.organization)
    assert (labels(operator), labels(operator, "as_of=2005-06-01")) == (["New"], ["Old"])
    assert (labels(outsider), labels(operator, "manned=false")) == (["Theirs"], [])
    past = json.loads(cli("risk", "--as-of", "2005-06-01", "--filter", "q=Old").stdout)
    assert past == api(operator).get(f"{URL}?as_of=2005-06-01").json()
    assert max(storm["code"][-4:] for storm in past["worst_storms"]) < "2005"
    assert [*api(operator).get(f"{URL}?as_of=soon").json()] == ["as_of"]
    assert "not a filter" in cli("risk", "--filter", "maned=true").output


def test_too_early_a_day_has_no_figure(api, operator, add_platform):
    add_platform(installed=date(1900, 1, 1))
    for day, why in (("1905-01-01", ["too_early"]), ("1899-01-01", []), ("2099-12-31", [None])):
        assert [
            row["no_figure"] for row in api(operator).get(f"{URL}?as_of={day}").json()["platforms"]
        ] == why


@pytest.mark.parametrize(
    "depths", [range(20, 140), [2 + n / 20 for n in range(80)]], ids=["deep", "sheltered"]
)
def test_fifty_are_expected_in_the_first_fifty(api, regulator, import_text, depths):
    rows = [f"P{n},fixed,{1960 + n % 45}-06-01,{depth},28.5,-91.5" for n, depth in enumerate(depths)]
    import_text("\n".join(["name,type,installed,water_depth_m,latitude,longitude", *rows]))
    for measure in ("annual_chance", "expected_loss_million"):
        found = api(regulator).get(f"{URL}?rank_by={measure}").json()["platforms"]
        chances = [row["chance_in_first_50"] for row in found]
        assert sum(chances) == pytest.approx(50, abs=0.5) and chances[0] > 0.5 > chances[-1]


def test_one_platform_has_its_curve_and_its_storms(api, operator, outsider, platform, add_platform, survey):
    add_platform("Theirs", operator=outsider.organization, deck_height_m=5.0)
    survey(platform, CRACK, inspected_on=date(2003, 1, 1))
    url = f"/api/v1/platforms/{platform.pk}/risk/"
    found = api(operator).get(url).json()
    curve = {point["return_years"]: point["hs_m"] for point in found["hazard_curve"]}
    assert curve[100] == pytest.approx(found["hs_100_m"]) and curve[10] < curve[100] < curve[1000]
    assert all((storm["credit"] > 0) == (storm["start"] > "2003") for storm in found["storms"])
    assert "Rita (2005)" in [storm["title"] for storm in found["storms"]] and found["rank"] == 1
    assert api(outsider).get(url).status_code == 404
    gone = add_platform("Gone", status="removed")
    assert api(operator).get(f"/api/v1/platforms/{gone.pk}/risk/").json()["no_figure"] == "gone"


def test_the_card_says_why_and_what_is_left_out(card, operator, platform, northern, site, chance):
    with lengths_in("ft"):
        text = card(platform, operator)
    assert f"is {one_in(chance(platform))} a year" in text and "\xa0ft" in text and "\xa0m<" not in text
    assert all(words in text for words in ("mudslides, collisions", "Risk to life", "Rita (2005)", "figure"))
    assert "Choose its site" in card(northern, operator)
    place(northern, site)
    assert "from its site" in card(northern, operator)


def test_figures_in_words():
    assert list(map(one_in, (0.00294, 0.4, 1e-9, None))) == [
        "1 in 340",
        "1 in 2.5",
        "less than 1 in a million",
        "–",
    ]
    assert list(map(dollars, (0.0341, 0.9996, 1234))) == ["$34,000", "$1\xa0million", "$1,200\xa0million"]
