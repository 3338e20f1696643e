"""The background job that models a storm's waves, which its page starts when they are missing."""

from dataclasses import astuple

from fleet.jobs import queue
from fleet.jobs.models import STOPPED, Job
from fleet.jobs.registry import Handler, register
from fleet.storms.models import Storm
from reliability.schema import Progress, Refusal
from reliability.waves.area import Area
from screening.storms.footprints import Waves, find_waves, model_missing, store


def _compute(job: Job, progress: Progress) -> tuple[Storm, Waves]:
    if not (storm := Storm.objects.filter(pk=job.payload["storm"]).first()):
        raise Refusal("The storm has been deleted.")
    found = find_waves(storm, [Area(*edges) for edges in job.payload["areas"]])
    missing = Waves(tuple(patch for patch in found.patches if patch.to_model))
    waves = model_missing(storm, missing, progress=progress)
    if problem := next((patch.problem for patch in waves.patches if patch.problem), ""):
        raise Refusal(problem)
    return storm, waves


def _record(job: Job, computed: tuple[Storm, Waves]) -> dict[str, int]:
    storm, waves = computed
    store(storm, waves.patches)
    return {"storm": storm.pk, "footprints": len(waves.footprints)}


WAVES = register(Handler("storm-waves", _compute, _record))


def kind_of(storm: Storm) -> str:
    """How the kind of each job for this storm's waves starts."""
    return f"waves-{storm.pk}-"


def job_for(storm: Storm, waves: Waves) -> Job | None:
    """The job that is modelling these waves, started now if need be.

    None if no worker can take it, or one has already failed: the caller then models them itself.
    """
    kind = kind_of(storm) + waves.version
    last = Job.objects.filter(handler=WAVES.name, kind=kind).brief().first()
    if queue.obstacle() or (last and last.status in STOPPED):
        return None
    if last and not last.is_finished:
        return last
    payload = {"storm": storm.pk, "areas": [astuple(each.area) for each in waves.patches if each.to_model]}
    return queue.enqueue(WAVES, payload, None, title=f"Waves of {storm}", kind=kind)
