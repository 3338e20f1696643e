"""The forms that draw up a priority list, and withdraw one."""

from typing import Any, cast

from django import forms
from django.db.models import Q, Value
from django.db.models.functions import Concat

from screening.dashboard.selection import Selection
from screening.priorities.freezing import MAX_LENGTH, MAX_OVERRIDES, MAX_TEXT, Override
from toolkit.web.forms import WholeNumberField


class ListForm(forms.Form):
    title = forms.CharField(max_length=200, help_text="Operators who are on the list see this.")
    length = WholeNumberField(
        label="Take the first",
        min_value=1,
        max_value=MAX_LENGTH,
        help_text="A tie at the cut is taken whole.",
    )
    note = forms.CharField(
        max_length=MAX_TEXT, required=False, widget=forms.Textarea, help_text="Operators do not see this."
    )


class OverrideForm(forms.Form):
    """One override. Its platform is named by key or as it is shown, among those of a selection."""

    platform = forms.CharField(
        max_length=310, widget=forms.TextInput({"list": "on-the-list"}), label="Platform or key"
    )
    place = WholeNumberField(label="Put at place", min_value=1, required=False)
    leave_off = forms.BooleanField(label="Leave off", required=False)
    reason = forms.CharField(max_length=MAX_TEXT)

    def __init__(self, *args: Any, selection: Selection, **options: Any) -> None:
        super().__init__(*args, **options)
        self.selection = selection

    def clean_platform(self) -> int:
        text, platforms = self.cleaned_data["platform"], cast(Any, self.selection.platforms)
        shown = platforms.annotate(in_full=Concat("area", Value(" "), "block", Value(" "), "name"))
        named = shown.filter(Q(in_full__iexact=text) | Q(name__iexact=text))
        found = list(
            platforms.keyed(text).values_list("pk", flat=True) or named.values_list("pk", flat=True)[:2]
        )
        if not found:
            raise forms.ValidationError("No standing platform that the filters pick has this key or name.")
        if len(found) > 1:
            raise forms.ValidationError("Several platforms have this name. Give its key.")
        return found[0]

    def clean(self) -> None:
        if (
            "place" in self.cleaned_data
            and bool(self.cleaned_data["place"]) == self.cleaned_data["leave_off"]
        ):
            self.add_error("place", "Give a place or tick “Leave off”, but not both.")

    @property
    def override(self) -> Override:
        """What a valid form asks for."""
        return Override(*(self.cleaned_data[name] for name in Override._fields))


OverrideForms = forms.formset_factory(
    OverrideForm, extra=2, max_num=MAX_OVERRIDES, absolute_max=MAX_OVERRIDES, validate_max=True
)


class WithdrawalForm(forms.Form):
    reason = forms.CharField(
        max_length=MAX_TEXT, widget=forms.Textarea, help_text="All who can see the list see this."
    )
