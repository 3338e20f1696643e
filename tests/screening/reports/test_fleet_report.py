from datetime import date, timedelta
from io import BytesIO

import pytest
from django.core.cache import caches
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from openpyxl import load_workbook

from screening.assessments.models import StandingPeriod
from screening.assessments.recording import record_assessment
from screening.reports.fleet import ranking
from tests.fixtures.inspections import DENT
from tests.fixtures.pdfs import text_of
from tests.screening.assessments.inputs import RATINGS


@pytest.fixture
def fleet(add_platform, regulator, outsider):
    platforms = {
        9: add_platform("Strong"),
        0.5: add_platform("=1+1", manned=False),
        1: add_platform("Theirs", operator=outsider.organization),
    }
    for rsr, platform in platforms.items():
        record_assessment(platform, regulator, {"rsr": rsr, "consequences": RATINGS})
    add_platform("Floater", type="spar")
    add_platform("Gone", status="removed")
    return platforms


def rows_of(response):
    headings, *rows = load_workbook(BytesIO(response.getvalue()), data_only=True).active.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_the_pdf_counts_and_ranks_what_stands(fleet, regulator, web):
    text = text_of(web(regulator).get("/report.pdf?rank_by=shortfall").content)
    assert "Platforms standing 4" in text and "Unacceptable 2 0 2" in text
    assert "Owner Oil 1 0 1 1 3" in text and "Rival Gas 1 0 0 0 1" in text
    ranked = ["1 =1+1 Owner Oil Unacceptable 0.50", "2 Theirs", "3 Strong", "Floater Owner Oil No score"]
    assert sorted(ranked, key=text.index) == ranked
    assert "Gone" not in text
    assert "version 1, for 3 platforms Screening method Version 1" in text


@pytest.mark.parametrize(
    ("measure", "heading"),
    [("annual_chance", "Chance of loss a year"), ("risk_to_life", "Risk to life a year")],
)
def test_reports_give_the_dashboards_answer_and_ranking(fleet, regulator, web, api, measure, heading):
    client, query = web(regulator), f"?rank_by={measure}"
    page, text = client.get(f"/{query}").context, text_of(client.get(f"/report.pdf{query}").content)
    assert page["headline"] in text and page["ranked_by"] in text and "mudslides, collisions" in text
    rows = rows_of(client.get(f"/report.xlsx{query}"))[:3]
    assert [(row["Rank"], row["Platform"]) for row in rows] == [(p.place.rank, p.label) for p in page["page"]]
    stored = {row["name"]: row[measure] for row in api(regulator).get("/api/v1/platforms/").data["results"]}
    assert [row[heading] for row in rows] == [stored[row["Platform"]] for row in rows]


def test_the_spreadsheet_keeps_numbers_as_numbers_and_names_as_text(fleet, regulator, web, survey):
    regulator.units = "ft"
    regulator.save()
    survey(fleet[0.5], DENT, DENT)
    rows = rows_of(web(regulator).get("/report.xlsx"))
    assert [(row["Rank"], row["Platform"], row["RSR"], row["Open findings today"]) for row in rows] == [
        (1, "=1+1", 0.5, 2),
        (2, "Theirs", 1, 0),
        (3, "Strong", 9, 0),
        (None, "Floater", None, 0),
    ]
    assert rows[0]["Water depth (ft)"] == 131.23


def test_the_dashboards_filters_apply_and_are_stated(fleet, regulator, web):
    page, query = web(regulator), "?verdict=unacceptable&manned=false"
    assert "/report.pdf?verdict=unacceptable&amp;manned=false" in page.get(f"/{query}").text
    text = text_of(page.get(f"/report.pdf{query}").content)
    assert "Filtered by Manned: No; Verdict: Unacceptable." in text and "Theirs" not in text
    (row,) = rows_of(page.get(f"/report.xlsx{query}"))
    assert (row["Platform"], row["Filters"]) == ("=1+1", "Manned: No; Verdict: Unacceptable")


def test_a_past_day_shows_the_verdict_of_that_day(platform, regulator, web):
    StandingPeriod.objects.update(since=timezone.now() - timedelta(9))
    record_assessment(platform, regulator, {"rsr": 9, "consequences": RATINGS})
    query = f"?as_of={timezone.localdate() - timedelta(3)}"
    assert rows_of(web(regulator).get(f"/report.xlsx{query}"))[0]["Verdict"] == "Provisionally unacceptable"
    assert "On assumptions, 1 of 1 platform needs a closer look" in text_of(
        web(regulator).get(f"/report.pdf{query}").content
    )


def test_an_operator_gets_only_its_own(fleet, outsider, api):
    text = text_of(api(outsider).get("/api/v1/report.pdf").content)
    assert "Platforms standing 1 " in text and "Owner Oil" not in text
    assert [row["Platform"] for row in rows_of(api(outsider).get("/api/v1/report.xlsx"))] == ["Theirs"]
    assert rows_of(api(outsider).get("/api/v1/report.xlsx?operator=Owner+Oil")) == []


def test_a_mistyped_filter_is_refused(regulator, web, api):
    assert web(regulator).get("/report.pdf?verdict=bad").status_code == 400
    assert list(api(regulator).get("/api/v1/report.xlsx?manned=perhaps").json()) == ["manned"]
    for query in ("rank_by=cost", "rank_by=annual_chance&as_of=2020-01-01"):
        assert list(api(regulator).get(f"/api/v1/report.pdf?{query}").json()) == ["rank_by"]


def test_an_empty_fleet_and_a_list_cut_short_say_so(add_platform, regulator, web, monkeypatch):
    assert "No platform to report on" in text_of(web(regulator).get("/report.pdf").content)
    monkeypatch.setattr(ranking, "MAX_LISTED", 1)
    add_platform("First"), add_platform("Second")
    text = text_of(web(regulator).get("/report.pdf").content)
    assert "The first 1 of 2 platforms." in text and "Second" not in text


def test_queries_do_not_grow_with_the_fleet(add_platform, regulator, web):
    page, counts = web(regulator), []
    for size in (1, 3):
        for n in range(size):
            add_platform(f"P{size}-{n}", installed=date(1950 + 10 * (n + size), 1, 1))
        caches["figures"].clear()
        with CaptureQueriesContext(connection) as queries:
            page.get("/report.pdf"), page.get("/report.xlsx").getvalue()
        counts.append(len(queries))
    assert counts[0] == counts[1]
