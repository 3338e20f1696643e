"""The form that orders a storm catalogue."""

from collections.abc import Mapping
from typing import Any

from django import forms

from reliability.waves.area import Area
from screening.risk import cataloguing
from screening.risk.in_force import NamedCatalogue
from screening.risk.wording import area_in_words


def _year(label: str, help_text: str) -> forms.IntegerField:
    return forms.IntegerField(
        label=label, required=False, min_value=1800, max_value=2200, help_text=help_text
    )


class CatalogueForm(forms.Form):
    """Extend a catalogue in force, or build one around platforms that have none."""

    what = forms.ChoiceField(label="What to do", widget=forms.RadioSelect)
    name = forms.CharField(label="Name of a new catalogue", max_length=100, required=False)
    first = _year("Its first season", "Empty: as far back as the tracks run unbroken.")
    last = _year("Last season", "Empty: the latest that is imported and over.")
    thin = forms.BooleanField(label="Recent seasons with only one or two tracks had no more", required=False)

    def __init__(self, data: Mapping[str, Any] | None) -> None:
        super().__init__(data)
        self.options: dict[str, NamedCatalogue | Area] = {}
        choices = []
        for named in cataloguing.catalogues_serving():
            self.options[key := named.catalogue.version] = named
            text = f"Extend “{named.name}”, which ends with {named.catalogue.last_season}"
            choices.append((key, f"{text}. {_tracks(named.catalogue.area)}"))
        for area, count in cataloguing.uncovered_areas().items():
            self.options[key := f"{area.south:g},{area.north:g},{area.west:g},{area.east:g}"] = area
            text = f"Build one for {count:,} platform{'s' * (count > 1)}, in {area_in_words(area)}"
            choices.append((key, f"{text}. {_tracks(area)}"))
        self.fields["what"].choices = choices  # type: ignore[attr-defined]
        self.initial["what"] = choices[0][0]
        if not any(isinstance(each, Area) for each in self.options.values()):
            del self.fields["name"], self.fields["first"]

    def clean(self) -> None:
        chosen = self.options.get(self.cleaned_data.get("what", ""))
        if isinstance(chosen, Area) and not self.cleaned_data.get("name"):
            self.add_error("name", "A new catalogue needs a name.")
        if isinstance(chosen, NamedCatalogue) and self.cleaned_data.get("first"):
            self.add_error("first", "Leave this empty: an extension follows the catalogue’s last season.")

    def order(self) -> cataloguing.Order:
        """The order of a valid form. Raises `Refusal` where the imported tracks do not allow it."""
        asked = self.cleaned_data
        if isinstance(chosen := self.options[asked["what"]], Area):
            seasons = asked["first"], asked["last"]
            return cataloguing.order_catalogue(asked["name"], chosen, *seasons, thin=asked["thin"])
        return cataloguing.order_extension(chosen, asked["last"], thin=asked["thin"])


def _tracks(area: Area) -> str:
    if not (counts := cataloguing.seasons_on_record(area)):
        return "No track of its basin is imported."
    return f"Its basin’s imported tracks run from {min(counts)} to {max(counts)}."
