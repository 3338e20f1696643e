"""Update the loss model's constants by a site's own record, as a job, and adopt the result."""

import base64
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np
from django.db import transaction

from fleet.accounts.access import require_regulator
from fleet.accounts.models import User
from fleet.jobs.models import Job, Status
from fleet.jobs.queue import enqueue
from fleet.jobs.registry import Handler
from fleet.platforms.models import Platform
from reliability.risk.calibration import Calibration
from reliability.risk.evidence import Evidence, Fate, updated
from reliability.risk.storm import StormWaves, storm_losses
from reliability.risk.structures import Structures
from reliability.risk.yearly import annual_chances
from reliability.schema import Progress, Refusal
from screening.calibration.loss_record import LossRecord, digest_of, loss_records
from screening.risk import shipped
from screening.risk.adopting import adopt_calibration
from screening.risk.in_force import basis_in_force, calibration_in_force
from screening.risk.loading import load_platforms, stood_on
from screening.storms.exposure_inputs import StormPolicies
from screening.storms.footprints import find_waves, fleet_areas, model_missing
from screening.storms.lines import meet
from toolkit.batching import batches


class Update(NamedTuple):
    """The newest job that updates the constants, and what may be done with it."""

    job: Job
    in_force: bool = False
    why_not: str = ""
    """Why its result cannot be adopted."""


def start_update(user: User) -> Job:
    """Queue the job that works out the constants from the site's record, unless it is waiting already."""
    require_regulator(user)
    if not loss_records():
        raise Refusal(
            "There is no evidence yet. Import a list or count of losses, or follow a storm's surveys."
        )
    waiting = Job.objects.filter(handler=UPDATE.name).unfinished().first()
    return waiting or enqueue(UPDATE, {}, user, title="Update the chance of loss", kind="loss_calibration")


def latest_update(records: list[LossRecord]) -> Update | None:
    """The newest update, judged against today's `records`."""
    if not (job := Job.objects.filter(handler=UPDATE.name).first()):
        return None
    if job.status != Status.DONE:
        return Update(job, why_not="It has not finished.")
    result, in_force = job.result, job.result["version"] == calibration_in_force().version
    if result["evidence"] != digest_of(records):
        return Update(job, in_force, "The evidence has changed since. Work it out again.")
    if in_force:
        return Update(job, True, "These constants are in force.")
    if result["basis"] != basis_in_force():
        return Update(
            job, False, "The constants or catalogues in force have changed since. Work it out again."
        )
    return Update(job)


@transaction.atomic
def adopt_update(user: User, job_id: int | str) -> None:
    """Put the result of this job in force, if it is the newest and its evidence still stands."""
    require_regulator(user)
    if not (update := latest_update(loss_records())) or str(update.job.pk) != str(job_id):
        raise Refusal("That is not the newest update. Look again.", "id")
    if update.why_not:
        raise Refusal(update.why_not, "id")
    result = update.job.result
    note = " ".join(f"{each['title']}: {each['use']}" for each in result["storms"])
    adopt_calibration(user, Calibration.from_bytes(base64.b64decode(result["calibration"])), note)


def _compute(job: Job, progress: Progress) -> dict[str, Any]:
    records, basis, before = loss_records(), basis_in_force(), calibration_in_force()
    evidence = []
    for done, record in enumerate(records):
        progress(0.8 * done / len(records), f"The platforms in {record.storm}")
        evidence.append(_evidence(record))
    progress(0.8, "Updating the constants")
    fitted, notes = updated(shipped.shipped_calibration(), evidence)
    after = Calibration.from_bytes(data := fitted.to_bytes())
    both = {"before": before, "after": after}
    storms = [
        {
            "id": record.storm.pk,
            "title": str(record.storm),
            "platforms": len(each.structures),
            "use": (use := note.partition(": ")[2])[:1].upper() + use[1:],
        }
        | {name: storm_losses(*each[1:3], one.constants).destroyed._asdict() for name, one in both.items()}
        for record, each, note in zip(records, evidence, notes, strict=True)
    ]
    constants = [
        {"title": old.title, "before": old._asdict(), "after": new._asdict()}
        for old, new in zip(before.summary(), after.summary(), strict=True)
    ]
    return {
        "evidence": digest_of(records),
        "basis": basis,
        "version": after.version,
        "calibration": base64.b64encode(data).decode(),
        "storms": storms,
        "constants": constants,
        "losses_a_year": _losses_a_year(both),
    }


def _evidence(record: LossRecord) -> Evidence:
    """The storm's platforms as they were on its eve, so that its own damage does not explain its losses."""
    storm, count = record.storm, record.count
    eve, policies = storm.start.date() - timedelta(days=1), StormPolicies()
    stood = stood_on(Platform.objects.real(), eve).order_by("pk")
    waves = model_missing(storm, find_waves(storm, fleet_areas(stood)))
    ids, structures, met = [], [], []
    for batch in batches(stood):
        loaded = load_platforms(batch, eve)
        ids += [platform.pk for platform in batch]
        structures.append(loaded.with_history(storm.start.date()))
        met.append(meet(storm, loaded, waves, policies)[1])
    if not ids or (count and (count.destroyed or 0) + (count.damaged or 0) > len(ids)):
        raise Refusal(
            f"Only {len(ids):,} platforms on the register stood in {storm}, too few for its losses. "
            "Import those since removed, or delete its count."
        )
    sample = record.sample
    return Evidence(
        storm.code,
        Structures.joined(structures),
        StormWaves(*map(np.concatenate, zip(*met, strict=True))),
        fates=np.array([sample.get(id, Fate.UNKNOWN) for id in ids]),
        destroyed=count.destroyed if count else None,
        damaged=count.damaged if count else None,
        listed=np.isin(ids, list(record.destroyed)),
        whole=bool(count and count.whole),
    )


def _losses_a_year(calibrations: dict[str, Calibration]) -> dict[str, float]:
    sums = dict.fromkeys(calibrations, 0.0)
    for batch in batches(stood_on(Platform.objects.real(), None)):
        for _, _, risks in load_platforms(batch).risks():
            for name, each in calibrations.items():
                sums[name] += float(
                    np.nansum(annual_chances(risks.structures, risks.hazards, each.constants))
                )
    return sums


UPDATE = Handler("loss-calibration", _compute)
