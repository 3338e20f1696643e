"""The stored inspections and findings that rows may mean."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from fleet.inspections.models import Finding, Inspection, Record, Revision
from fleet.platforms.editing import snapshot

SURVEY_KEY = ("platform_id", "inspected_on", "level", "reference")
State = dict[str, Any]


class Stored:
    """The stored inspections and findings of some platforms.

    Records are also known by what they said before someone corrected them.
    """

    def __init__(self, platform_ids: Sequence[int]) -> None:
        self._corrections: dict[tuple[str, int], list[dict[str, list[Any]]]] = defaultdict(list)
        revisions = Revision.objects.filter(platform__in=platform_ids, action=Revision.Action.CORRECTED)
        for noun, id, fields in revisions.values_list("noun", "record_id", "fields"):
            self._corrections[noun, id].append(fields or {})
        # Later entries win: the present over the past, and a valid record over a withdrawn one.
        inspections = list(Inspection.objects.filter(platform__in=platform_ids).order_by("-withdrawn", "id"))
        former = {
            tuple(state.values()): each for each in inspections for state in self.former(each, SURVEY_KEY)
        }
        self.inspections = former | {survey_key(each): each for each in inspections}
        self.findings: dict[int, list[Finding]] = defaultdict(list)
        for finding in Finding.objects.filter(platform__in=platform_ids).select_related("repair"):
            self.findings[finding.inspection_id].append(finding)

    def former(self, record: Record, fields: Sequence[str]) -> Iterator[State]:
        """Yield the record's `fields` as they were before each correction, the latest first."""
        if corrections := self._corrections.get((record.noun, record.pk)):
            state = snapshot(record, fields)
            for changed in corrections:
                state = state | {name: changed[name][0] for name in fields if name in changed}
                yield state


def survey_key(inspection: Inspection) -> tuple[Any, ...]:
    """The values that tell one survey from another: platform, date, level and reference."""
    return tuple(snapshot(inspection, SURVEY_KEY).values())
