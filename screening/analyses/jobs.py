"""An analysis as a background job. Its payload's `job`, and its result, are those of `mudline compute`."""

from datetime import datetime
from typing import Any

from fleet.accounts.models import User, console_user
from fleet.inspections.models import Finding
from fleet.jobs.models import Job, JobQuerySet
from fleet.jobs.queue import enqueue
from fleet.jobs.registry import Handler
from fleet.platforms.models import Platform
from reliability.analyses import analysis_of, compute, compute_many, parse_job
from reliability.schema import Progress, Refusal
from screening.analyses.doubts import doubts_about, require_own_figures
from screening.analyses.kinds import Evidence, kinds
from screening.analyses.models import Conclusion
from screening.assessments.models import Assessment
from screening.assessments.outdating import trigger_since
from screening.assessments.recording import CONSEQUENCE_INPUTS, last_consequences, record_analysis

MAX_BATCH = 10_000
BATCH = "batch"
FLEET_RUN_HANDLER = "fleet-run"
"""The jobs that a `FleetEntry` belongs to. They are listed among the analyses."""


def analyses_visible_to(user: User) -> JobQuerySet:
    return Job.objects.visible_to(user).filter(handler=ANALYSIS.name)


def analyses_behind(assessment: Assessment) -> JobQuerySet:
    """The analysis that an assessment came from, as a query of one job or none.

    A new policy replaces an assessment by a copy, so the analysis is found by what the copy keeps.
    """
    if assessment.origin != Assessment.Origin.ANALYSIS:
        return Job.objects.none()
    return Job.objects.filter(assessment.same_work("conclusion__assessment"), conclusion__recorded=True)


def send_analysis(given: Any, user: User, platform: Platform | None = None, **kept: Any) -> Job:
    """Check one job, or an array of them, and queue it. `kept` is stored beside it in the payload."""
    if isinstance(given, list):
        _check_batch(given, platform)
        kind, title = BATCH, f"Batch of {len(given):,} analyses"
    else:
        analysis, name = analysis_of(given), getattr(parse_job(given), "name", None)
        kind, title = analysis.kind, f"{analysis.title}: {name}" if name else analysis.title
    return enqueue(ANALYSIS, {"job": given, **kept}, user, title=title, kind=kind, platform=platform)


def _check_batch(jobs: list[Any], platform: Platform | None) -> None:
    if platform:
        raise Refusal("can be named for one job, but not for an array", "platform")
    if len(jobs) > MAX_BATCH:
        raise Refusal(f"an array may hold at most {MAX_BATCH:,} jobs")
    for place, job in enumerate(jobs, 1):
        try:
            parse_job(job)
        except Refusal as refusal:
            raise refusal.within(f"job {place}") from None


def _compute(job: Job, progress: Progress) -> Any:
    given = job.payload["job"]
    return compute_many(given, progress) if isinstance(given, list) else compute(given, progress)


def _record(job: Job, result: Any) -> Any:
    if job.platform and kinds()[job.kind].evidence:
        try:
            Conclusion.objects.create(job=job, recorded=True, assessment=_assess(job, result))
        except Refusal as refusal:
            source = Assessment.objects.filter(platform=job.platform, pk=job.payload.get("source")).first()
            note = " ".join(problem.message for problem in refusal.problems)
            Conclusion.objects.create(job=job, recorded=False, assessment=source, note=note)
    return result


def _assess(job: Job, result: dict[str, Any]) -> Assessment:
    kind, author = kinds()[job.kind], job.author or console_user()
    assert kind.evidence
    if result.get("converged") is False:
        raise Refusal("The analysis did not converge.")
    evidence = kind.evidence(*kind.read(result, job.payload["job"]))
    platform = Platform.objects.visible_to(author).filter(pk=job.platform_id or 0).first()
    if not (platform and author.can_edit):
        raise Refusal("Its author may no longer assess this platform.")
    if evidence.intact and not job.payload.get("findings_read"):
        _require_no_damage(platform)
    require_own_figures(job, kind, platform)
    if same := _already_on_record(job, evidence, platform):
        return same
    return record_analysis(
        platform,
        author,
        level=evidence.level,
        rsr=evidence.rsr,
        annual_pf=evidence.annual_pf,
        hazard=evidence.hazard,
        # Dated from the sending, so that damage found while the job waited still outdates it.
        evidence_at=job.created_at,
        seen_at=datetime.fromisoformat(seen) if (seen := job.payload.get("seen_at")) else job.created_at,
        review=job.payload.get("review", Assessment.Review.ACCEPTED),
        doubts=list(doubts_about(job, kind, evidence, platform)),
        note=f"From analysis {job.pk}, “{job.title}”.",
    )


def _already_on_record(job: Job, evidence: Evidence, platform: Platform) -> Assessment | None:
    """The assessment in effect that this very job gave before, if nothing has changed since."""
    same_level = platform.assessments.filter(level=evidence.level, hazard=evidence.hazard, replacement=None)
    last = same_level.filter(review__in=Assessment.COUNTED, provisional=False).order_by("evidence_at").last()
    if not last or last.review != Assessment.Review.ACCEPTED or trigger_since(last):
        return None
    earlier = analyses_behind(last).defer("result").first()
    consequences = {name: last.inputs[name] for name in CONSEQUENCE_INPUTS if name in last.inputs}
    # A corrected method can give the same job another result.
    figure, stored = (
        (evidence.annual_pf, last.annual_pf) if evidence.rsr is None else (evidence.rsr, last.rsr)
    )
    unchanged = earlier and earlier.payload["job"] == job.payload["job"] and figure == stored
    return last if unchanged and consequences == last_consequences(platform, evidence.hazard) else None


def _require_no_damage(platform: Platform) -> None:
    if finding := Finding.objects.open().significant().filter(platform=platform).first():
        raise Refusal(
            f"The job lists no damage, but finding {finding.pk} ({finding}) is significant and still open. "
            "List the damage, or assess the platform's jacket model, which reads its findings."
        )


ANALYSIS = Handler("analysis", _compute, _record, page="analysis")
