"""The report's platforms, and short ways to run them."""

from reliability.analyses import compute
from reliability.calibration.prior import FACTORS
from tests.cases import load_cases

JOBS = {case["name"]: case["job"] for case in load_cases("calibration")}
LILI = JOBS["Lili"]["observations"]
ANDREW = JOBS["Andrew, the seven platforms with complete data"]["observations"]
OUTCOMES = ("survival", "damage_1", "damage_2", "failure_1", "failure_2")
SS269A = LILI[2]


def calibrate(observations, **settings):
    return compute({"kind": "calibration", "observations": observations, **settings})


def scaled(observation, factor, **changes):
    return (
        observation
        | {"capacity_kip": {k: v * factor for k, v in observation["capacity_kip"].items()}}
        | changes
    )


def each(biases, moment="mean"):
    return [biases[factor][moment] for factor in FACTORS]
