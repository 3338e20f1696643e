"""What is on file about a platform: its facts and their sources, findings, assessments and review."""

from fleet.platforms.display import shown, title_of
from fleet.platforms.editing import snapshot
from fleet.platforms.forms import SECTIONS
from fleet.platforms.models import Change, Platform
from reliability.screening.factors import TITLES
from screening.assessments.models import Assessment
from screening.assessments.reviews.status import STATUSES, status_of, steps_of
from screening.assessments.suggested_scores import BASES
from screening.reports import wording
from screening.verdicts import verdict_cell
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.tables import grid
from toolkit.pdf.text import SMALL, paragraph
from toolkit.presentation import Table
from toolkit.web.tags import day, number


def register(platform: Platform) -> Story:
    """Print the platform's facts with the source of each, and name those that are not on record."""
    values, changes = snapshot(platform), list(platform.changes.own().select_related("author"))
    names = [name for names in SECTIONS.values() for name in names]
    known = [name for name in names if values[name] is not None]
    rows = [[title_of(name), shown(name, values[name]), _source(name, changes)] for name in known]
    yield from blocks.section("Inputs from the register", 200)
    yield grid(["Fact", "Value", "Source"], rows, (0, 1, 2))
    if unknown := [title_of(name).lower() for name in names if name not in (*known, "notes", "removed")]:
        yield paragraph(f"Not on record: {', '.join(unknown)}.", SMALL)


def _source(name: str, newest_first: list[Change]) -> str:
    for change in newest_first:
        if name in (change.fields or {}) or change.action == Change.Action.ADDED:
            how = (
                f"Imported from {change.source}"
                if change.source
                else f"Entered by {wording.who(change.author)}"
            )
            return f"{how}, {day(change.at)}{', or taken from the position' * (name == 'region')}"
    return "Not recorded"


def count_of_findings(platform: Platform) -> str:
    """How many findings are open and how many of them are significant, or why that is not known."""
    if not platform.inspections.valid().exists():
        return "Not known: no inspection is on record"
    findings = platform.findings.open()
    return f"{findings.count():,} ({findings.significant().count():,} significant)"


def authorship(assessment: Assessment) -> list[tuple[str, str]]:
    """The facts of who answers for a person's assessment, and what evidence it has."""
    rows = [
        ("Engineer", assessment.engineer or "Not named"),
        ("Report", assessment.report.name if assessment.report else "None attached"),
    ]
    for basis, words in BASES.items():
        if scores := [
            TITLES[name] for name, given in (assessment.score_basis or {}).items() if given == basis
        ]:
            rows.append((f"Scores: {words.lower()}", ", ".join(scores)))
    return rows + [("Doubt on record", doubt) for doubt in assessment.doubts or ()]


def open_findings(platform: Platform) -> Story:
    """Print the latest inspection and the open findings, the significant ones first."""
    yield from blocks.section("Open findings")
    if not (latest := platform.inspections.valid().first()):
        yield paragraph("No inspection is on record, so nothing is known of its condition.")
        return
    findings = platform.findings.open().select_related("inspection")
    rows = [
        [
            day(finding.inspection.inspected_on),
            "\n".join(filter(None, (str(finding), finding.description))),
            finding.place,
            finding.size,
            "Significant" if finding.is_significant else finding.get_severity_display(),
        ]
        for finding in sorted(findings, key=lambda finding: not finding.is_significant)
    ]
    last = (
        f"The latest inspection was a {'partial ' * latest.partial}{latest}, on {day(latest.inspected_on)}."
    )
    yield paragraph(last if rows else f"No finding is open. {last}")
    yield from blocks.table(Table("", ["Found", "Damage", "Where", "Size", "Severity"], rows, "", range(5)))


def history(newest_first: list[Assessment], governing: Assessment | None) -> Story:
    """Print a table of the assessments, marking the one that governs."""
    if not newest_first:
        return
    rows = [
        [
            f"{a} {a.pk}{'' if a.hazard == 'storm' else f', {a.hazard}'}{' (governs)' * (a == governing)}",
            day(a.created_at),
            verdict_cell(a.verdict, a.provisional),
            number(a.rsr, 2),
            number(a.cf, 2),
            str(a.policy),
            STATUSES[status_of(a)],
        ]
        for a in newest_first
    ]
    yield from blocks.section("Assessments on record")
    headings = ["Assessment", "Date", "Verdict", "RSR", "Cf", "Policy", "Review"]
    yield from blocks.table(Table("", headings, rows, text_columns=(0, 1, 2, 5, 6)))


def review(assessment: Assessment | None) -> Story:
    """Print where an assessment's review stands, and each of its steps."""
    yield from blocks.section("Review", 70)
    if not assessment:
        yield paragraph("No assessment gives it a standing, so there is none to review.")
        return
    status = status_of(assessment)
    nobody = " No second person has accepted it." * (status != "accepted")
    yield paragraph(
        f"{assessment} {assessment.pk}: {STATUSES[status][0].lower()}{STATUSES[status][1:]}.{nobody}"
    )
    rows = [
        [step.get_move_display(), wording.who(step.author), wording.moment(step.at), step.comment]
        for step in steps_of(assessment)
    ]
    yield from blocks.table(Table("", ["Step", "By", "When", "Comment"], rows, text_columns=range(4)))
