"""Compare the rows of each survey with what is stored. An empty cell erases nothing."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from fleet.importing.plans import Entry, Plan
from fleet.importing.platforms.same_structure import same_value
from fleet.inspections.models import MAX_FINDINGS, Finding, Inspection, Record
from fleet.inspections.table.existing_records import SURVEY_KEY, Stored, survey_key
from fleet.inspections.table.rows import Listed
from fleet.inspections.table.same_finding import pair_off
from fleet.platforms.editing import Differences, differences, snapshot
from toolkit.batching import batches

KEPT = "Rows for records that have since been withdrawn, or corrected, change nothing."
ADDED = (
    "Some rows are like a stored finding of their survey, but may be other damage, so they are added beside "
    "it. If one was meant as a correction, make that on the finding’s own page."
)


def compare(rows: Iterable[Listed], plan: Plan) -> None:
    """Put each row in the plan as new, changed, unchanged or refused."""
    surveys: dict[int, dict[tuple[Any, ...], list[Listed]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        surveys[row.platform.pk][survey_key(row.inspection)].append(row)
    for ids in batches(surveys):
        stored = Stored(ids)
        for id in ids:
            for key, own in surveys[id].items():
                _compare_survey(_agreeing(own, plan), stored.inspections.get(key), stored, plan)
    for entries in (plan.new, plan.changed):
        entries.sort(key=lambda entry: entry.row)


def _agreeing(rows: list[Listed], plan: Plan) -> list[Listed]:
    """The rows of one survey that agree with those above them. The others are refused.

    A survey's own columns may be repeated on each of its rows, but must not differ.
    """
    said: dict[str, Any] = {}
    agreeing: list[Listed] = []
    for row in rows:
        if clash := next(
            (name for name, value in row.survey.items() if said.get(name, value) != value), None
        ):
            advice = "If this is another survey, give it a reference."
            plan.refuse(row.row, f"Differs from an earlier row of the same survey. {advice}", clash)
        elif len(agreeing) == MAX_FINDINGS:
            plan.refuse(row.row, f"A survey may have at most {MAX_FINDINGS} rows.")
        else:
            said |= row.survey
            agreeing.append(row)
    return agreeing


def _compare_survey(rows: list[Listed], known: Inspection | None, stored: Stored, plan: Plan) -> None:
    if known and known.withdrawn:
        _keep(plan, len(rows))
        return
    inspection = known or rows[0].inspection
    findings = stored.findings[known.pk] if known else []
    matches = pair_off(rows, findings, stored)
    paired = {finding.pk for finding, _ in matches.values()}
    left_out = {finding.kind for finding in findings if finding.pk not in paired and not finding.withdrawn}
    if any(row.found.get("kind") in left_out for row in rows if row.row not in matches):
        _note(plan, ADDED)
    for row in rows:
        row.inspection, (finding, is_former) = inspection, matches.get(row.row, (None, False))
        if finding and (is_former or finding.withdrawn):
            _keep(plan, 1)
        elif fault := _repair_fault(row, finding):
            plan.refuse(row.row, fault, "repaired_on")
        else:
            _plan_row(row, finding, plan, is_first=row is rows[0])


def _plan_row(row: Listed, finding: Finding | None, plan: Plan, is_first: bool) -> None:
    inspection = row.inspection
    changes = _update(inspection, {n: value for n, value in row.survey.items() if n not in SURVEY_KEY})
    row.survey_changes = changes if inspection.pk else {}
    if finding:
        row.finding, row.finding_changes = finding, _update(finding, row.found)
        if row.repair and finding.repair and finding.repair.happened_on == row.repair.happened_on:
            row.repair = None
        elif row.repair:
            row.finding_changes["repaired_on"] = [None, row.repair.happened_on.isoformat()]
    elif row.found:
        row.finding = row.new_finding()
    found = f". {row.finding}" if row.finding else ""
    label = f"{row.platform}, {inspection} of {inspection.inspected_on}{found}"
    entry = Entry(row.row, label, row, row.survey_changes | row.finding_changes)
    if (row.found and not finding) or (is_first and not inspection.pk):
        plan.new.append(entry)
    elif entry.changes:
        plan.changed.append(entry)
    else:
        plan.unchanged += 1


def _repair_fault(row: Listed, finding: Finding | None) -> str:
    if not row.repair:
        return ""
    if finding and finding.repaired_on not in (None, row.repair.happened_on):
        return f"It is recorded as repaired on {finding.repaired_on}. Correct that repair on its own page."
    return "Should not be before the damage was found." * (
        row.repair.happened_on < row.inspection.inspected_on
    )


def _update(record: Record, values: dict[str, Any]) -> Differences:
    fresh = {
        name: value for name, value in values.items() if not same_value(name, value, getattr(record, name))
    }
    before = snapshot(record, fresh)
    for name, value in fresh.items():
        setattr(record, name, value)
    return differences(before, snapshot(record, fresh))


def _keep(plan: Plan, rows: int) -> None:
    plan.unchanged += rows
    _note(plan, KEPT)


def _note(plan: Plan, note: str) -> None:
    if note not in plan.notes:
        plan.notes.append(note)
