"""Forms to start a calibration, filter its evidence and name a storm."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet

from screening.calibration.evidence import Evidence
from screening.calibration.models import Calibration
from toolkit.web.forms import offer

METHODS = [("quadrature", "Quadrature"), ("nested_form", "Nested FORM, as in the ABS report")]
ROUGH_WAVES_HELP = (
    "Their hours are made up from an estimate or a hindcast's peak. An estimate can be a third out, where "
    "the model allows a tenth, so the result is marked as rough."
)
LACKS = [
    ("nothing", "Nothing"),
    ("outcome", "Outcome"),
    ("capacities", "Capacities"),
    ("hindcast", "Hindcast"),
]


def _storm_choices(evidence: list[Evidence]) -> list[tuple[int, str]]:
    return [(storm.pk, str(storm)) for storm in dict.fromkeys(each.storm for each in evidence)]


class RunForm(forms.Form):
    """Chooses a calibration's storms, prior and method.

    A storm is offered only if some platform has both an outcome in it and capacities.
    """

    storms = forms.TypedMultipleChoiceField(coerce=int, widget=forms.CheckboxSelectMultiple)
    prior = forms.ModelChoiceField(
        Calibration.objects.none(),
        required=False,
        empty_label="The ABS report's",
        help_text="An earlier calibration's observations are not counted again.",
    )
    method = forms.ChoiceField(choices=METHODS)
    rough_waves = forms.BooleanField(
        label="Also use observations that have no hourly hindcast", required=False, help_text=ROUGH_WAVES_HELP
    )

    def __init__(
        self,
        data: Mapping[str, Any] | None,
        evidence: list[Evidence],
        priors: QuerySet[Calibration],
        prior: str | None,
    ) -> None:
        choices = _storm_choices([each for each in evidence if each.outcome and each.strength])
        super().__init__(data, initial={"storms": [pk for pk, _ in choices], "prior": prior})
        offer(self.fields["storms"], choices)
        offer(self.fields["prior"], priors)


class EvidenceFilter(forms.Form):
    """Narrows the list of evidence by storm, and by what it still lacks."""

    storm = forms.TypedChoiceField(coerce=int, required=False)
    lacks = forms.ChoiceField(label="Still needs", choices=[("", "Any"), *LACKS], required=False)

    def __init__(self, data: Mapping[str, Any] | None, evidence: list[Evidence]) -> None:
        super().__init__(data)
        offer(self.fields["storm"], [("", "Any"), *_storm_choices(evidence)])

    def apply(self, evidence: list[Evidence]) -> list[Evidence]:
        """The evidence that passes. A filter that cannot be read is left out."""
        self.is_valid()
        storm, lacks = self.cleaned_data.get("storm"), self.cleaned_data.get("lacks")
        return [
            each
            for each in evidence
            if (not storm or each.storm.pk == storm) and (not lacks or lacks in (each.lacks or ["nothing"]))
        ]


class StormForm(forms.Form):
    """Asks which storm an outcome is to be stated for."""

    storm = forms.CharField(
        label="Which storm?", max_length=100, help_text="Its name and year, as Lili 2002, or its code."
    )
