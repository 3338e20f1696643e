from dataclasses import fields
from datetime import date

import pytest

from fleet.platforms.editing import save_platform
from fleet.platforms.models import Platform
from screening.assessments.models import JUDGMENT_COLUMNS, Standing
from screening.assessments.page_context import ladder
from screening.assessments.recording import record_assessment, record_trigger
from screening.assessments.scope import reason_for_no_guess, too_little_known
from screening.assessments.standing_inputs import Judged, load_standing_inputs, standing_inputs_of
from tests.screening.assessments.inputs import PLATFORM_A


def test_a_loaded_assessment_has_every_column_that_a_standing_copies():
    assert set(JUDGMENT_COLUMNS) <= {field.name for field in fields(Judged)}


@pytest.mark.parametrize("type", ["", "fixed"])
@pytest.mark.parametrize("installed", [None, date(1970, 1, 1)])
def test_the_filter_and_the_reason_agree_on_what_is_too_little(add_platform, type, installed):
    platform = add_platform(type=type, installed=installed)
    expected = not type and not installed
    assert (
        bool(reason_for_no_guess(platform))
        == Platform.objects.filter(too_little_known()).exists()
        == expected
    )


def test_a_guess_counts_nowhere_once_the_register_cannot_support_it(add_platform, operator):
    platform = add_platform(type="fixed", installed=date(1960, 1, 1))
    assessment = record_assessment(platform, operator, PLATFORM_A)
    record_trigger(platform, "Hit by a ship", operator)
    assert [rung.assessment.provisional for rung in ladder(platform)] == [True, False]

    platform.type, platform.installed = "", None
    save_platform(platform, operator)
    assert standing_inputs_of(platform.pk).assessments == [Judged.of(assessment)]
    assert [rung.assessment for rung in ladder(platform)] == [assessment]
    assert Standing.objects.get().assessment == assessment


def test_any_number_of_platforms_take_four_queries(add_platform, operator, django_assert_num_queries):
    for name in "ABC":
        record_trigger(add_platform(name, type="fixed"), f"Damage to {name}", operator)
    with django_assert_num_queries(4):
        loaded = load_standing_inputs(Platform.objects.all())
    causes = {id: [trigger.cause for trigger in inputs.triggers] for id, inputs in loaded.items()}
    assert causes == {each.pk: [f"Damage to {each.name}"] for each in Platform.objects.all()}
