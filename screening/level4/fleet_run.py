"""A fleet run: each platform's probability of failure over all its hazards, from the evidence that governs.

It brings no new evidence, so it records no assessment, and cannot clear an outdated mark.
"""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum

from fleet.accounts.models import User, console_user
from fleet.jobs.models import Job
from fleet.jobs.queue import enqueue
from fleet.jobs.registry import Handler
from fleet.platforms.models import Platform
from reliability.analyses import compute
from reliability.schema import Progress, Refusal
from reliability.screening.acceptance import beta_of
from screening.analyses.conclusions import pf_range
from screening.analyses.jobs import FLEET_RUN_HANDLER
from screening.analyses.models import FleetEntry
from screening.assessments.governing import rule
from screening.assessments.models import Hazard, Standing, Verdict
from screening.assessments.scope import reason_for_no_score
from screening.assessments.standing_inputs import Judged, StandingInputs, load_standing_inputs
from screening.level4 import platform_jobs as level4
from screening.policies.models import PolicyVersion
from screening.register.filters import chosen_platforms

log = logging.getLogger(__name__)
PART_SIZE = 500
LEVEL_4_WEIGHT = 25
"""A platform that may have capacities of its own takes this much of a part, and one with an RSR takes 1."""


def send_fleet(user: User, filters: Mapping[str, Any], *, use_bias: bool = False) -> Job:
    """Queue a run, in parts, over the platforms that the filters pick. Raises `Refusal` if there are none."""
    levels = list(chosen_platforms(user, filters).order_by("pk").values_list("pk", "shown__level"))
    if not levels:
        raise Refusal("No standing platform matches these filters.")
    parts = [{"platforms": ids, "use_policy_bias": use_bias} for ids in _split(levels)]
    payload = {"filters": dict(filters), "use_policy_bias": use_bias}
    title = f"Level 4 for {len(levels):,} platform{'s' * (len(levels) > 1)}"
    return enqueue(
        FLEET_RUN, payload, user, title=title, kind="fleet_run", parts=parts, part_handler=FLEET_PART
    )


def _split(levels: list[tuple[int, int | None]]) -> Iterator[list[int]]:
    ids, weight = [], 0
    for pk, level in levels:
        ids.append(pk)
        weight += LEVEL_4_WEIGHT if level == 4 else 1
        if weight >= PART_SIZE:
            yield ids
            ids, weight = [], 0
    if ids:
        yield ids


def summary_of(entries: QuerySet[FleetEntry]) -> dict[str, Any]:
    """The totals of a run's entries: counts of each sort and verdict, and the failures expected a year."""
    solved = Q(problem="")
    return entries.aggregate(
        platforms=Count("pk"),
        solved=Count("pk", filter=solved),
        on_capacities=Count("pk", filter=solved & Q(from_rsr=False)),
        provisionally=Count("pk", filter=Q(provisional=True)),
        expected_failures_per_year=Sum("annual_pf", default=0.0),
        **{verdict: Count("pk", filter=Q(verdict=verdict)) for verdict in Verdict.values},
    )


@dataclass(frozen=True)
class _Sources:
    """What one part's platforms rest on, fetched in a few queries."""

    standings: dict[int, Standing]
    inputs: Mapping[int, StandingInputs]
    versions: dict[int, PolicyVersion]
    analyses: dict[tuple[int | None, datetime], Job]
    """By platform and time of sending, which an assessment keeps even when a later policy judges it again."""

    @classmethod
    def of(cls, ids: list[int]) -> "_Sources":
        recorded = level4.level4_jobs().filter(platform__in=ids, conclusion__recorded=True).defer("result")
        analyses = {(job.platform_id, job.created_at): job for job in recorded}
        standings, inputs = Standing.objects.in_bulk(ids), load_standing_inputs(ids)
        return cls(standings, inputs, PolicyVersion.objects.in_bulk(), analyses)

    def governing(self, standing: Standing) -> dict[str, Judged]:
        """For each hazard that the platform is judged against, the assessment that governs."""
        known = self.inputs[standing.pk]
        rulings = (
            rule([a for a in known.assessments if a.hazard == each], known.triggers) for each in Hazard
        )
        chief = [each for each in known.assessments if each.pk == standing.assessment_id]
        return {each.hazard: each for each in (*(ruling.assessment for ruling in rulings if ruling), *chief)}


