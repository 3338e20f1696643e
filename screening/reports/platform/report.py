"""The order of a platform's report: the verdict, the risk, all that they rest on, then the signatures."""

from reportlab.platypus import KeepTogether

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from screening.analyses.jobs import analyses_behind
from screening.assessments.damage import AFTER_A_LOSS, loss_sentence, next_step, open_damage
from screening.assessments.models import Assessment, Loss, Standing
from screening.assessments.page_context import ladder, result_context
from screening.assessments.reviews.status import STATUSES, status_of, with_acceptance
from screening.assessments.scope import reason_for_no_guess
from screening.reports import wording
from screening.reports.platform import records
from screening.reports.platform.analysis import analysis_in_full
from screening.reports.platform.assumptions import assumptions
from screening.reports.platform.calculation import calculation
from screening.reports.platform.risk import risk
from screening.verdicts import verdict_tone, verdict_words
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.page import typeset
from toolkit.pdf.tables import facts
from toolkit.pdf.text import paragraph
from toolkit.presentation import Chart, Tone
from toolkit.web.tags import MISSING, day, number, probability

DAMAGE_LISTED = 5


def platform_report(platform: Platform, user: User) -> bytes:
    """Typeset a platform's report, as a PDF. `platform` must be one that `user` may see."""
    title = f"Screening report: {platform.label}"
    return typeset(_story(platform, user), title, wording.made_now(), wording.CAUTION)


def _story(platform: Platform, user: User) -> Story:
    standing = Standing.objects.filter(platform=platform).first()
    history = list(with_acceptance(platform.assessments.select_related("author", "policy", "outcome")))
    governing = next((a for a in history if standing and a.pk == standing.assessment_id), None)
    rungs = [rung.assessment for rung in ladder(platform)] if governing else []

    about = ["Screening report", platform.operator or "No operator", platform.key and f"key {platform.key}"]
    yield from blocks.title(platform.label, " · ".join(str(part) for part in about if part))
    if platform.is_example:
        yield blocks.callout("This is an example from a paper, not a platform of your fleet.", [])
    if loss := Loss.objects.filter(platform=platform).first():
        lines = [
            loss_sentence(loss),
            AFTER_A_LOSS if platform.in_place else "",
            "No assessment below still holds.",
        ]
        yield blocks.callout(verdict_words(None, destroyed=True), lines, verdict_tone("unacceptable"))
    elif damage := open_damage(platform):
        lines = [
            f"{finding}, found on {day(finding.inspection.inspected_on)}."
            for finding in damage[:DAMAGE_LISTED]
        ]
        lines.append("The rest are under “Open findings”." * (len(damage) > DAMAGE_LISTED))
        yield blocks.callout("Significant damage is open.", lines, verdict_tone("unacceptable"))
    if standing and governing and not loss:
        yield from _verdict(standing, governing)
    elif not loss:
        yield blocks.callout(
            "No score", [reason_for_no_guess(platform) or "It has not been screened."], Tone()
        )
    yield blocks.callout(wording.CAUTION, [wording.CAUTION_IN_FULL])

    if standing and not loss:
        yield from risk(platform, user)
    yield from records.register(platform)
    if governing:
        yield from blocks.section("Assumptions")
        yield from assumptions(governing)
        yield from blocks.section("The calculation")
        yield from calculation(governing)
        if analyses_behind(governing).visible_to(user).exists():
            yield paragraph("The first appendix has the inputs and results of the analysis.")
    yield from records.open_findings(platform)
    yield from records.history(history, governing)
    yield from records.review(governing)
    yield from _versions(platform, governing, user)
    yield KeepTogether(list(_signatures()))
    yield from _appendices([governing, *rungs] if governing else [], user)


def _verdict(standing: Standing, assessment: Assessment) -> Story:
    result = assessment.result
    shown = result_context(result, assessment.policy.policy)
    lines = [
        shown["sentence"],
        "This is a guess from the register, not an assessment." if standing.provisional else "",
        "The RSR is self-declared: it was entered with no report." if standing.self_declared else "",
        f"Next step: {next_step(standing)}",
    ]
    yield blocks.callout(
        verdict_words(standing.verdict, standing.provisional),
        lines,
        verdict_tone(standing.verdict, standing.provisional),
    )
    if standing.outdated_by:
        meanwhile = "Until a new assessment answers that, the most cautious of the earlier results is shown."
        yield blocks.callout("This standing is outdated.", [f"{standing.outdated_by}. {meanwhile}"])
    if standing.awaiting_review:
        meanwhile = "Until it is accepted, it can make this standing worse but not better."
        yield blocks.callout("An assessment awaits review.", [meanwhile])
    yield facts(
        [
            ("Rests on", f"{assessment} {assessment.pk}, of {day(assessment.evidence_at)}"),
            *([] if standing.provisional else records.authorship(assessment)),
            ("Review", STATUSES[status_of(assessment)]),
            ("Notional probability of failure", f"{probability(standing.annual_pf)} a year"),
            ("Open findings", records.count_of_findings(standing.platform)),
            ("What drives it", " ".join(shown["drivers"])),
        ]
    )
    caption = "The bars span the likely range." if result["assumed"] else ""
    for category, figure in shown["charts"]:
        title = (
            f"{category or 'Reserve strength against consequences'}, with the Level {standing.level} lines"
        )
        yield blocks.chart(Chart(title, figure, caption))


def _versions(platform: Platform, assessment: Assessment | None, user: User) -> Story:
    rows = [("Platform’s record", f"Version {number(platform.version)}"), ("Software", wording.software())]
    if assessment:
        version = assessment.policy
        adopted = (
            f"adopted on {day(version.adopted_at)} by {version.adopted_by}" if version.adopted_by else ""
        )
        rows[:0] = [
            ("Policy", f"{version.policy.title}: {version}, {adopted or 'as shipped'}"),
            ("Screening method", f"Version {assessment.result.get('method_version', MISSING)}"),
        ]
    yield from blocks.section("Versions")
    yield facts([*rows, ("Report made for", wording.who(user))])


def _signatures() -> Story:
    yield blocks.heading("Signatures")
    yield paragraph("This report is not an engineer’s opinion until an engineer has checked and signed it.")
    yield blocks.signatures(["Prepared by", "Checked by", "Approved by"])


def _appendices(assessments: list[Assessment], user: User) -> Story:
    """Print the analysis behind the verdict, which comes first, then the newest work at each other level."""
    for place, assessment in enumerate(dict.fromkeys(assessments)):
        job = analyses_behind(assessment).visible_to(user).first()
        is_other = place > 0 and assessment.origin != Assessment.Origin.REGISTER
        if job or is_other:
            yield from blocks.section(f"Appendix: {assessment} {assessment.pk}, {assessment.hazard}", 300)
        if is_other:
            yield paragraph("The verdict does not rest on this assessment.")
            yield from calculation(assessment)
        if job:
            yield from analysis_in_full(job)
