import json
import math
from pathlib import Path

import pytest
from scipy.stats import norm

from reliability.analyses import compute
from reliability.schema import Refusal

pytestmark = pytest.mark.filterwarnings("error")
EXAMPLES = Path(__file__).parents[3] / "examples" / "jobs"


def example(kind):
    return json.loads((EXAMPLES / f"{kind}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("kind", ["limit_state", "annual_failure", "platform_reliability", "shear_fit"])
def test_example_runs_cleanly(kind):
    result = compute(example(kind))
    assert result["converged"] and not result["warnings"]


def test_fayazis_tables_9_and_10():
    result = compute(example("rsr_curve"))
    jacket, yielding, length, deck = result["modes"]
    assert [jacket["fit"][x] for x in "abc"] == pytest.approx([0.3772, 1.250, 0.4092], rel=1e-3)
    assert [yielding["fit"][x] for x in "abc"] == pytest.approx([0.5025, 1.262, 0.3340], rel=1e-3)
    assert [length["fit"][x] for x in "ab"] == pytest.approx([117.7, 5.147], rel=1e-3)
    assert [x["required_rsr"] for x in (jacket, yielding, length)] == pytest.approx(
        [2.22, 2.07, 2.21], abs=0.005
    )
    assert deck["fit"] is None and jacket["annual_pf"][0] is None
    assert result["bea"]["required_rsr"] == pytest.approx(1.651, abs=1e-3)
    assert result["ersdal"]["required_rsr"] == pytest.approx((-math.log10(0.00135) - 0.0886) / 1.9976)


def test_required_rsr_of_a_lognormal_platform():
    hazard = {"law": "lognormal", "mean_m": 10, "sd_m": 2.5}
    platform = {"jacket": {"capacity_kn": 1}, "shear": {"c1": 30, "c3": 2}, "hazard": hazard}
    wave, force, capacity = (math.log1p(cov**2) for cov in (0.25, 0.2, 0.15))
    log_rsr = (
        3 * (4 * wave + force + capacity) ** 0.5 - 2 * norm.isf(0.01) * wave**0.5 + (capacity - force) / 2
    )
    result = compute({"kind": "rsr_curve", "platform": platform})
    assert result["required_rsr"] == pytest.approx(math.exp(log_rsr), rel=0.003)


def shears(heights, currents):
    return [
        {
            "wave_height_m": h,
            "current_m_s": u,
            "base_shear_kn": (20 + 3 * max(h - 16, 0)) * (h + 4 * u) ** 1.8,
        }
        for h in heights
        for u in currents
    ]


def test_shear_fit_recovers_a_known_law():
    result = compute(
        {"kind": "shear_fit", "shears": shears([8, 12, 15, 18], [0, 1]), "deck_wave_height_m": 16}
    )
    assert [result["shear"][f"c{i}"] for i in range(1, 5)] == pytest.approx([20, 4, 1.8, 3], rel=1e-5)


def test_shear_fit_says_what_the_table_cannot_show():
    result = compute({"kind": "shear_fit", "shears": shears([8, 12, 15], [1])})
    assert ["C2 is 0" in result["warnings"][0], "C4 is 0" in result["warnings"][1]] == [True, True]
    with pytest.raises(Refusal, match="two wave heights"):
        compute({"kind": "shear_fit", "shears": shears([8], [0, 1])})
