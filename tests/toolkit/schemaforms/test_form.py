from typing import Annotated, Literal

import pytest
from django.core.exceptions import BadRequest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import Field

from reliability.schema import Label, Model, Number, Refusal, about
from reliability.screening.policy import PolicyRef, shipped_policy
from tests.fixtures.html_forms import sent_fields, untouched
from toolkit.schemaforms.describe import differences
from toolkit.schemaforms.form import SchemaForm
from toolkit.schemaforms.shapes import shape_of
from toolkit.units import lengths_in


class Layer(Model):
    depth_m: Annotated[Number, Field(ge=0, le=304.8), about("Depth", "m")]
    load_kn: Annotated[Number | None, about("Load", "kN")] = None
    soil: Annotated[Literal["soft_clay", "sand"], about("Soil")] = "sand"


class Site(Model):
    name: Annotated[Label, about("Name")] = "Site"
    piled: Annotated[bool, about("Piled")] = True
    crust: Annotated[Layer | None, about("Crust")] = None
    layers: Annotated[list[Layer], Field(max_length=9_000), about("Layers")] = []
    tides_m: Annotated[list[Number], Field(max_length=100), about("Tides", "m")] = []
    borings: Annotated[dict[str, Layer], about("Borings")] = {}
    factor: Annotated[Number, Field(gt=0), about("Factor", advanced=True)] = 1.5
    policy: PolicyRef


def posted(form, changes=None, files=None, **options):
    return SchemaForm(Site, untouched(form) | (changes or {}), files, **options)


def site(**fields):
    return SchemaForm(Site, initial=fields)


def depths(*values):
    return [{"depth_m": value} for value in values]


def loaded(path, text, changes=None):
    upload = {f"{path}~file": SimpleUploadedFile("rows.csv", text.encode())}
    return posted(site(layers=depths(7)), {"~action": f"load:{path}"} | (changes or {}), upload)


@settings(max_examples=15)
@given(st.floats(0, 300), st.floats(allow_nan=False, allow_infinity=False))
def test_an_untouched_number_keeps_every_digit_in_feet(depth, load):
    with lengths_in("ft"):
        crust = posted(site(crust={"depth_m": depth, "load_kn": load})).value.crust
    assert (crust.depth_m, crust.load_kn) == (depth, load)


def test_lengths_and_their_limits_are_in_the_readers_unit():
    with lengths_in("ft"):
        form = site(layers=depths(30.48))
        assert untouched(form)["layers.0.depth_m"] == "100"
        assert posted(form, {"layers.0.depth_m": "12,5"}).value.layers[0].depth_m == 3.81
        deep = posted(form, {"layers.0.depth_m": "1001"})
        assert not deep.is_valid()
        assert "Layers, row 1, Depth</a>: Should be at most 1000 ft." in str(deep)


def test_a_part_that_is_switched_off_is_ignored_but_not_forgotten():
    off = posted(site(crust={"depth_m": 2}), {"crust.~on": "no", "piled": "no", "factor": ""})
    assert (off.value.crust, off.value.piled, off.value.factor) == (None, False, 1.5)
    assert posted(off, {"crust.~on": "yes"}).value.crust.depth_m == 2


@pytest.mark.parametrize(
    ("action", "after"),
    [
        ("remove:layers:0", [9, 3]),
        ("copy:layers:1", [1, 9, 9, 3]),
        ("raise:layers:1", [9, 1, 3]),
        ("add:layers", [1, 9, 3, None]),
        ("clear:layers", []),
        ("remove:layers:7", [1, 9, 3]),
        ("remove:name:0", [1, 9, 3]),
    ],
)
def test_a_row_button_keeps_what_was_typed_and_submits_nothing(action, after):
    form = posted(site(layers=depths(1, 2, 3)), {"layers.1.depth_m": "9", "~action": action})
    assert not form.is_valid()
    assert [row["depth_m"] for row in posted(form).data["layers"]] == after


def test_a_long_list_is_edited_a_page_at_a_time():
    form = site(layers=depths(*(n / 100 for n in range(5_000))))
    assert len(sent_fields(form)) < 200
    last = posted(form, {"layers.0.depth_m": "deep", "~action": "show:layers:4999"})
    faulty = posted(last, {"layers.4999.depth_m": "1"})
    assert not faulty.is_valid()
    assert untouched(faulty)["layers.0.depth_m"] == "deep"
    layers = posted(faulty, {"layers.0.depth_m": "2"}).value.layers
    assert [layers[n].depth_m for n in (0, 2_500, 4_999)] == [2, 25, 1]


