"""A synthetic fleet of five-variable platform problems, and OpenTURNS set up to solve it at its fastest."""

import time

import numpy as np
import openturns as ot

LIMIT_STATE = "R - (c1 + c4*max(H - hd, 0)) * (H + c2*U)**c3 * E * B"
RANDOM = ["R", "H", "U", "E", "B"]
CONSTANTS = ["c1", "c2", "c3", "c4", "hd"]

ot.ResourceMap.SetAsBool("MarginalTransformationEvaluation-Simplify", False)
ot.TBB.Disable()
ot.Log.Show(ot.Log.NONE)
FUNCTION = ot.SymbolicFunction(RANDOM + CONSTANTS, [LIMIT_STATE.replace("**", "^")])


def fleet(count, **settings):
    random = np.random.default_rng(1)
    return [_platform(random) | settings for _ in range(count)]


def _platform(random):
    def law(distribution, mean, cov):
        return {"distribution": distribution, "mean": mean, "sd": cov * mean}

    wave, wave_cov = random.uniform(7, 12), random.uniform(0.15, 0.25)
    c1, c2, c3 = random.uniform(10, 50), random.uniform(1, 4), random.uniform(1.7, 2.3)
    hundred_year = wave * (1 + 3.14 * wave_cov)
    capacity = random.uniform(1, 3) * c1 * (hundred_year + c2) ** c3
    variables = {
        "R": law("lognormal", capacity, random.uniform(0.15, 0.3)),
        "H": law("gumbel", wave, wave_cov),
        "U": law("lognormal", 1.0, 0.15),
        "E": law("lognormal", 1.0, 0.2),
        "B": law("normal", 1.0, 0.1),
        "c1": c1,
        "c2": c2,
        "c3": c3,
        "c4": c1 * random.uniform(0.05, 1),
        "hd": hundred_year * random.uniform(1, 1.5),
    }
    return {"kind": "limit_state", "limit_state": LIMIT_STATE, "variables": variables}


def peer_marginal(variable):
    if variable["distribution"] == "uniform":
        return ot.Uniform(variable["lower"], variable["upper"])
    mean, sd = variable["mean"], variable["sd"]
    match variable["distribution"]:
        case "lognormal":
            return ot.LogNormalMuSigma(mean, sd).getDistribution()
        case "gumbel":
            return ot.GumbelMuSigma(mean, sd).getDistribution()
        case "exponential":
            return ot.Exponential(1 / sd, mean - sd)
    return ot.Normal(mean, sd)


def peer_form(function, marginals):
    """The event and its FORM result, which is None where OpenTURNS gives up."""
    joint = ot.JointDistribution(marginals)
    event = ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(joint)), ot.Less(), 0)
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    algorithm = ot.FORM(solver, event)
    try:
        algorithm.run()
    except (RuntimeError, TypeError):
        return event, None
    return event, algorithm.getResult()


def peer_platform(job):
    variables = job["variables"]
    function = ot.ParametricFunction(FUNCTION, list(range(5, 10)), [variables[name] for name in CONSTANTS])
    return peer_form(function, [peer_marginal(variables[name]) for name in RANDOM])


def timed(work, repeats=1):
    """The result, and the least CPU time in seconds."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return result, min(seconds)


def verdict(name, ratio, target):
    print(f"{name}: {ratio:.1f} times OpenTURNS {ot.__version__} (target {target})")
    return ratio >= target
