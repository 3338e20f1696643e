from datetime import date, timedelta

import numpy as np
import pytest
from django.core.cache import caches
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from screening.assessments.models import StandingPeriod
from screening.assessments.recording import record_assessment
from screening.dashboard import fleet_map
from screening.verdicts import VERDICT_COLOURS
from tests.screening.assessments.inputs import PLATFORM_A, RATINGS


@pytest.fixture
def fleet(add_platform, operator, outsider):
    for name in ("Old 1", "Old 2"):
        add_platform(name, installed=date(1955, 1, 1))
    add_platform("Theirs", installed=date(1968, 1, 1), operator=outsider.organization)
    add_platform("Spar", type="spar")
    add_platform("Gone", removed=date(2001, 1, 1))
    record_assessment(add_platform("Scored"), operator, PLATFORM_A)
    record_assessment(add_platform("Pushed"), operator, {"level": 4, "rsr": 1.456, "consequences": RATINGS})


def points_of(figure):
    return [trace for trace in figure["data"] if "markers" in trace["mode"]]


def test_counts_keep_assessed_apart_from_provisional(fleet, regulator, api):
    counts = api(regulator).get("/api/v1/summary/").data["fleet"]
    rows = api(regulator).get("/api/v1/platforms/").data["results"]
    assert counts == {
        "expected_losses": pytest.approx(sum(row["annual_chance"] or 0 for row in rows)),
        "expected_loss_million": pytest.approx(sum(row["expected_loss_million"] or 0 for row in rows)),
        "total": 6,
        "scored": 5,
        "no_score": 1,
        "assessed": {"unacceptable": 0, "marginal": 1, "acceptable": 1},
        "provisional": {"unacceptable": 3, "marginal": 0, "acceptable": 0},
    }


def test_one_set_of_filters_drives_everything(fleet, regulator, web):
    client = web(regulator)
    for query, names in {
        "era=to-1959": {"Old 1", "Old 2"},
        "operator=rival+gas": {"Theirs"},
        "provisional=false": {"Scored", "Pushed"},
        "verdict=marginal": {"Scored"},
        "level=4": {"Pushed"},
        "q=old+2": {"Old 2"},
        "q=%25": set(),
        "verdict=marginl": set(),
    }.items():
        page = client.get(f"/?{query}").context
        assert {platform.name for platform in page["page"]} == names
        assert page["summary"].fleet.total == sum(panel.count for panel in page["panels"]) == len(names)
        assert sum(len(trace["x"]) for trace in (page["map"] or {"data": []})["data"]) == len(names)
        assert sum(tally.total for *_, tally in page["operators"]) == len(names)
        assert (page["figures"].platforms if names else 0) == len(names)


def test_no_point_lies_in_a_zone_that_contradicts_its_verdict(fleet, add_platform, operator, regulator, web):
    # An RSR of 1.456 is unacceptable at Level 1, though acceptable at Level 4.
    for level in (1, 2, 3):
        record_assessment(add_platform(), operator, {"level": level, "rsr": 1.456, "consequences": RATINGS})
    add_platform(region="north-sea")
    panels = web(regulator).get("/").context["panels"]
    assert len(panels) == 5
    for panel in panels:
        lines = panel.figure["data"][:2]
        for trace in points_of(panel.figure):
            for cf, rsr, hover in zip(trace["x"], trace["y"], trace["hovertext"], strict=True):
                lines_passed = sum(rsr >= np.interp(cf, line["x"], line["y"]) for line in lines)
                verdict = hover.split("<br>")[1].lower().removeprefix("provisionally ")
                assert verdict == ["unacceptable", "marginal", "acceptable"][lines_passed]


def test_a_provisional_verdict_wears_no_findings_colour(platform, regulator, web):
    page = web(regulator).get("/?trend=show")
    figures = [page.context["map"], page.context["trend"], page.context["panels"][0].figure]
    assert not any(colour in str(points_of(f)) for f in figures for colour in VERDICT_COLOURS.values())
    assert 'class="tile unacceptable"' not in page.text
    assert "Every strength is provisional" in page.text


def test_a_shared_point_shows_its_count_and_opens_its_platforms(fleet, regulator, web):
    provisional = points_of(web(regulator).get("/").context["panels"][0].figure)[0]
    assert provisional["text"] == ["2", ""]
    shared, single = (web(regulator).get(link).context for link in provisional["customdata"])
    assert [platform.name for platform in shared["page"]] == ["Old 1", "Old 2"]
    assert single["platform"].name == "Theirs"


def test_a_large_fleet_is_gathered_on_the_map(fleet, regulator, web, monkeypatch):
    monkeypatch.setattr(fleet_map, "MAX_MAP_POINTS", 2)
    client = web(regulator)
    marks = [
        m
        for t in client.get("/").context["map"]["data"]
        for m in zip(t["hovertext"], t["customdata"], strict=True)
    ]
    counts = [int(label.split()[0]) if label.endswith("platforms") else 1 for label, _ in marks]
    assert sum(counts) == 6 > len(marks)
    assert "Old 1" in client.get(marks[counts.index(max(counts))][1]).text


def test_markup_in_a_name_stays_text(add_platform, regulator, web):
    add_platform("<img src=x>")
    page = web(regulator).get("/")
    assert "<img src=x" not in page.text
    assert page.context["map"]["data"][0]["hovertext"] == ["&lt;img src=x&gt;"]


def test_the_fleet_as_it_stood_and_its_trend(platform, operator, regulator, api, web):
    StandingPeriod.objects.update(since=F("since") - timedelta(days=10))
    record_assessment(platform, operator, PLATFORM_A)
    today = timezone.localdate()

    def verdicts(days_ago):
        return [
            p.shown.verdict
            for p in web(regulator).get(f"/?as_of={today - timedelta(days_ago)}").context["page"]
        ]

    assert (verdicts(11), verdicts(5), verdicts(0)) == ([], ["unacceptable"], ["marginal"])
    assert api(regulator).get("/api/v1/summary/trend/").data == [
        {"day": today - timedelta(10), "unacceptable": 1, "marginal": 0, "acceptable": 0},
        {"day": today, "unacceptable": 0, "marginal": 1, "acceptable": 0},
    ]


def test_the_query_count_does_not_grow_with_the_fleet(fleet, add_platform, operator, regulator, web):
    client = web(regulator)
    urls = [
        "/",
        "/platforms/",
        "/organizations/",
        "/api/v1/platforms/",
        "/api/v1/assessments/",
        "/api/v1/summary/",
    ]

    def queries(url):
        caches["figures"].clear()
        with CaptureQueriesContext(connection) as captured:
            assert client.get(url).status_code == 200
        return url, len(captured)

    few = [*map(queries, urls)]
    for year in range(1966, 1970):
        record_assessment(
            add_platform(installed=date(year, 1, 1), region="north-sea"),
            operator,
            PLATFORM_A | {"factors": None, "rsr": year / 1000},
        )
    assert [*map(queries, urls)] == few


def test_an_empty_site_says_what_to_do(regulator, web):
    assert "No platforms yet" in web(regulator).get("/").text
