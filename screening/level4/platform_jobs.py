"""Send one platform to Level 4, on its own capacities or on the RSR of its standing."""

from typing import Any

from fleet.accounts.models import User
from fleet.jobs.models import Job, JobQuerySet
from fleet.platforms.models import Platform
from reliability.analyses import parse_job
from reliability.schema import Refusal
from reliability.screening.policy import Policy
from screening.analyses.jobs import ANALYSIS, send_analysis
from screening.assessments.models import Standing
from screening.assessments.scope import require_scope
from screening.assessments.standing_inputs import Judged
from screening.policies.catalogue import policy_for
from screening.risk.catalogue_waves import FROM_CATALOGUE, catalogue_hazard
from screening.sites.platform_site import wave_hazard_of

KIND = "platform_reliability"
Inputs = dict[str, Any]
"""The fields of a `platform_reliability` job that a person gives."""
INPUTS = ("platform", "earthquake_pf", "earthquake_pf_type_1", "operating_pf")
NO_RSR = "It has no RSR yet. Assess it at Level 1, or give its capacities."
_BIASED_MODES = {"jacket": "jacket", "lateral": "foundation_lateral", "axial": "foundation_axial"}


def level4_jobs() -> JobQuerySet:
    """Every analysis of the kind `platform_reliability`. Not scoped."""
    return Job.objects.filter(handler=ANALYSIS.name, kind=KIND)


def inputs_of(job: Job) -> Inputs:
    """A job's inputs as they were entered, before any of the policy's bias factors."""
    entered = job.payload.get("entered") or job.payload["job"]
    return {name: entered[name] for name in INPUTS if name in entered}


def last_with_capacities(platform: Platform) -> Job | None:
    """The platform's latest Level 4 job that gave capacities, and not an RSR alone."""
    sent = level4_jobs().filter(platform=platform).defer("result")
    return next((job for job in sent.iterator(20) if job.payload["job"].get("platform")), None)


def job_on_capacities(inputs: Inputs, policy: Policy, *, use_bias: bool) -> dict[str, Any]:
    """A checked job from the inputs. With `use_bias`, the policy's bias factors replace their own."""
    job = {"kind": KIND, **inputs, "policy": policy}
    parse_job(job)
    if not use_bias:
        return job
    if not policy.bias:
        raise Refusal("The policy has adopted no bias factors.", "use_policy_bias")
    model = dict(inputs["platform"])
    for mode, name in _BIASED_MODES.items():
        if model.get(mode):
            factor = getattr(policy.bias, name)
            model[mode] = model[mode] | {"bias_mean": factor.mean, "bias_cov": factor.cov}
    return job | {"platform": model}


def job_on_rsr(source: Judged | Standing, policy: Policy) -> dict[str, Any]:
    """A job whose model is built from an RSR and the policy alone."""
    return {"kind": KIND, "rsr": source.rsr, "policy": policy}


def send_capacities(
    platform: Platform, user: User, inputs: Inputs, *, use_bias: bool = False, **kept: Any
) -> Job:
    """Queue Level 4 on a platform's own capacities, under its storm policy. `kept` joins the job's payload.

    The waves are its site's, or else those given, or else the storm catalogue's.
    """
    require_scope(platform)
    if not inputs.get("platform"):
        raise Refusal("is required", "platform")
    inputs, version = _with_site_waves(platform, inputs), policy_for(platform.region, "storm")
    model = inputs["platform"]
    if isinstance(model, dict) and "hazard" not in model and (waves := catalogue_hazard(platform)):
        inputs = inputs | {"platform": model | {"hazard": waves.model_dump(mode="json")}}
        kept |= {"notes": [FROM_CATALOGUE], "catalogue_waves": True}
    job = job_on_capacities(inputs, version.policy, use_bias=use_bias) | {"policy": version.document}
    return send_analysis(job, user, platform, **kept, **({"entered": inputs} if use_bias else {}))


def send_rsr(platform: Platform, user: User) -> Job:
    """Queue Level 4 on the RSR of a platform's standing, under the policy that judged it."""
    require_scope(platform)
    if not (standing := Standing.objects.filter(platform=platform).select_related("policy").first()):
        raise Refusal(NO_RSR)
    job = job_on_rsr(standing, standing.policy.policy) | {"policy": standing.policy.document}
    return send_analysis(job, user, platform, source=standing.assessment_id)


def _with_site_waves(platform: Platform, inputs: Inputs) -> Inputs:
    if not isinstance(model := inputs["platform"], dict) or not (hazard := wave_hazard_of(platform)):
        return inputs
    waves = hazard.model_dump(mode="json")
    if model.get("hazard", waves) != waves:
        raise Refusal("comes from the platform's site, so leave it out", "platform.hazard")
    return inputs | {"platform": model | {"hazard": waves}}
