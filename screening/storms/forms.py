"""The filters of the storm pages, and the form that orders surveys."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django import forms
from django.db.models import QuerySet

from fleet.platforms.models import label_of
from fleet.storms.models import Survey
from fleet.storms.survey_progress import Progress
from fleet.storms.survey_status import FollowedSurvey, SurveyStatus
from screening.storms.lines import Line
from screening.storms.storm_list import Ranking
from toolkit.web.forms import DateField

LEVELS_FROM = [(1, "Level I and above"), (2, "Level II and above"), (3, "Level III")]
State = TypeVar("State", Progress, FollowedSurvey)


class _Filter(forms.Form):
    """A search by platform or operator, to which subclasses add filters.

    A filter that cannot be read is shown with its error, and left out.
    """

    q = forms.CharField(label="Platform or operator", required=False, max_length=200)

    def chosen(self, name: str) -> Any:
        """A filter's value, or None if it cannot be read."""
        self.is_valid()
        return self.cleaned_data.get(name)

    def finds(self, *names: str | None) -> bool:
        """Whether each word searched for starts a word of these names."""
        text = f" {' '.join(filter(None, names)).casefold()} "
        return all(f" {word}" in text for word in (self.chosen("q") or "").casefold().split())


class LineFilter(_Filter):
    """Narrows a storm's list by name and by least survey level."""

    level = forms.TypedChoiceField(
        label="Survey", choices=[("", "Any, or none"), *LEVELS_FROM], coerce=int, required=False
    )

    def apply(self, ranking: Ranking) -> Sequence[Line]:
        lines = ranking.from_level(self.chosen("level") or 0)
        if not self.chosen("q"):
            return lines
        return [
            line for line in lines if self.finds(line.subject.label, line.subject.key, line.subject.operator)
        ]


class SurveyFilter(_Filter):
    """Narrows a storm's surveys by name and by status."""

    status = forms.ChoiceField(
        choices=[("", "Any"), *SurveyStatus.choices, ("damage", "Damage found")], required=False
    )

    def apply(self, surveys: QuerySet[Survey], states: list[State]) -> list[State]:
        """The `states` that pass. They are those of `surveys`, which is read only to search their names."""
        if self.chosen("q"):
            named = self._named(surveys)
            states = [each for each in states if each.id in named]
        status = self.chosen("status")
        return [each for each in states if not status or self._has_status(each, status)]

    def _has_status(self, each: State, status: str) -> bool:
        return {"damage": each.damage_found, "open": each.is_open}.get(status, each.status == status)

    def _named(self, surveys: QuerySet[Survey]) -> set[int]:
        names = [f"platform__{name}" for name in ("key", "operator__name", "area", "block", "name")]
        rows = surveys.values_list("id", *names)
        return {id for id, key, operator, *place in rows if self.finds(label_of(*place), key, operator)}


class StormFilter(forms.Form):
    """Takes the arguments of `find_storms`."""

    q = forms.CharField(label="Name, year or code", required=False, max_length=100)
    category = forms.TypedChoiceField(
        label="Strength at its peak",
        choices=[("", "Any"), (1, "Hurricane"), (3, "Category 3 or more"), (5, "Category 5")],
        coerce=int,
        required=False,
    )
    near = forms.BooleanField(label="Only those that may have come near the fleet", required=False)


class OrderForm(forms.Form):
    """Asks from which level up to order surveys, and when they are due."""

    least_level = forms.TypedChoiceField(label="Which", choices=LEVELS_FROM, coerce=int)
    due = DateField(label="Due by (optional)", required=False)
