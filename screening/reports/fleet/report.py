"""The dashboard on paper: counts, charts, breakdowns and the ranking."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Count
from reportlab.platypus import Flowable, KeepTogether

from screening.assessments.models import Outcome, Verdict
from screening.dashboard.chart_points import dots_of
from screening.dashboard.summary import Summary, Tally, summarize
from screening.dashboard.zone_charts import zone_panels
from screening.policies.models import PolicyVersion
from screening.register.filters import ERAS
from screening.reports import wording
from screening.reports.fleet.selection import Selection
from screening.verdicts import verdict_cell, verdict_tone, verdict_words
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.page import typeset
from toolkit.pdf.tables import facts, grid
from toolkit.pdf.text import SMALL, paragraph
from toolkit.presentation import Chart, Table, Tone
from toolkit.web.tags import MISSING, day, number, percent

MAX_LISTED = 2_000
TITLE = "Fleet screening report"
_POINTS = "Diamonds are assessed, and circles provisional. A number says how many platforms share a point."
_FLAGS = (
    "O: outdated. R: awaiting review. U: in effect, not reviewed. F: open findings today. "
    "D: significant damage open. S: self-declared RSR."
)


def fleet_report(selection: Selection) -> bytes:
    """Typeset the report on a selection of platforms, as a PDF."""
    return typeset(_story(selection), TITLE, wording.made_now(), wording.CAUTION)


def _story(selection: Selection) -> Story:
    summary, user = summarize(selection.platforms), selection.user
    whose = "All operators" if user.sees_everything else f"Platforms of {user.organization}"
    when = f"as they stood on {day(selection.day)}" if selection.day else "in place today"
    yield from blocks.title(TITLE, f"{whose}, {when}")
    yield paragraph(
        f"Filtered by {'; '.join(said)}." if (said := selection.filters_in_words()) else "No filter is set."
    )
    if selection.platforms.filter(is_example=True).exists():
        yield blocks.callout("These are examples from papers, not platforms of your fleet.", [])
    yield _headline(summary)
    yield blocks.callout(wording.CAUTION, [wording.CAUTION_IN_FULL])
    if not summary.fleet.total:
        return
    yield from _counts(summary)
    for panel in zone_panels(dots_of(selection.platforms), lambda **_: ""):
        yield blocks.chart(Chart(f"{panel.title}: {_platforms(panel.count)}", panel.figure, _POINTS))
    yield from _breakdown("Era", [(ERAS[tally.name or ""][0], tally) for tally in summary.by_era])
    yield from _breakdown("Operator", [(tally.name or "No operator", tally) for tally in summary.by_operator])
    yield from _versions(selection)
    yield KeepTogether([blocks.heading("Signatures"), blocks.signatures(["Prepared by", "Checked by"])])
    yield from _ranking(selection, summary.fleet.total)


def _platforms(count: int) -> str:
    return f"{count:,} platform{'s' * (count != 1)}"


def _headline(summary: Summary) -> Flowable:
    fleet = summary.fleet
    if not fleet.scored:
        return blocks.callout(
            "No platform has a score" if fleet.total else "No platform to report on", [], Tone()
        )
    worst, count = next((verdict, count) for verdict, count in fleet.by_verdict.items() if count)
    verdict = verdict_words(worst, not fleet.assessed[worst]).lower()
    lead = f"{count:,} of {_platforms(fleet.scored)} {'is' if count == 1 else 'are'} {verdict}"
    guessed = f"Provisional verdicts rest on assumptions, and make up {fleet.provisional[worst]:,} of these."
    return blocks.callout(lead, [guessed] if fleet.provisional[worst] else [], verdict_tone(worst))


def _counts(summary: Summary) -> Story:
    fleet = summary.fleet
    rows = [
        [verdict_cell(verdict), number(assessed), number(provisional), number(assessed + provisional)]
        for verdict, (assessed, provisional) in zip(Verdict.values, fleet.pairs, strict=True)
    ]
    rows += [["No score", MISSING, MISSING, number(fleet.no_score)]]
    yield grid(["Verdict", "Assessed", "Provisional", "All"], rows)
    yield paragraph(
        f"Outdated: {summary.outdated:,}. Awaiting review: {summary.awaiting_review:,}. In effect, not "
        f"reviewed: {summary.unreviewed:,}. Accepted by a regulator: {summary.accepted:,}.",
        SMALL,
    )


def _breakdown(by: str, tallies: Iterable[tuple[str, Tally]]) -> Story:
    rows = [
        [
            name,
            *(f"{a + p:,} ({p:,})" if p else number(a) for a, p in t.pairs),
            number(t.no_score),
            number(t.total),
        ]
        for name, t in tallies
    ]
    yield from blocks.section(f"By {by.lower()}")
    caption = "In brackets, how many of them are provisional."
    yield from blocks.table(Table("", [by, *Verdict.labels, "No score", "All"], rows, caption))


def _versions(selection: Selection) -> Story:
    scored = selection.platforms.order_by().filter(shown__verdict__isnull=False)
    counts = dict(scored.values_list("shown__policy").annotate(Count("pk")))
    outcomes = Outcome.objects.filter(pk__in=scored.values("shown__assessment__outcome"))
    methods = sorted(map(str, outcomes.values_list("result__method_version", flat=True).distinct()))
    policies = PolicyVersion.objects.filter(pk__in=counts)
    yield from blocks.section("Versions")
    yield facts(
        [
            *(("Policy", f"{v.policy.title}: {v}, for {_platforms(counts[v.pk])}") for v in policies),
            ("Screening method", f"Version {', '.join(methods) or MISSING}"),
            ("Software", wording.software()),
            ("Report made for", wording.who(selection.user)),
        ]
    )


def _ranking(selection: Selection, total: int) -> Story:
    yield from blocks.section("Damaged, then furthest short of their required RSR", 200)
    if total > MAX_LISTED:
        yield paragraph(f"The first {MAX_LISTED:,} of {_platforms(total)}. The spreadsheet has them all.")
    yield paragraph(f"Flags. {_FLAGS}", SMALL)
    headings = [
        "Rank",
        "Platform",
        "Operator",
        "Verdict",
        "RSR",
        "Likely range",
        "Required",
        "Short by",
        "Cf",
    ]
    rows = [_ranked_row(row) for row in selection.ranked(MAX_LISTED)]
    yield grid([*headings, "Level", "Flags"], rows, (1, 2, 3, 10), size=7)


def _ranked_row(row: dict[str, Any]) -> list[str]:
    flags = {
        "O": row["outdated_by"],
        "R": row["awaiting_review"],
        "U": row["reviewed"] == "unreviewed",
        "F": row["open_findings"],
        "D": row["open_damage"],
        "S": row["self_declared"],
    }
    return [
        number(row["rank"]),
        row["label"],
        row["operator"] or MISSING,
        verdict_cell(row["verdict"], row["provisional"], row["destroyed"]),
        number(row["rsr"], 2),
        wording.span(row["rsr_low"], row["rsr_high"]),
        number(row["required_rsr"], 2),
        percent(row["shortfall"]) if (row["shortfall"] or 0) > 0 else MISSING,
        number(row["cf"], 2),
        number(row["level"]),
        "".join(letter for letter, holds in flags.items() if holds),
    ]