def test_problems_go_to_their_cells_and_unfold_what_hides_them():
    form = site(borings={"B.1": {"depth_m": 1}, "B2": {"depth_m": 2}, "B3": {"depth_m": 3}})
    assert 'advanced" open' not in str(form)
    form = posted(form, {"borings.0.depth_m": "-1", "borings.2.~name": "B2", "factor": "0"})
    assert not form.is_valid()
    assert {problem.field for problem in form.problems} == {"borings.0.depth_m", "borings.2.~name", "factor"}
    assert (str(form).count('aria-invalid="true"'), 'advanced" open' in str(form)) == (3, True)


def test_a_later_refusal_is_shown_as_text():
    form = posted(site(name='"><script>'))
    form.add_refusal(Refusal("is not <b>known</b>", "name"))
    assert not form.is_valid()
    assert "Is not &lt;b&gt;known" in str(form)
    assert "<script>" not in str(form)


def test_what_is_not_shown_cannot_be_posted():
    options = {
        "initial": {"name": "Kept", "crust": {"depth_m": 1}},
        "only": ["crust"],
        "fixed": {"crust.depth_m": 4},
    }
    form = SchemaForm(Site, **options)
    assert not {"name", "crust.depth_m"} & untouched(form).keys()
    value = posted(form, {"name": "Lost", "crust.depth_m": "9", "crust.load_kn": "5"}, **options).value
    assert (value.name, value.crust) == ("Kept", Layer(depth_m=4, load_kn=5))


def test_a_policy_is_chosen_by_name_and_a_whole_one_is_carried():
    assert posted(site(), {"policy": "north-sea"}).data["policy"] == "north-sea"
    own = shipped_policy().model_copy(update={"version": 7})
    assert posted(site(policy=own)).value.policy == own


def test_a_preview_reads_one_section_while_another_is_unfinished():
    assert posted(site(crust={"depth_m": 2}), {"factor": "?"}).section("crust") == Layer(depth_m=2)


def test_a_damaged_state_is_refused():
    with pytest.raises(BadRequest):
        posted(site(), {"~state": "damaged"})


def test_rows_load_by_name_or_title_in_the_files_units():
    form = loaded("layers", "Depth (ft);load_kip;Soil;Remark\n12,5;10;Soft clay;x\n100;;;\n")
    assert "Columns not used: “Remark”" in str(form)
    first, second = posted(form).value.layers
    assert (first.depth_m, first.load_kn, first.soil) == (3.81, pytest.approx(44.482216), "soft_clay")
    assert second == Layer(depth_m=30.48)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("depth_m\n1\ndeep\n", "row 3"),
        ("Depth\n1\n", "has no unit"),
        ("depth_m,Load (t)\n1,2\n", "is in “t”"),
        ("Height (m)\n1\n", "No column is headed “Depth”"),
        ("depth_m\n", "Nothing was loaded"),
    ],
)
def test_a_doubtful_file_loads_nothing(text, said):
    form = loaded("layers", text)
    assert said in str(form)
    assert form.value.layers == [Layer(depth_m=7)]


def test_a_doubt_is_settled_by_choosing():
    assert "layers~option:unit:depth_m" in untouched(loaded("layers", "Depth\n10\n"))
    assert (
        loaded("layers", "Depth\n10\n", {"layers~option:unit:depth_m": "ft"}).value.layers[0].depth_m == 3.048
    )


def test_numbers_load_from_the_only_column_or_the_chosen_one_but_never_lose_their_first():
    assert loaded("tides_m", "Level (ft)\n10\n20\n").value.tides_m == [3.048, 6.096]
    two = "Low (m),High (m)\n1,2\n"
    assert "tides_m~option:values" in untouched(loaded("tides_m", two))
    assert loaded("tides_m", two, {"tides_m~option:values": "High (m)"}).value.tides_m == [2]
    assert loaded("tides_m", "1\n2\n").value.tides_m == []


def test_a_row_put_in_at_the_top_is_one_difference():
    found = differences(shape_of(Site), {"layers": depths(1, 2)}, {"layers": depths(5, 1, 2)})
    assert found == [("Layers, new row 1", "–", "Depth (m): 5; Soil: Sand")]
