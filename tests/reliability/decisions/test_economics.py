import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar
from scipy.stats import norm

from reliability.analyses import compute
from reliability.schema import Refusal

SIGMA, K = math.hypot(0.6, 0.2), norm.ppf(0.99)


def economics(**changes):
    job = {"kind": "economics", "annual_pf": 0.01, "failure_cost_million": 80, "clean_up_million": 20}
    return compute(job | {"tenfold_cost_million": 5, "remaining_life_years": 10} | changes)


@given(st.floats(1e-9, 0.9), st.floats(0, 0.3), st.integers(1, 60))
def test_present_values_are_the_sums_of_their_years(pf, rate, years):
    result = economics(annual_pf=pf, discount_rate=rate, remaining_life_years=years)
    each = [100 * pf / (1 + rate) ** year for year in range(1, years + 1)]
    assert result["yearly_loss_million"] == pytest.approx(100 * pf)
    assert result["present_value_million"] == pytest.approx(sum(each))
    once = sum(loss * (1 - pf) ** survived for survived, loss in enumerate(each))
    assert result["present_value_once_million"] == pytest.approx(once)


@pytest.mark.parametrize(("rate", "years", "pvf"), [(0, 4, 4), (0.1, 200, 10)])
def test_exposure_has_beas_two_limits(rate, years, pvf):
    result = economics(discount_rate=rate, remaining_life_years=years)
    assert result["exposure_measure"] == pytest.approx(100 / 5 * pvf)


def test_an_rsr_gives_beas_probability():
    assert economics(annual_pf=None, rsr=1.651)["annual_pf"] == pytest.approx(norm.sf(3), rel=0.002)


@pytest.mark.parametrize("tenfold", [0.1, 5, 15])
def test_the_optimum_is_where_a_numerical_search_finds_least_cost(tenfold):
    def total(rsr):
        pf = norm.sf((math.log(rsr) + K * 0.6) / SIGMA)
        return tenfold * math.log10(0.01 / pf) + pf * 100 * 10

    least = minimize_scalar(total, bounds=(0.3, 9), options={"xatol": 1e-8})
    result = economics(tenfold_cost_million=tenfold, discount_rate=0)
    assert result["optimum"]["rsr"] == pytest.approx(least.x, rel=1e-5)
    assert result["optimum"]["saving_million"] == pytest.approx(10 - least.fun)
    assert result["curve"]["total_million"] == pytest.approx([*map(total, result["curve"]["rsr"])])


def test_spare_strength_cannot_be_sold():
    best = economics(annual_pf=1e-6)["optimum"]
    assert (best["strengthening_million"], best["saving_million"]) == (0, 0)


def test_there_is_no_optimum_where_strength_never_pays():
    result = economics(tenfold_cost_million=1e5)
    assert result["optimum"] is None and "no RSR" in result["warnings"][0]


def test_risk_to_life_is_apart_from_money():
    crewed = economics(people=20, chance_aboard=0.1, chance_of_death=0.5)
    assert crewed["life"] == pytest.approx(
        {
            "annual_pf_with_people": 1e-3,
            "individual_risk": 5e-4,
            "deaths_per_year": 0.01,
            "deaths_over_life": 1 - 0.99**10,
        }
    )
    empty = economics(people=0)
    assert empty["life"]["individual_risk"] == 0
    assert empty["present_value_million"] == crewed["present_value_million"]


@pytest.mark.parametrize(
    ("changes", "named"),
    [({"rsr": 1}, "rsr"), ({"discount_rate": 5}, "discount_rate"), ({"tenfold_cost_million": 0}, "tenfold")],
)
def test_refusals_name_the_field(changes, named):
    with pytest.raises(Refusal, match=named):
        economics(**changes)
