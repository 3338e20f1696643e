"""Which stored finding a row means. In doubt it means none, since a twin is safer than lost damage."""

from collections.abc import Callable, Iterable

from fleet.importing.platforms.same_structure import same_value
from fleet.inspections.choices import Part, Severity
from fleet.inspections.models import Finding
from fleet.inspections.table.existing_records import State, Stored
from fleet.inspections.table.rows import FINDING_FIELDS, Listed

_IDENTITY = ("kind", "part", "member", "bay", "face", "member_number", "elevation_m", "description")
_SPOTS = (("member",), ("bay", "member_number"), ("elevation_m",), ("description",))
"""Each group of fields singles out one spot. A bay or a face alone holds many members."""
_SIZES = ("size_mm", "size_percent", "lean_degrees")
_UNKNOWN = (None, "", Part.MEMBER)


def pair_off(rows: list[Listed], findings: list[Finding], stored: Stored) -> dict[int, tuple[Finding, bool]]:
    """The stored finding that each row means, by row number, and whether the row is to leave it as it is.

    Findings pair off with rows one to one, the surest first, so that eight alike stay eight.
    """
    formers = {finding.pk: list(stored.former(finding, FINDING_FIELDS)) for finding in findings}

    def identical(row: Listed, finding: Finding) -> bool:
        return not _differing(row, vars(finding), row.found) and _brings_no_repair(row, finding)

    def as_it_was(row: Listed, finding: Finding) -> bool:
        return any(not _differing(row, was, row.found) for was in formers[finding.pk])

    def corrects(row: Listed, finding: Finding) -> bool:
        return _may_correct(row, vars(finding), is_closed=bool(finding.repaired_on and not row.repair))

    def outdated(row: Listed, finding: Finding) -> bool:
        is_graver = _rank(row.found.get("severity", finding.severity)) > _rank(finding.severity)
        return as_it_was(row, finding) and not is_graver and _brings_no_repair(row, finding)

    # The mildest first, so that a vague row's repair does not close the gravest.
    free = sorted(findings, key=lambda finding: (finding.withdrawn, _rank(finding.severity)))
    # A row that says more is paired first, or a vague one could take its finding.
    fullest_first = sorted((row for row in rows if row.found), key=lambda row: -len(row.found))
    tests: list[Callable[[Listed, Finding], bool]] = [identical, outdated, corrects, as_it_was]
    matches: dict[int, tuple[Finding, bool]] = {}
    for test in tests:
        for row in (row for row in fullest_first if row.row not in matches):
            if finding := next((finding for finding in free if test(row, finding)), None):
                free.remove(finding)
                has_moved = test is as_it_was and _contradicted(row, vars(finding), _IDENTITY)
                matches[row.row] = finding, test is outdated or bool(has_moved)
    return matches


def _may_correct(row: Listed, state: State, is_closed: bool) -> bool:
    """Whether the row is sure enough to be this finding that it may change it: see docs/inspections.md."""
    if not _differing(row, state, row.found):
        return True
    if _contradicted(row, state, _IDENTITY):
        return False
    resized = _contradicted(row, state, _SIZES)
    if any(all(name in row.found for name in spot) and not _differing(row, state, spot) for spot in _SPOTS):
        return not (resized and _contradicted(row, state, ["severity"]))
    is_as_grave = row.found.get("severity", Severity.SIGNIFICANT) == state["severity"]
    return is_as_grave and not is_closed and all(row.found[name] > state[name] for name in resized)


def _differing(row: Listed, state: State, names: Iterable[str]) -> list[str]:
    """Those of the fields for which the row gives another value than the finding has."""
    return [n for n in names if n in row.found and not same_value(n, row.found[n], state[n])]


def _contradicted(row: Listed, state: State, names: Iterable[str]) -> list[str]:
    """Those of the differing fields that the finding had a value for."""
    return [name for name in _differing(row, state, names) if state[name] not in _UNKNOWN]


def _brings_no_repair(row: Listed, finding: Finding) -> bool:
    return not row.repair or row.repair.happened_on == finding.repaired_on


def _rank(severity: str) -> int:
    return Severity.values.index(severity)
