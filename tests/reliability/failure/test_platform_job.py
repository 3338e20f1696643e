import math

import numpy as np
import pytest
from scipy.stats import norm

from reliability.analyses import compute
from reliability.schema import Refusal

pytestmark = pytest.mark.filterwarnings("error")
SIMPLE = {
    "jacket": {"capacity_kn": 20_000},
    "shear": {"c1": 30, "c3": 2},
    "hazard": {"law": "lognormal", "mean_m": 10, "sd_m": 2.5},
}


def run(platform=None, **more):
    return compute({"kind": "platform_reliability", "platform": platform, **more})


def variance(cov):
    return math.log1p(cov**2)


@pytest.mark.parametrize(("capacity", "force_cov"), [(3_000, 0.2), (20_000, 0.2), (20_000, 0), (90_000, 0.2)])
def test_all_lognormal_has_a_closed_form(capacity, force_cov):
    changes = {"jacket": {"capacity_kn": capacity}, "wave_force_cov": force_cov, "load_bias_cov": 0.3}
    result = run(SIMPLE | changes)
    for scope, bias in (("without_type_2", 0), ("with_type_2", variance(0.3))):
        margin = (
            math.log(capacity / 3000) + variance(0.25) + (variance(force_cov) + bias - variance(0.15)) / 2
        )
        total = variance(0.15) + 4 * variance(0.25) + variance(force_cov) + bias
        assert result[scope]["storm_pf"] == pytest.approx(norm.sf(margin / math.sqrt(total)), rel=0.005)
    assert result["converged"]
    assert result["importance"]["wave_height"] == pytest.approx(4 * variance(0.25) / total, abs=0.005)
    assert result["importance"]["jacket"] == pytest.approx(variance(0.15) / total, abs=0.005)


def test_full_model_matches_a_simulation():
    result = run(
        {
            "jacket": {"capacity_kn": 9000, "bias_mean": 1.1, "bias_cov": 0.1},
            "lateral": {"capacity_kn": 11_000},
            "axial": {"capacity_kn": 12_000},
            "shear": {"c1": 30, "c2": 2, "c3": 2, "c4": 10, "deck_wave_height_m": 14},
            "hazard": {"law": "gumbel", "mean_m": 10, "sd_m": 2, "water_depth_m": 20},
            "current_m_s": 0.5,
            "load_bias_cov": 0.2,
            "survived_storms": [{"wave_height_m": 14, "current_m_s": 1}],
        }
    )
    random, size = np.random.default_rng(0), 1_000_000

    def factor(cov):
        return random.lognormal(-variance(cov) / 2, variance(cov) ** 0.5, size)

    def load(wave, current):
        wave = np.minimum(wave, 0.78 * 20)
        scatter = np.where(wave > 14, factor(0.25), factor(0.2))
        return (30 + 10 * np.maximum(wave - 14, 0)) * (wave + 2 * current) ** 2 * scatter

    capacities = np.array([9900 * factor(0.15) * factor(0.1), 11_000 * factor(0.2), 12_000 * factor(0.3)])
    capacities /= factor(0.2)
    survived = load(14 * factor(0.1), 1) < capacities.min(axis=0)
    scale = 2 * 6**0.5 / math.pi
    exceeded = load(random.gumbel(10 - np.euler_gamma * scale, scale, size), 0.5) > capacities
    assert result["annual_pf"] == pytest.approx(exceeded.any(axis=0)[survived].mean(), rel=0.025)
    assert [x["annual_pf"] for x in result["modes"]] == pytest.approx(exceeded[:, survived].mean(1), rel=0.03)
    assert result["updating"]["survival_chance"] == pytest.approx(survived.mean(), rel=0.005)
    assert result["updating"]["storm_pf_before"] == pytest.approx(exceeded.any(axis=0).mean(), rel=0.025)


@pytest.mark.parametrize(
    ("policy", "rsr", "beta"), [("gulf-of-mexico", 1.651, 3), ("bay-of-campeche", 1.9, 3.4)]
)
def test_an_rsr_alone_gives_the_policys_pf(policy, rsr, beta):
    result = run(rsr=rsr, policy=policy)
    assert result["from_rsr"]
    assert result["beta"] == pytest.approx(beta, abs=1e-3)
    assert result["equivalent_rsr"] == pytest.approx(rsr)


def test_beas_platform_b_total():
    rsr = math.exp(norm.isf(1.7e-2) * math.hypot(0.6, 0.2) - norm.isf(0.01) * 0.6)
    assert run(rsr=rsr, earthquake_pf=5.6e-4, operating_pf=6.5e-5)["annual_pf"] == pytest.approx(
        1.8e-2, abs=5e-4
    )


@pytest.mark.parametrize("capacity", [1e-3, 1e9])
def test_absurd_capacity_gives_a_warning(capacity):
    hazard = SIMPLE["hazard"] | {"water_depth_m": 8}
    result = run(SIMPLE | {"jacket": {"capacity_kn": capacity}, "hazard": hazard})
    assert result["annual_pf"] == pytest.approx(float(capacity < 1), abs=1e-6)
    assert len(result["warnings"]) == 2


def test_a_storm_that_could_not_be_survived_is_refused():
    with pytest.raises(Refusal, match=r"platform\.survived_storms"):
        run(SIMPLE | {"jacket": {"capacity_kn": 100}, "survived_storms": [{"wave_height_m": 20}]})
