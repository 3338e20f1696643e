import pytest
from pytest import approx

from reliability.analyses import compute, parse_job
from reliability.jacket import storm_job
from reliability.jacket.drawing import elevations
from reliability.jacket.model import Jacket
from reliability.jacket.templates import TEMPLATES, template, template_storm
from reliability.schema import Refusal
from tests.reliability.jacket.builders import example, jacket


@pytest.mark.parametrize("layout", TEMPLATES)
@pytest.mark.parametrize("share", [0.25, 0.6, 1])
def test_a_template_is_an_ordinary_platform_at_any_depth(layout, share):
    depth = share * TEMPLATES[layout].max_depth_m
    model = template(layout, depth)
    assert model.top_m == approx(4)
    assert 1.3 < storm_job.run(storm_job.Job(jacket=model, storm=template_storm(depth))).rsr < 3.5


def test_a_caisson_is_not_offered_in_deep_water():
    with pytest.raises(Refusal, match="water_depth_m"):
        template("caisson", 100)


def test_the_elevations_show_each_brace_by_its_number():
    model = Jacket.model_validate(jacket("k", legs={"length_m": 20, "width_m": 10, "broadside_batter": 0.1}))
    drawn = elevations(model)
    braces = [line for line in drawn["broadside"] if line.part == "brace" and line.bay == 3]
    assert [(*line[1:5], line.members) for line in braces] == [
        (-9.5, -40, 0, -25, (1, 3)),
        (9.5, -40, 0, -25, (2, 4)),
    ]
    assert {abs(line.x1) for line in drawn["end_on"] if line.part == "leg"} == {10}


def test_the_far_frames_opposed_diagonal_is_hidden():
    drawn = elevations(Jacket.model_validate(jacket()))["end_on"]
    assert [line.hidden for line in drawn if line.part == "brace" and line.bay == 1] == [False, True]


@pytest.mark.parametrize("kind", ["member", "jacket", "jacket_seismic"])
def test_the_example_runs_without_warnings(kind):
    assert compute(example(kind))["warnings"] == []


@pytest.mark.parametrize("kind", ["damage_study", "jacket_reliability"])
def test_the_slower_examples_share_the_complete_jacket(kind):
    assert parse_job(example(kind)).jacket == parse_job(example("jacket")).jacket
