from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from reliability.jacket import waves
from tests.reliability.jacket.builders import STORM, bay, caisson, in_storm, jacket

FOOT = 0.3048


def quick(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@st.composite
def jackets(draw):
    patterns = st.sampled_from(["diagonal", "parallel_diagonal", "k", "x", "none"])
    sizes = {"end_on_diameter_mm": st.floats(250, 900), "joint_capacity_kn": st.sampled_from([None, 1e6])}
    batter = draw(st.floats(0, 0.2))
    return jacket(
        layout=draw(st.sampled_from(["tripod", "four_leg", "six_leg", "eight_leg"])),
        deck={"underside_m": draw(st.floats(6, 16))},
        legs={"length_m": 24, "width_m": 15, "end_on_batter": batter, "broadside_batter": batter},
        bays=[bay(draw(patterns), height_m=22, **draw(st.fixed_dictionaries(sizes))) for _ in range(2)],
    )


models = st.one_of(jackets(), jackets(), jackets(), st.just(caisson()))
findings = st.fixed_dictionaries(
    {
        "kind": st.sampled_from(["dent", "bow", "corrosion", "crack", "hole", "severed"]),
        "part": st.sampled_from(["brace", "brace", "brace", "joint", "horizontal", "leg", "pile"]),
        "bay": st.sampled_from([2, 2, None]),
        "direction": st.sampled_from(["end_on", "end_on", None]),
        "member": st.sampled_from([1, None]),
        "share": st.floats(0, 0.3),
    }
)


def capacities(result):
    names = ("capacity_kn", "lower_kn", "upper_kn")
    return [each[name] or 0 for side in result["sides"] for each in side["checks"] for name in names]


@quick(40)
@given(models, st.lists(findings, max_size=2), findings, st.floats(1, 3))
def test_more_or_larger_damage_never_raises_a_capacity(model, known, new, growth):
    states = [known, [*known, new], [*known, new | {"share": new["share"] * growth}]]
    before, after, larger = (capacities(in_storm(model, damage)) for damage in states)
    assert all(
        c <= b * (1 + 1e-6) and b <= a * (1 + 1e-6) for a, b, c in zip(before, after, larger, strict=True)
    )


@quick(20)
@given(models, st.sampled_from([7, 9, 11, 12, 14]), st.floats(0.02, 0.9), st.floats(0.001, 0.1))
def test_a_higher_wave_never_lowers_the_load(model, period, share, rise):
    limit = waves.breaking_height(period, 40)
    low, high = (
        in_storm(model, wave_height_m=limit * s, wave_period_s=period) for s in (share, share + rise)
    )
    for before, after in zip(low["sides"], high["sides"], strict=True):
        assert after["base_shear_kn"] > before["base_shear_kn"]
        assert after["overturning_knm"] > before["overturning_knm"]


def converted(data, change):
    if isinstance(data, list):
        return [converted(each, change) for each in data]
    return {
        name: converted(value, change) if isinstance(value, dict | list) else value and change(name, value)
        for name, value in data.items()
    }


@quick(15)
@given(models)
def test_a_model_typed_in_feet_gives_the_same_rsr(model):
    def through_feet(name, value):
        unit = {"m": FOOT, "mm": 25.4}.get(name.rpartition("_")[2])
        return round(value / unit, 4) * unit if unit else value

    typed = in_storm(converted(model, through_feet), **converted(STORM, through_feet))
    assert typed["rsr"] == approx(in_storm(model)["rsr"], rel=1e-3)


def test_no_formula_hides_a_unit():
    """By Froude's law, a model with every length and stress scaled alike has the same RSR."""
    scale, powers = 1.2, {"_m_s": 0.5, "_s": 0.5, "_m": 1, "_mm": 1, "pa": 1, "_kn": 3}

    def scaled(name, value):
        power = next((power for ending, power in powers.items() if name.endswith(ending)), None)
        return value * scale**power if power else value

    model = jacket(bays=[bay("k", joint_capacity_kn=None)] * 3, appurtenances={"growth_mm": 0})
    model["steel"]["e_gpa"], storm = 205, STORM | {"wind_m_s": 0}
    small, large = in_storm(model, **storm), in_storm(converted(model, scaled), **converted(storm, scaled))
    assert capacities(large) == approx([scale**3 * each for each in capacities(small)], rel=2e-3)
    assert large["rsr"] == approx(small["rsr"], rel=2e-3)
