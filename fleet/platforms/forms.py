"""The form that adds or edits a platform, and the sections in which its fields are shown."""

from collections.abc import Sequence
from typing import Any

from django import forms

from fleet.accounts.models import Organization, User
from fleet.platforms.editing import RECORD_FIELDS
from fleet.platforms.keys import KEY_TAKEN
from fleet.platforms.models import Platform
from fleet.platforms.positions import GRIDS, to_wgs84
from reliability.schema import Refusal
from toolkit.web.forms import DegreesField, NumberField, field_for, keep_untouched, offer

SECTIONS = {
    "Identity": ("name", "operator", "type", "status", "key", "lease"),
    "Location": ("area", "block", "region", "water_depth_m", "miles_to_land", "latitude", "longitude"),
    "Structure": ("legs", "deck_height_m", "installed", "removed"),
    "Operation": (
        *("manned", "beds", "wells", "wells_plugged", "first_production", "oil_bbl_per_day"),
        *("gas_mcf_per_day", "stores_crude", "storage_bbl", "notes"),
    ),
}
OTHER_GRID = ("grid", "grid_x", "grid_y")


def record_sections() -> dict[str, Sequence[str]]:
    """Every field of the record, by heading. Any that `SECTIONS` does not place comes last, under "Other"."""
    placed = {name for names in SECTIONS.values() for name in names}
    others = [name for name in RECORD_FIELDS if name not in placed]
    return {**SECTIONS, "Other": others} if others else {**SECTIONS}


class PlatformForm(forms.ModelForm):
    """Adds or edits a platform. A position given on another grid is converted to WGS84."""

    latitude = DegreesField(hemispheres="NS", required=False, help_text="WGS84: 28.598, or 28°35′53″ N.")
    longitude = DegreesField(hemispheres="EW", required=False, help_text="WGS84: −91.455, or 91°27′18″ W.")
    grid = forms.ChoiceField(
        label="Coordinate system", choices=[("", "–"), *dict(GRIDS).items()], required=False
    )
    grid_x = NumberField(label="Easting (X), or longitude", required=False)
    grid_y = NumberField(label="Northing (Y), or latitude", required=False)

    class Meta:
        model = Platform
        fields = RECORD_FIELDS
        formfield_callback = field_for
        error_messages = {"key": {"unique": KEY_TAKEN}}

    def __init__(self, *args: Any, user: User, **options: Any) -> None:
        super().__init__(*args, **options)
        operator = self.fields["operator"]
        offer(operator, Organization.objects.visible_to(user))
        if not user.sees_everything:
            operator.disabled, self.initial["operator"] = True, user.organization_id
            operator.help_text = "If you have sold it, report the sale on its Record tab." * bool(
                self.instance.pk
            )
        self.fields["key"].disabled = self.instance.is_example

    def clean(self) -> None:
        super().clean()
        keep_untouched(self)
        # A page that did not draw a field, such as one opened before an upgrade, must not erase it.
        for name in RECORD_FIELDS:
            if self.fields[name].widget.value_omitted_from_data(self.data, self.files, name):
                self.cleaned_data.pop(name, None)
        grid, x, y = (self.cleaned_data.get(name) for name in OTHER_GRID)
        if x is None and y is None:
            return
        if not grid or x is None or y is None:
            raise forms.ValidationError({"grid": "Give the system and both of its coordinates."})
        try:
            self.cleaned_data["latitude"], self.cleaned_data["longitude"] = to_wgs84(grid, x, y)
        except Refusal as refusal:
            self.add_error("grid", str(refusal))

    def sections(self) -> dict[str, list[forms.BoundField]]:
        """The record's fields, by heading."""
        return {title: [self[name] for name in names] for title, names in record_sections().items()}

    def other_grid(self) -> list[forms.BoundField]:
        """The fields that give a position on another grid."""
        return [self[name] for name in OTHER_GRID]
