import pytest
from django.core.exceptions import PermissionDenied

from screening.policies.models import ImprovementHold
from screening.policies.review_switch import holds_improvements, set_hold_improvements


def test_only_a_regulator_turns_it_and_each_turn_is_kept(regulator, operator):
    with pytest.raises(PermissionDenied):
        set_hold_improvements(operator, True)
    assert not holds_improvements()
    for on in (True, True, False):
        set_hold_improvements(regulator, on)
        assert holds_improvements() == on
    turns = ImprovementHold.objects.order_by("pk").values_list("on", "author")
    assert list(turns) == [(True, regulator.pk), (False, regulator.pk)]
