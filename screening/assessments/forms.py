"""The Level 1 form, built from the policy's own bands and questions; and the form for an outside RSR."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils import timezone

from fleet.inspections.attachments import ALLOWED
from fleet.platforms.models import Platform
from reliability.screening.consequences import CATEGORIES, CATEGORY_TITLES, RATINGS
from reliability.screening.factors import FACTORS, TITLES, Band, bands_for, exponent_of
from reliability.screening.job import MAX_RSR, MIN_RSR
from reliability.screening.policy import Policy
from reliability.screening.questions import in_asking_order, walk
from screening.assessments import suggestions
from screening.assessments.models import Assessment, Hazard
from screening.assessments.recording import Inputs
from screening.assessments.scope import record_of
from screening.assessments.suggested_scores import above_the_findings
from toolkit.web.forms import NumberField

RATING_CHOICES = [(rating, rating.replace("_", " ").capitalize()) for rating in RATINGS]
COMBINATIONS = [
    ("utility", "Utility curves"),
    ("tabular", "Look-up table"),
    ("separate", "Keep them separate; the worst governs"),
]
YES_NO = {True: "yes", False: "no"}


def _note_field(label: str, required: bool = False) -> forms.CharField:
    return forms.CharField(label=label, required=required, max_length=4_000, widget=forms.Textarea)


def _engineer_field() -> forms.CharField:
    return forms.CharField(label="Engineer who answers for it", required=False, max_length=200)


def _report_field(required: bool = False) -> forms.FileField:
    return forms.FileField(label="Report", required=required, help_text=f"{ALLOWED}.")


class AssessmentForm(forms.Form):
    """What every form for an assessment takes: its engineer, its report, and when it was opened."""

    engineer = _engineer_field()
    report = _report_field()
    opened = forms.DateTimeField(
        widget=forms.HiddenInput, required=False, initial=lambda: timezone.now().isoformat()
    )


@dataclass(frozen=True)
class ScoreRow:
    """One factor's row on the Level 1 form: its fields, its bands and the score suggested."""

    factor: str
    score: forms.BoundField
    reason: forms.BoundField
    bands: list[Band]
    suggestion: suggestions.Suggestion