def _compute_part(part: Job, progress: Progress) -> list[FleetEntry]:
    ids = part.payload["platforms"]
    platforms = list(Platform.objects.visible_to(part.author or console_user()).filter(pk__in=ids))
    sources, entries = _Sources.of(ids), []
    for done, platform in enumerate(platforms):
        progress(done / len(platforms), platform.label)
        try:
            figures = _figures(platform, sources, part.payload["use_policy_bias"])
        except Refusal as refusal:
            figures = {"problem": str(refusal)}
        except Exception:
            log.exception("Platform %s failed in fleet run %s", platform.pk, part.whole_id)
            figures = {"problem": "Mudline met a fault of its own. The worker’s log has the details."}
        entries.append(FleetEntry(run_id=part.whole_id, platform=platform, **figures))
    return entries


def _figures(platform: Platform, sources: _Sources, use_bias: bool) -> dict[str, Any]:
    """The figures of the hazard that governs, but with the probabilities of all its hazards added up."""
    if not (standing := sources.standings.get(platform.pk)):
        raise Refusal(reason_for_no_score(platform) or level4.NO_RSR)
    if standing.destroyed:
        raise Refusal("It is already destroyed.")
    parts = {name: _solved(each, sources, use_bias) for name, each in sources.governing(standing).items()}
    chief = parts[standing.hazard]
    by_hazard = {f"{name}_pf": part["annual_pf"] for name, part in parts.items()}
    if "earthquake" in parts and "storm" in parts:
        # A storm's analysis may have been given a figure for earthquakes, which must not count twice.
        by_hazard["storm_pf"] = max(by_hazard["storm_pf"] - parts["storm"]["earthquake_pf"], 0)
        by_hazard["earthquake_pf"] = max(by_hazard["earthquake_pf"], parts["storm"]["earthquake_pf"])
    total, ranged = sum(by_hazard.values()), [part for part in parts.values() if part["range"]]
    low, high = (min(total + sum(p["range"][end] - p["annual_pf"] for p in ranged), 1) for end in (0, 1))
    return {
        **{name: chief[name] for name in ("from_rsr", "rsr", "verdict")},
        **{name: getattr(standing, name) for name in ("cf", "hazard", "level", "provisional", "outdated_by")},
        **by_hazard,
        "annual_pf": min(total, 1),
        "annual_pf_low": low if ranged else None,
        "annual_pf_high": high if ranged else None,
        "beta": beta_of(min(max(total, 1e-300), 1 - 1e-9)) if len(parts) > 1 else chief["beta"],
        "warnings": [warning for part in parts.values() for warning in part["warnings"]],
    }


def _solved(judged: Judged, sources: _Sources, use_bias: bool) -> dict[str, Any]:
    """One hazard's figures: from the capacities behind its assessment, or else from its RSR."""
    policy = sources.versions[judged.policy_id].policy
    found = {"rsr": judged.rsr, "verdict": judged.verdict, "warnings": [], "earthquake_pf": 0}
    if analysis := sources.analyses.get((judged.platform_id, judged.evidence_at)):
        inputs = level4.inputs_of(analysis) if use_bias and policy.bias else analysis.payload["job"]
        result = compute(level4.job_on_capacities(inputs, policy, use_bias=use_bias and bool(policy.bias)))
        found = {
            "rsr": result["equivalent_rsr"],
            "verdict": policy.required(judged.cf, judged.level).verdict(result["equivalent_rsr"]),
            "warnings": result["warnings"],
            "earthquake_pf": inputs.get("earthquake_pf") or 0,
        }
    else:
        result = compute(level4.job_on_rsr(judged, policy))
    if not result["converged"]:
        raise Refusal("The analysis did not converge.")
    solved = {name: result[name] for name in ("annual_pf", "beta", "from_rsr")}
    return found | solved | {"range": pf_range(judged, policy)}


def _record_part(part: Job, entries: list[FleetEntry]) -> None:
    remaining = set(Platform.objects.filter(pk__in=part.payload["platforms"]).values_list("pk", flat=True))
    FleetEntry.objects.bulk_create(entry for entry in entries if entry.platform_id in remaining)


FLEET_PART = Handler("fleet-run-part", _compute_part, _record_part)
# Its totals are not stored: they are counted for each reader, over the platforms that the reader may see.
FLEET_RUN = Handler(FLEET_RUN_HANDLER, lambda run, progress: None, page="fleet-run-result")
