"""The manual's worked example of a standing, taken step by step through the API."""

import math
from itertools import takewhile
from statistics import NormalDist

import pytest
from django.utils import timezone

from tests.fixtures.commands import ROOT

PAGE = ROOT / "docs" / "standing.md"
JACKET = {
    "name": "Worked example",
    "type": "fixed",
    "region": "gulf-of-mexico",
    "installed": "1970-06-01",
    "water_depth_m": 40,
    "legs": 4,
    "manned": False,
}
RATINGS = {"life": "very_low", "spill": "low", "economic": "high"}
NEUTRAL_SCORES = dict.fromkeys(("r1", "r2", "r3", "r4", "r5", "s1", "s2", "s3", "s4"), 1)
MARKS = {"provisional": "provisional", "outdated_by": "outdated", "awaiting_review": "awaiting review"}


def table(first_heading):
    lines = PAGE.read_text().partition("## A worked example")[2].splitlines()
    start = next(place for place, line in enumerate(lines) if line.startswith(f"| {first_heading} |"))
    headings, _, *rows = (
        [cell.strip() for cell in line.split("|")[1:-1]] for line in takewhile(bool, lines[start:])
    )
    return [dict(zip(headings, row, strict=True)) for row in rows]


def post(client, route, **body):
    response = client.post(f"/api/v1/{route}/", body, format="json")
    assert response.status_code == (200 if route.endswith("review") else 201), response.content
    return response.json()


class Story:
    """One platform, with the page's letter for each of its assessments, and its standing after each step."""

    def __init__(self, operator, regulator, organization):
        self.operator, self.regulator = operator, regulator
        registered = post(operator, "platforms", **JACKET, operator=organization.name)
        self.platform = registered["id"]
        self.ids = {"A": registered["assessment"]}
        self.standings = []
        self.note_standing()

    def read(self, route):
        return self.regulator.get(f"/api/v1/{route}/").json()

    def note_standing(self):
        shown = self.read(f"platforms/{self.platform}")
        by_id = {id: letter for letter, id in self.ids.items()}
        letter = "A" if shown["provisional"] else by_id[shown["assessment"]]
        marks = ", ".join(words for field, words in MARKS.items() if shown[field])
        self.standings.append((letter, shown["verdict"], marks))

    def record(self, route, **body):
        recorded = post(self.operator, route, platform=self.platform, **body)
        self.note_standing()
        return recorded

    def assess(self, letter, **inputs):
        self.ids[letter] = post(self.operator, "assessments", platform=self.platform, **inputs)["id"]
        self.note_standing()

    def review(self, letter, move):
        post(self.regulator, f"assessments/{self.ids[letter]}/review", move=move, comment="Checked.")
        self.note_standing()


@pytest.fixture
def story(api, operator, regulator, organization):
    """Steps 1 to 7, which leave E awaiting review."""
    story, today = Story(api(operator), api(regulator), organization), timezone.localdate()
    story.assess("B", factors=NEUTRAL_SCORES | {"r4": 1.4, "r5": 1.2}, consequences=RATINGS)
    story.assess("C", level=4, rsr=1.2)
    severed = {"kind": "severed", "part": "brace", "severity": "significant"}
    [finding] = story.record("inspections", level=2, inspected_on=today, findings=[severed])["findings"]
    story.record("events", kind="repair", happened_on=today, description="Clamp", findings=[finding["id"]])
    story.assess("D", factors=NEUTRAL_SCORES | {"r4": 1.5, "r5": 1.4}, consequences=RATINGS)
    story.assess("E", level=4, rsr=1.6, review="submitted")
    return story


def as_printed(letter, assessment):
    required = assessment["result"]["required_rsr"]
    return {
        "Assessment": letter,
        "Level": "provisional" if assessment["provisional"] else str(assessment["level"]),
        "RSR": f"{assessment['rsr']:.2f}",
        "Cf": f"{assessment['cf']:.2f}",
        "Marginal from": f"{required['marginal']:.2f}",
        "Acceptable from": f"{required['acceptable']:.2f}",
        "Verdict": assessment["verdict"],
    }


def test_the_steps_give_both_tables(story):
    story.review("E", "return")
    story.assess("F", level=4, rsr=1.4)
    story.review("F", "accept")
    assert story.standings == [(row["Governs"], row["Standing"], row["Marked"]) for row in table("Step")]
    made = [as_printed(letter, story.read(f"assessments/{id}")) for letter, id in story.ids.items()]
    assert made == table("Assessment")


def test_accepted_instead_the_submitted_work_would_govern(story):
    story.review("E", "accept")
    assert story.standings[-1] == ("E", "acceptable", "")


def utility_cf(life, spill, economic):
    def utility(rating, aversion):
        return 1 - aversion / (aversion - 1) * (1 - aversion ** (-rating / 5))

    return 5 - 5 * (7 * utility(life, 10) + 5 * utility(spill, 5) + 3 * (1 - economic / 5)) / 15


@pytest.mark.parametrize("row", table("Assessment"), ids=lambda row: row["Assessment"])
def test_the_lines_follow_from_the_equations_without_the_product(row):
    # The provisional screening assumes a very high economic loss, where the operator rates it high.
    cf = utility_cf(0.5, 1.5, 4.5 if row["Level"] == "provisional" else 3.5)
    factor, quantile = (1 if row["Level"] == "4" else 1.5), NormalDist().inv_cdf
    assert row["Cf"] == f"{cf:.2f}"
    for line, slope, intercept in (("Marginal from", 0.60, 0.95), ("Acceptable from", 0.74, 1.12)):
        beta = -quantile(10 ** -(slope * cf / 1.25 + intercept))
        rsr = factor * math.exp(beta * math.hypot(0.6, 0.2) - quantile(1 - 1 / 100) * 0.6)
        assert row[line] == f"{rsr:.2f}"
