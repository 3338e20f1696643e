"""Level 4: the RSR from a pushover's load–displacement curve.

`sway` is the deck's displacement in metres, and `load` the base shear in kN, each of shape (steps,).
"""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliability.jacket.assessment import PLAUSIBLE_RSR, reserve_strength_ratio
from reliability.jacket.constants import METHOD_VERSION, Array
from reliability.jacket.model import Force, LoadingFactor
from reliability.jacket.pushover_cases import Steps, lateral_cases
from reliability.schema import Label, Model, Number, Progress, Refusal, about, no_progress

ELASTIC_SHARE = 0.3
SOFTENING = 0.05
COLLAPSE_SHARE = 0.8
MISMATCH = 0.02

Signed = Annotated[Number, Field(ge=-1e8, le=1e8)]


class Point(Model):
    displacement_m: Annotated[Number, Field(ge=-100, le=100), about("Deck displacement", "m")]
    load_kn: Annotated[Signed | None, about("Base shear", "kN")] = None
    load_factor: Annotated[Signed | None, about("Or load factor", "", "On the reference load.")] = None
    case: Annotated[
        Label | None, about("Load case", "", "If there are several. Empty: as the row above.")
    ] = None

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if self.load_kn is None and self.load_factor is None:
            raise Refusal("give a base shear or a load factor", "load_kn")
        return self


class Job(Model):
    """Reads first failure, peak and ductility from a pushover curve, and gives the Level 4 RSR."""

    kind: Literal["pushover"] = "pushover"
    reference_load_kn: Annotated[Force, about("Reference base shear", "kN")]
    curve: Annotated[
        list[Point], Field(min_length=3, max_length=50_000), about("Curve", "", "In the order of the steps.")
    ]
    fv: LoadingFactor = 1.0


class Case(Model):
    name: str
    rsr: float
    peak_kn: float
    peak_displacement_m: float
    displacement_m: list[float]
    load_kn: list[float]


class Result(Model):
    """That of the weakest load case. Each curve is turned, if need be, so that the push is positive."""

    kind: Literal["pushover"] = "pushover"
    method_version: str = METHOD_VERSION
    rsr: float
    reference_load_kn: float
    fv: float
    peak_kn: float
    peak_displacement_m: float
    first_failure_kn: float
    first_failure_displacement_m: float
    robustness: float
    """Peak over first failure: the R4 that this curve shows."""
    stiffness_kn_m: float
    yield_displacement_m: float
    ultimate_displacement_m: float
    ductility: float
    collapsed: bool
    """False where the curve ends before the load falls away, so that the ductility is at least this."""
    displacement_m: list[float]
    load_kn: list[float]
    warnings: list[str]
    cases: list[Case] = []
    """Every lateral load case, weakest first; empty for a curve with only one."""


def run(job: Job, progress: Progress = no_progress) -> Result:
    """Read first failure, the peak and the ductility from the weakest case, and give the RSR at its peak."""
    steps = Steps(
        np.array([point.displacement_m for point in job.curve]),
        np.array(
            [
                (p.load_factor or 0) * job.reference_load_kn if p.load_kn is None else p.load_kn
                for p in job.curve
            ]
        ),
        np.array([point.load_factor if point.load_kn is None else None for point in job.curve], dtype=float),
    )
    lateral, notes = lateral_cases(steps, [point.case for point in job.curve])
    results = {name: _result(job, steps, rows) for name, rows in lateral.items()}
    weakest, *_ = names = sorted(results, key=lambda name: results[name].rsr)
    cases = []
    if len(names) > 1:
        shared = set(Case.model_fields) - {"name"}
        cases = [Case(name=name, **results[name].model_dump(include=shared)) for name in names]
        notes.append(
            f"The table holds {len(names)} load cases, and the weakest, “{weakest}”, gives the RSR. "
            "All are measured against the one reference load."
        )
    return results[weakest].model_copy(update={"cases": cases, "warnings": notes + results[weakest].warnings})


