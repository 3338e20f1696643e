"""The forms for pasting an advisory, choosing what a forecast's page shows, and making a drill."""

from typing import Any

from django import forms

from reliability.forecast.drill import Drill
from reliability.schema import parse
from screening.forecasts.evacuation import WHOM
from screening.forecasts.readers.text import MAX_CHARACTERS
from screening.forecasts.serializers import MAX_LEAD_HOURS, MAX_NUMBER
from toolkit.web.forms import DegreesField, NumberField, WholeNumberField

DRILL_HOURS = (0, 12, 24, 36, 48, 72, 96, 120)


class PasteForm(forms.Form):
    text = forms.CharField(
        label="Text of the forecast/advisory",
        max_length=MAX_CHARACTERS,
        strip=False,
        widget=forms.Textarea({"class": "advisory", "spellcheck": "false"}),
        help_text="NHC’s “Forecast Advisory”, from its headline to its end. Not the public advisory.",
    )


class ViewForm(forms.Form):
    advisory = WholeNumberField(required=False, min_value=0, max_value=MAX_NUMBER, widget=forms.HiddenInput)
    lead_hours = NumberField(
        label="Hours needed to evacuate", required=False, min_value=0, max_value=MAX_LEAD_HOURS
    )
    whom = forms.ChoiceField(label="Show", required=False, choices=list(WHOM.items()))


class ShiftForm(forms.Form):
    """A drill that takes its track from an advisory."""

    name = forms.CharField(label="Name of the drill", max_length=40)
    east_nmi = NumberField(
        label="Shift east (nautical miles)", required=False, help_text="Negative for west."
    )
    north_nmi = NumberField(
        label="Shift north (nautical miles)", required=False, help_text="Negative for south."
    )
    stronger_kt = NumberField(label="Stronger by (kt)", required=False, help_text="Negative for weaker.")

    def drill(self) -> Drill:
        return parse(Drill, {name: value for name, value in self.cleaned_data.items() if value is not None})


class DrawForm(forms.Form):
    """A drill whose track is drawn, with a row for each of `DRILL_HOURS`. Empty rows are passed over."""

    name = forms.CharField(label="Name of the drill", max_length=40)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for hours in DRILL_HOURS:
            row = {
                "latitude": DegreesField(hemispheres="NS", min_value=-60, max_value=60, required=False),
                "longitude": DegreesField(hemispheres="EW", min_value=-180, max_value=180, required=False),
                "wind_kt": NumberField(min_value=10, max_value=180, required=False, initial=110),
            }
            for name, field in row.items():
                field.label = f"{name.removesuffix('_kt').title()} at {hours} hours"
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{name}_{hours}"] = field

    def rows(self) -> list[tuple[int, list[forms.BoundField]]]:
        return [
            (hours, [self[f"{name}_{hours}"] for name in ("latitude", "longitude", "wind_kt")])
            for hours in DRILL_HOURS
        ]

    def clean(self) -> None:
        for hours, row in self.rows():
            if not hours or row[0].data or row[1].data:
                for field in row:
                    if field.name not in self.errors and self.cleaned_data[field.name] is None:
                        self.add_error(field.name, "Is needed.")

    def drill(self) -> Drill:
        rows = ((hours, *(self.cleaned_data[field.name] for field in row)) for hours, row in self.rows())
        points = [
            {"hours": hours, "latitude": y, "longitude": x, "wind_kt": wind}
            for hours, y, x, wind in rows
            if y is not None
        ]
        return parse(Drill, {"name": self.cleaned_data["name"], "points": points})