class Level1Form(AssessmentForm):
    """A platform's scores and consequences.

    The scores start from `earlier`, or else as suggested. The consequences start from `answered`.
    """

    rate_by = forms.ChoiceField(
        label="How to rate them",
        choices=[("questions", "Answer the questions"), ("ratings", "Enter the ratings")],
        widget=forms.RadioSelect,
    )
    combination = forms.ChoiceField(label="Combine the three by", choices=COMBINATIONS)
    note = _note_field("Note: sources, and anything a reviewer should know")

    def __init__(
        self,
        data: Mapping[str, Any] | None,
        platform: Platform,
        policy: Policy,
        earlier: Assessment | None = None,
        answered: Assessment | None = None,
        files: Any = None,
    ) -> None:
        super().__init__(data, files, use_required_attribute=False)
        self.platform, self.policy = platform, policy
        evidence = suggestions.from_evidence(platform, policy)
        self.suggested = suggestions.from_register(platform, policy) | evidence
        self._add_fields()
        self.initial = {factor: suggestion.score for factor, suggestion in self.suggested.items()}
        self.initial |= {"rate_by": "questions", "combination": policy.combination.default}
        if earlier:
            self.initial |= _scores_in(earlier)
        if answered:
            self.initial |= _consequences_in(answered)
        for factor, suggestion in evidence.items():
            # Findings may lower a score that was carried over, but only a person may raise it.
            worse = min if exponent_of(factor) > 0 else max
            if (score := worse(self.initial[factor], suggestion.score)) != self.initial[factor]:
                # The reason that was given for the old score must not vouch for another.
                self.initial |= {factor: score, f"reason_{factor}": ""}
        self.disagreements = self._start_from_facts()

    def _start_from_facts(self) -> dict[str, str]:
        """Fill in what the record knows, and return a note for each question where it disagrees.

        The record never takes back a person's yes: every fact that it knows is the graver for being so.
        """
        notes = {}
        for id, on_record in self.policy.register_answers(record_of(self.platform)).items():
            said, recorded = self.initial.get(f"q{id}"), YES_NO[on_record]
            if said not in (None, recorded):
                notes[id] = f"The last assessment says {said}, but the platform’s record says {recorded}."
            if on_record or said is None:
                self.initial[f"q{id}"] = recorded
        return notes

    def _add_fields(self) -> None:
        for factor in FACTORS:
            self.fields[factor] = NumberField(label=TITLES[factor], min_value=0.001, max_value=100)
            self.fields[f"reason_{factor}"] = forms.CharField(
                label="Evidence or reason", required=False, max_length=500
            )
        for id, question in self.policy.questions.by_id().items():
            self.fields[f"q{id}"] = forms.ChoiceField(
                label=question.text,
                choices=[("yes", "Yes"), ("no", "No")],
                required=False,
                widget=forms.RadioSelect,
            )
        for category, title in CATEGORY_TITLES.items():
            self.fields[f"rating_{category}"] = forms.ChoiceField(
                label=title, choices=[("", "–"), *RATING_CHOICES], required=False
            )
            self.fields[f"pick_{category}"] = forms.ChoiceField(
                label="Your pick within the range",
                choices=[("", "The upper end"), *RATING_CHOICES],
                required=False,
            )

    def clean(self) -> None:
        if self.cleaned_data.get("rate_by") == "ratings":
            missing = [f"rating_{c}" for c in CATEGORIES if not self.cleaned_data.get(f"rating_{c}")]
        else:
            paths = [walk(tree, self._answers()) for tree in self.policy.questions.trees().values()]
            missing = [f"q{path.open.id}" for path in paths if path.open]
        for name in missing:
            self.add_error(name, "This needs an answer.")
        for factor, fault in self.above_the_findings().items():
            if not self.cleaned_data.get(f"reason_{factor}"):
                self.add_error(f"reason_{factor}", f"{fault} Give a reason.")

    def above_the_findings(self) -> dict[str, str]:
        """A sentence for each score that is better than the inspections suggest, by factor."""
        return above_the_findings(self.platform, self.policy, self.scores())

    def _answers(self) -> dict[str, bool]:
        given = {id: self.cleaned_data.get(f"q{id}") for id in self.policy.questions.by_id()}
        return {id: answer == "yes" for id, answer in given.items() if answer}

    def scores(self) -> dict[str, float]:
        """The scores that are readable so far, by factor."""
        return {factor: self.cleaned_data[factor] for factor in FACTORS if factor in self.cleaned_data}

    def inputs(self) -> Inputs:
        """The screening job's inputs, from as much of the form as is readable."""
        data = self.cleaned_data
        inputs = {"factors": self.scores(), "combination": data.get("combination")}
        if data.get("rate_by") == "ratings":
            return inputs | {
                "consequences": {c: data[f"rating_{c}"] for c in CATEGORIES if data.get(f"rating_{c}")}
            }
        given = self._answers()
        paths = {category: walk(tree, given) for category, tree in self.policy.questions.trees().items()}
        # The browser still sends answers to questions that an earlier answer has hidden.
        answers = {question.id: given[question.id] for path in paths.values() for question in path.answered}
        picks = {c: data[f"pick_{c}"] for c, path in paths.items() if data.get(f"pick_{c}") in path.ratings}
        return inputs | {"answers": answers, "consequences": picks}

    def reasons(self) -> dict[str, str]:
        """The reason given for each score, by factor: empty where there is none."""
        return {factor: self.cleaned_data.get(f"reason_{factor}", "") for factor in FACTORS}

    def score_rows(self) -> list[ScoreRow]:
        year = record_of(self.platform).installed_year
        return [
            ScoreRow(
                f, self[f], self[f"reason_{f}"], bands_for(self.policy.bands, f, year), self.suggested[f]
            )
            for f in FACTORS
        ]

    def questionnaires(self) -> list[dict[str, Any]]:
        """For each kind of consequence, its title and the fields of its questions, pick and rating."""
        return [
            {
                "title": CATEGORY_TITLES[category],
                "questions": [
                    (q, self[f"q{q.id}"], self.disagreements.get(q.id)) for q in in_asking_order(tree)
                ],
                "pick": self[f"pick_{category}"],
                "rating": self[f"rating_{category}"],
            }
            for category, tree in self.policy.questions.trees().items()
        ]


def _scores_in(earlier: Assessment) -> dict[str, Any]:
    """The form's values that would give an earlier assessment's scores again."""
    scores = dict(earlier.result["factors"] or {})
    if whole := scores.pop("s1", None):
        scores["s1_wave"] = min(whole, 1.5)
        scores["s1_drag"] = whole / scores["s1_wave"]
    return scores | {f"reason_{factor}": reason for factor, reason in (earlier.reasons or {}).items()}


def _consequences_in(earlier: Assessment) -> dict[str, Any]:
    """The form's values for the consequences that a person gave in an earlier assessment."""
    answers, picked = earlier.inputs.get("answers") or {}, earlier.inputs.get("consequences") or {}
    if not (answers or picked):
        return {}
    ratings = earlier.result["consequences"]
    return (
        {f"q{id}": YES_NO[answer] for id, answer in answers.items()}
        | {f"rating_{category}": rating for category, rating in ratings.items()}
        | {f"pick_{category}": ratings[category] for category in picked if answers}
        | {"rate_by": "questions" if answers else "ratings", "combination": earlier.result["combination"]}
    )


class OutsideRsrForm(AssessmentForm):
    """An RSR from an analysis made elsewhere, with the report that it comes from."""

    level = forms.TypedChoiceField(
        coerce=int,
        choices=[(2, "2: limit equilibrium"), (3, "3: linear elastic"), (4, "4: nonlinear")],
    )
    hazard = forms.ChoiceField(choices=Hazard.choices)
    rsr = NumberField(
        label="Reserve strength (RSR)",
        min_value=MIN_RSR,
        max_value=MAX_RSR,
        help_text="With load effects (Fv) included.",
    )
    note = _note_field("The report that it comes from", required=True)

    field_order = ["level", "hazard", "rsr", "note"]


class ReportForm(forms.Form):
    """Takes the report of an assessment that has none, and its engineer if it names none."""

    report = _report_field(required=True)
    engineer = _engineer_field()

    def __init__(self, assessment: Assessment, *args: Any) -> None:
        super().__init__(*args)
        if assessment.engineer:
            del self.fields["engineer"]