def _result(job: Job, steps: Steps, rows: list[int]) -> Result:
    """The result of one case, which is these rows of the curve."""
    sway, load = _turned(
        steps.sway[rows], steps.load[rows], "curve" if len(rows) == len(job.curve) else f"curve.{rows[0]}"
    )
    peak = int(load.argmax())
    origin, stiffness = _elastic_line(sway, load, rows)
    first = _first_failure(sway[: peak + 1] - origin, load[: peak + 1], stiffness)
    ultimate, collapsed = _ultimate(sway[peak:], load[peak:])
    rsr = reserve_strength_ratio(load[peak], job.fv, job.reference_load_kn)
    found = {
        "The curve is still rising at its end, so the true peak may be higher.": peak == len(load) - 1,
        "The curve ends before the load falls to 80% of its peak, so the ductility is at least that shown.": (
            not collapsed
        ),
        "The load falls below 80% of an earlier peak before it reaches the highest one, which gives the RSR. "
        "If the jacket would not survive that fall, end the curve there.": _falls_on_the_way(
            load[: peak + 1]
        ),
        "The base shears are not the load factors times the reference load. The shears are used: "
        "check the reference load.": _columns_disagree(job, rows),
        f"An RSR of {rsr:.3g} is unlikely. Check that the curve and the reference load share a unit.": (
            not PLAUSIBLE_RSR[0] <= rsr <= PLAUSIBLE_RSR[1]
        ),
    }
    return Result(
        rsr=rsr,
        reference_load_kn=job.reference_load_kn,
        fv=job.fv,
        peak_kn=load[peak],
        peak_displacement_m=sway[peak],
        first_failure_kn=load[first],
        first_failure_displacement_m=sway[first],
        robustness=load[peak] / load[first],
        stiffness_kn_m=stiffness,
        yield_displacement_m=origin + load[peak] / stiffness,
        ultimate_displacement_m=ultimate,
        ductility=(ultimate - origin) * stiffness / load[peak],
        collapsed=collapsed,
        displacement_m=sway.tolist(),
        load_kn=load.tolist(),
        warnings=[warning for warning, applies in found.items() if applies],
    )


def _turned(sway: Array, load: Array, field: str) -> tuple[Array, Array]:
    peak = np.abs(load).argmax()
    if abs(load[peak]) < 1e-6 or abs(sway[peak] - sway[0]) < 1e-9:
        raise Refusal("should rise from its first row to a peak, in load and in displacement", field)
    return sway * np.sign(sway[peak] - sway[0]), load * np.sign(load[peak])


def _falls_on_the_way(load: Array) -> bool:
    highest = np.maximum.accumulate(load)
    return bool(np.any((highest >= ELASTIC_SHARE * load[-1]) & (load < COLLAPSE_SHARE * highest)))


def _columns_disagree(job: Job, rows: list[int]) -> bool:
    points = [job.curve[row] for row in rows]
    both = [(abs(p.load_kn), abs(p.load_factor)) for p in points if p.load_kn and p.load_factor]
    shear, factor = max(both, default=(0.0, 0.0))
    return abs(shear - factor * job.reference_load_kn) > MISMATCH * shear


def _elastic_line(sway: Array, load: Array, rows: list[int]) -> tuple[float, float]:
    """Where the unloaded deck stands, which gravity may have moved, and the first stiffness."""
    upper = int(np.argmax(load >= ELASTIC_SHARE * load.max()))
    if upper == 0:
        start = (0.0, 0.0)
    else:
        # Steps under gravity alone come first, and the line starts from the last of them.
        last = upper - 1 - int(load[upper - 1 :: -1].argmin())
        start = (sway[last], load[last])
    if sway[upper] - start[0] < 1e-9:
        raise Refusal("should grow as the load rises", f"curve.{rows[upper]}.displacement_m")
    stiffness = (load[upper] - start[1]) / (sway[upper] - start[0])
    return float(start[0] - start[1] / stiffness), float(stiffness)


def _first_failure(sway: Array, load: Array, stiffness: float) -> int:
    """The last step before the load drops, or falls 5% under the elastic line."""
    loaded = np.maximum.accumulate(load) >= ELASTIC_SHARE * load[-1]
    failed = (load[1:] < load[:-1]) | (load[1:] < (1 - SOFTENING) * stiffness * sway[1:])
    steps = np.flatnonzero(loaded[:-1] & failed)
    return int(steps[0]) if steps.size else len(load) - 1


def _ultimate(sway: Array, load: Array) -> tuple[float, bool]:
    """The furthest that the deck gets before the load falls to 80% of the peak, and whether it does fall.

    The arrays start at the peak.
    """
    limit = COLLAPSE_SHARE * load[0]
    if not (fallen := np.flatnonzero(load < limit)).size:
        return float(sway.max()), False
    step = fallen[0]
    crossing = np.interp(limit, load[[step, step - 1]], sway[[step, step - 1]])
    return float(max(crossing, sway[:step].max())), True
