"""Changes to hindcasts, outcomes and capacities, in words, and what regulators are told of them."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.urls import reverse

from fleet.accounts.models import Role, User
from fleet.platforms.models import Notice
from fleet.platforms.notices import tell_regulators
from fleet.storms.inputs import Strength
from fleet.storms.models import Amendment, Observation, Survey
from fleet.storms.survey_status import follow
from toolkit.batching import batches
from toolkit.schemaforms.merging import values_in
from toolkit.schemaforms.shapes import shape_of
from toolkit.schemaforms.state import locate, state_of
from toolkit.units import format_length
from toolkit.web.tags import MISSING

Outcome = Observation.Outcome
_HOUR = "{hs_ft:g} ft, {current_kn:g} kn, {tp_s:g} s"


def changes_in_words(amendment: Amendment) -> list[str]:
    """A line for each value that was entered, changed or deleted."""
    before, after = dict(_worded(amendment.before or {})), dict(_worded(amendment.after or {}))
    if not (before and after):
        return [f"{label}: {text}" for label, text in (before or after).items()]
    return [
        f"{label}: {before.get(label, MISSING)} → {after.get(label, MISSING)}"
        for label in before | after
        if before.get(label) != after.get(label)
    ]


def _worded(content: dict[str, Any]) -> Iterator[tuple[str, str]]:
    if outcome := content.get("outcome"):
        yield "Outcome", Outcome(outcome).label
    if note := content.get("note"):
        yield "Note", note
    for name, label in (("hs_m", "Significant wave"), ("max_wave_m", "Largest wave")):
        if content.get(name) is not None:
            yield label, format_length(content[name], 2)
    if content.get("wind_m_s") is not None:
        yield "Wind", f"{content['wind_m_s']:.4g} m/s"
    if hours := content.get("hours"):
        yield "Hours", "; ".join(_HOUR.format(**hour) for hour in hours)
    if strength := content.get("strength"):
        state = state_of(shape := shape_of(Strength), strength)
        for path, value in values_in(shape, state).items():
            if value is not None and (found := locate(shape, state, path)):
                yield found[0].title, f"{value:,.10g} {found[0].unit}".strip()


def closing_words(survey: Survey) -> str:
    """The sentence that tells a regulator that an operator's change closed this survey."""
    return f"This closed the {survey.level_name} survey ordered after {survey.storm}."


def keep_trail(amendments: Sequence[Amendment], user: User) -> None:
    """Store the amendments, and tell regulators of an operator's. Call it before the records are written."""
    Amendment.objects.bulk_create(amendments, batch_size=500)
    if user.role == Role.OPERATOR:
        closed = _closed_by_failure(amendments)
        tell_regulators(
            user, (_notice(each, closed.get((each.platform_id, each.storm_id))) for each in amendments)
        )


def _closed_by_failure(amendments: Sequence[Amendment]) -> dict[tuple[int, int | None], Survey]:
    failed = {
        (each.platform_id, each.storm_id)
        for each in amendments
        if (each.after or {}).get("outcome") in (Outcome.FAILURE_1, Outcome.FAILURE_2)
    }
    return {
        key: each.survey
        for batch in batches({platform for platform, _ in failed})
        for each in follow(Survey.objects.filter(platform__in=batch).prefetch_related("storm"))
        if each.is_open and (key := (each.survey.platform_id, each.survey.storm_id)) in failed
    }


def _notice(amendment: Amendment, closed: Survey | None) -> Notice:
    lines = [closing_words(closed)] if closed else []
    if amendment.before and amendment.replaced_author_id != amendment.author_id:
        lines.append(f"It had been entered by {amendment.replaced_author or 'the command line'}.")
    detail = "\n".join([*lines, " · ".join(changes_in_words(amendment))])
    page = reverse("platform-storms", args=[amendment.platform_id])
    return Notice.of(amendment.platform, str(amendment), detail, amendment.source, page)
