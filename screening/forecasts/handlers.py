"""The job that samples an advisory's storms before anyone asks for them."""

from fleet.jobs import queue
from fleet.jobs.models import Job
from fleet.jobs.registry import Handler, register
from reliability.schema import Progress, Refusal
from screening.forecasts.models import Advisory
from screening.forecasts.sampling import Sampler


def prepare(advisory: Advisory) -> Job | None:
    """The job that is sampling this advisory, queued now if need be; None where no worker could run it."""
    if queue.obstacle():
        return None
    title, kind = f"Sample the errors of {advisory}", f"advisory {advisory.pk}"
    return job_on([advisory]) or queue.enqueue(SAMPLE, advisory.pk, None, title=title, kind=kind)


def job_on(advisories: list[Advisory]) -> Job | None:
    """The oldest unfinished job on any of these advisories."""
    kinds = [f"advisory {advisory.pk}" for advisory in advisories]
    return Job.objects.unfinished().filter(handler=SAMPLE.name, kind__in=kinds).last()


def _work_out(job: Job, progress: Progress) -> tuple[Sampler, dict[str, bytes]]:
    if not (advisory := Advisory.objects.filter(pk=job.payload).first()):
        raise Refusal("The advisory has been deleted.")
    sampler = Sampler(advisory)
    return sampler, sampler.work_out(progress)


def _store(job: Job, computed: tuple[Sampler, dict[str, bytes]]) -> None:
    sampler, made = computed
    sampler.store(made)


SAMPLE = register(Handler("forecast", _work_out, _store))
