"""A table must not credit a survey that was not made, nor lose damage that was found."""

import pytest

from fleet.inspections.editing import save_record
from fleet.inspections.models import Finding, Inspection
from fleet.inspections.table.levels import survey_level
from reliability.schema import Refusal
from screening.assessments.models import Standing
from tests.fleet.inspections.test_import import load  # noqa: F401

pytestmark = pytest.mark.usefixtures("platform")


def cracks(*rows):
    headings = "Key,Date,Level,Damage,Severity,Joint,Bay,Size (mm),Description,Repaired"
    return "\n".join([headings, *(f"100-1,2020-06-25,II,Crack,{row}" for row in rows)])


def stored():
    return list(Finding.objects.values_list("severity", "member", "bay", "size_mm", "description", "repair"))


def test_two_levels_are_a_bad_row_by_every_door(import_by):
    assert "names more than one level" in import_by("Key,Date,Level\n100-1,2020-06-25,I & II\n")
    assert not Inspection.objects.exists()


def test_text_gives_one_level_or_none():
    for level, texts in {
        1: ["1", "i", "Level I: above water"],
        2: ["II", "Ⅱ", "level 2", "LEVEL-II", "L2", "2.0", "(II)", "II."],
        3: ["LevelIII"],
        4: ["IV", "Lvl. 4"],
    }.items():
        assert [survey_level(text) for text in texts] == [level] * len(texts)
    pairs = [("I", "II"), ("II", "I"), ("I", "I"), ("I", "V"), ("Level I", "II"), ("1", "2")]
    joined = [mark.join(pair) for pair in pairs for mark in [*"/+ -–.&\\_|", ", ", " and "]]
    for text in [*joined, "Ⅰ/Ⅱ", "I (II)", "III?", "<III", "not III", "-2", "V", "12", "2.5"]:
        with pytest.raises(Refusal):
            survey_level(text)


def test_a_minor_crack_is_added_beside_a_significant_one_by_every_door(import_by):
    import_by(cracks("Significant,,2,300,,"))
    for _ in range(2):
        import_by(cracks("Minor,,2,10,,"))
        assert stored() == [("significant", "", 2, 300, "", None), ("minor", "", 2, 10, "", None)]
    assert "25 Jun 2020" in Standing.objects.get().outdated_by


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Significant,,,,,", "Minor,,,,,"),
        ("Significant,,,,,", "Minor,K3,,,,"),
        ("Significant,K3,,,,", "Minor,,,,,"),
        ("Significant,K3,,300,,", "Minor,K3,,10,,"),
        ("Significant,K3,,,At the toe,", "Minor,K3,,,At the crown,"),
        ("Significant,,,,At the toe,", "Significant,,,,At the crown,"),
        ("Significant,,,300,,", "Significant,,,10,,"),
        ("Significant,,,,,", "Minor,,,,,2020-08-01"),
        ("Significant,,,,,2020-08-01", "Significant,K3,,,,"),
        ("Minor,,,,,", "Significant,,,,,"),
        ("Minor,,,,,", ",K3,,,,"),
    ],
)
def test_other_damage_leaves_a_finding_as_it_is(load, first, second):  # noqa: F811
    load(cracks(first))
    before = stored()
    assert any("added beside it" in note for note in load(cracks(second)).notes)
    assert stored()[:-1] == before
    assert load(cracks(second, first)).unchanged == 2


def test_a_row_for_the_same_spot_corrects_it(load):  # noqa: F811
    load(cracks("Significant,K3,,300,,", "Minor,K4,,10,,"))
    load(cracks("Moderate,K3,,300,,", "Minor,K4,,8,,"))
    assert stored() == [("moderate", "K3", None, 300, "", None), ("minor", "K4", None, 8, "", None)]


def test_a_vague_repair_closes_the_mildest(load):  # noqa: F811
    load(cracks("Significant,,,,,", "Minor,,,,,"))
    load(cracks(",,,,,2020-08-01"))
    assert Finding.objects.open().get().severity == "significant"


def test_the_old_file_does_not_undo_a_graver_rating(load, operator):  # noqa: F811
    load(cracks("Minor,K3,,,,"))
    finding = Finding.objects.get()
    finding.severity = "significant"
    save_record(finding, operator)
    assert load(cracks("Minor,K3,,,,")).unchanged == 1
    assert Finding.objects.get().severity == "significant"
