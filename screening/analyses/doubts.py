"""What makes an analysis doubtful as evidence of a platform, or no evidence at all."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from django.dispatch import Signal

from fleet.inspections.damage import damage_row
from fleet.jobs.models import Job
from fleet.platforms.models import Platform
from reliability.analyses import parse_job
from reliability.schema import Refusal
from screening.analyses.kinds import Evidence, Kind
from screening.assessments.reviews.doubts import MOST_RSR

Row = Mapping[str, Any]
MOST_FROM_A_TABLE = 6
"""A load in kN over one in kip gives 4.4 times the true RSR, which the gate's own limit would let by."""
_NOT_ITS_OWN = ("name", "policy", "hazard")

weighing_analysis = Signal()
"""Sent with `platform` and the analysis's `inputs`. A receiver returns a doubt about it, or nothing."""


def require_own_figures(job: Job, kind: Kind, platform: Platform) -> None:
    """Raise `Refusal` for a real platform's job that holds the shipped example's figures."""
    if platform.is_example or job.payload.get("findings_read") or not kind.example:
        return
    given = job.payload["job"] | job.payload.get("entered", {})
    if _alike(*(parse_job(each).model_dump(mode="json") for each in (given, kind.example))):
        raise Refusal("These are the example’s figures, and say nothing of this platform. Give its own.")


def _alike(one: Any, other: Any) -> bool:
    """Whether two jobs are the same but for their names, policies, hazards and a form's rounding."""
    if isinstance(one, dict) and isinstance(other, dict):
        return all(_alike(value, other.get(name)) for name, value in one.items() if name not in _NOT_ITS_OWN)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_alike, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-3)
    return bool(one == other)


def doubts_about(job: Job, kind: Kind, evidence: Evidence, platform: Platform) -> Iterator[str]:
    """The doubts that the gate cannot find for itself, since they lie in the job's inputs."""
    inputs = job.payload["job"]
    if (
        job.kind in ("pushover", "unity_checks")
        and MOST_FROM_A_TABLE < (evidence.rsr or 0) <= MOST_RSR["storm"]
    ):
        yield "Few jackets are this strong. Check that the table and reference load are in the units stated."
    if "damage" in kind.analysis.job_type.model_fields and not job.payload.get("findings_read"):
        yield from _findings_left_out(inputs.get("damage") or [], platform)
    yield from (doubt for _, doubt in weighing_analysis.send(Job, platform=platform, inputs=inputs) if doubt)


def _findings_left_out(listed: list[Row], platform: Platform) -> Iterator[str]:
    unused = list(listed)
    for finding in platform.findings.open():
        if not (found := damage_row(finding)):
            continue
        if row := next((row for row in unused if _covers(row, found)), None):
            unused.remove(row)
        else:
            yield (
                f"Its model leaves out finding {finding.pk} ({finding}), which is open. "
                "Assess the platform’s jacket model, which reads its findings."
            )
            return


def _covers(row: Row, found: Row) -> bool:
    """Whether a job's row of damage is of the kind that was found, and no smaller."""
    sizes = ((row.get(name), found[name]) for name in ("size_mm", "share"))
    no_smaller = all(given is None or seen is None or given >= seen for given, seen in sizes)
    return row["kind"] == "severed" or (row["kind"] == found["kind"] and no_smaller)
