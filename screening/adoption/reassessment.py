"""Put a draft in force, and judge the fleet again by it, in one transaction: all of it happens or none."""

import json
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import Any

from django.db import connection
from django.db.models import Q
from django.utils import timezone

from fleet.accounts.models import User
from fleet.platforms.choices import Region
from fleet.platforms.models import Platform
from reliability.schema import Progress
from screening.adoption.draft_verdicts import Rejudge
from screening.adoption.misfits import CAUSE, misfit_cause
from screening.assessments.models import Assessment, Outcome, Standing, Trigger
from screening.assessments.recording import Inputs, figures_of, judge
from screening.assessments.standing import refresh_standings
from screening.assessments.standing_inputs import (
    load_standing_inputs,
)
from screening.policies.catalogue import policy_name_for
from screening.policies.models import PolicyVersion
from toolkit.batching import batches

REGISTER = Assessment.Origin.REGISTER
_STANDS_IN = "The graver of the earlier and the assumed rating stands in."
_CARRIED = [field.attname for field in Assessment._meta.concrete_fields if not field.primary_key]


class Reassessment:
    """One adoption of a draft: `rehearse` works out the new results, and `adopt` records them."""

    def __init__(self, draft: PolicyVersion) -> None:
        self.draft, self.rejudge = draft, Rejudge(draft)
        self.results: dict[Hashable, dict[str, Any]] = {}
        self.outcomes: dict[Hashable, int] = {}

    def rehearse(self, progress: Progress) -> None:
        """Do the arithmetic beforehand, so that the fleet is held only while it is written."""
        groups = list(batches(self._platform_ids()))
        for done, batch in enumerate(groups):
            for assessment in self._due(batch):
                progress(done / len(groups), "Judging the fleet by the draft")
                self._judged(assessment)
        progress(1, "Recording the new assessments")

    def adopt(self, user: User | None, note: str) -> dict[str, int]:
        """Put the draft in force, replace the assessments, and return counts of what was done.

        Call it inside a transaction that holds the fleet. It reads afresh, to miss nothing recorded
        meanwhile. Changed verdicts and misfits are counted in the user's fleet, as the comparison does.
        """
        adoption = {"adopted_at": timezone.now(), "adopted_by": user, "note": note}
        PolicyVersion.objects.filter(pk=self.draft.pk).update(**adoption)
        done: Counter[str] = Counter(assessments=0, changed=0, misfits=0)
        fleet = Platform.objects.fleet_of(user) if user else Platform.objects.real()
        for batch in batches(self._platform_ids()):
            counted = set(fleet.filter(pk__in=batch).values_list("pk", flat=True))
            standings = Standing.objects.filter(platform__in=counted).values_list("pk", "verdict")
            before = set(standings)
            made, misfits = self._replace(self._due(batch))
            outdated = self._renew_triggers(batch, misfits, user) & {id for id, _ in before}
            refresh_standings(batch)
            done.update(assessments=made, changed=len(before - set(standings.all())), misfits=len(outdated))
        return dict(done)

    def _platform_ids(self) -> list[int]:
        judged = Assessment.objects.filter(policy__in=list(self.rejudge.earlier))
        # Its survey intervals apply throughout its regions, to platforms that it has never judged too.
        regions = [region for region in ("", *Region.values) if policy_name_for(region) == self.draft.name]
        surveyed = Platform.objects.in_place().filter(region__in=regions).values_list("pk", flat=True)
        return sorted({*judged.order_by().values_list("platform", flat=True).distinct(), *surveyed})

    def _due(self, ids: Sequence[int]) -> list[Assessment]:
        """The assessments of these platforms that are to be judged again.

        They are all that people recorded, and the last provisional screening of each platform with a
        standing.
        """
        unreplaced = Assessment.objects.filter(platform__in=ids, replacement=None).order_by(
            "evidence_at", "pk"
        )
        found = list(unreplaced.filter(~Q(origin=REGISTER) | Q(platform__standing__isnull=False)))
        last = {a.platform_id: a for a in found if a.origin == REGISTER}
        current = (a for a in found if a.origin != REGISTER or a is last[a.platform_id])
        return [a for a in current if a.policy_id in self.rejudge.earlier]

    def _judged(self, old: Assessment) -> tuple[Hashable, Inputs, str]:
        """The key of its result, its inputs as they now fit, and why any did not."""
        if old.origin == REGISTER:
            key, inputs, misfit = self.rejudge.likeness(old.inputs), old.inputs, ""
        else:
            fitted, _ = self.rejudge.refit(old.pk, old.policy_id, old.inputs)
            inputs, misfit = fitted.applied_to(old.inputs), fitted.misfit
            key = json.dumps(inputs, sort_keys=True)
        if key not in self.results:
            self.results[key] = judge(inputs, self.draft)
        return key, inputs, misfit

    def _replace(self, due: list[Assessment]) -> tuple[int, list[tuple[Assessment, str]]]:
        judged = [self._judged(old) for old in due]
        fresh = {key: Outcome(result=self.results[key]) for key, _, _ in judged if key not in self.outcomes}
        Outcome.objects.bulk_create(fresh.values())
        self.outcomes |= {key: outcome.pk for key, outcome in fresh.items()}
        made = [self._replacement(old, *how) for old, how in zip(due, judged, strict=True)]
        Assessment.objects.bulk_create(made)
        return len(made), [(new, misfit) for new, (_, _, misfit) in zip(made, judged, strict=True) if misfit]

    def _replacement(self, old: Assessment, key: Hashable, inputs: Inputs, misfit: str) -> Assessment:
        """An unsaved copy of `old`, as the draft judges it.

        Every field that is not computed carries over: judging inputs again does not renew them.
        """
        renewed = {
            "policy_id": self.draft.pk,
            "inputs": inputs,
            "outcome_id": self.outcomes[key],
            "replaces_id": old.pk,
            "created_at": timezone.now(),
        }
        if misfit or old.note.startswith(CAUSE):
            caution = f"{misfit_cause(self.draft, misfit)}. {_STANDS_IN}" if misfit else ""
            own = old.note.rpartition(_STANDS_IN)[2] if old.note.startswith(CAUSE) else old.note
            renewed["note"] = f"{caution}\n\n{own.strip()}".strip()
        carried = {name: getattr(old, name) for name in _CARRIED}
        return Assessment(**carried | figures_of(self.results[key]) | renewed)

    def _renew_triggers(
        self, ids: Sequence[int], misfits: list[tuple[Assessment, str]], user: User | None
    ) -> set[int]:
        """Lift the triggers of answers that fit again, raise new ones, and return the platforms outdated."""
        reasons: dict[int, dict[int, str]] = defaultdict(dict)
        for assessment, misfit in misfits:
            reasons[assessment.platform_id][assessment.pk] = misfit
        earlier = Trigger.objects.filter(platform__in=ids, cause__startswith=CAUSE)
        raised = []
        for id, inputs in load_standing_inputs(
            {*reasons, *earlier.values_list("platform", flat=True)}
        ).items():
            lifted, misfit = self.rejudge.triggers.of(inputs, reasons[id])
            if lifted:
                Trigger.objects.filter(
                    platform=id, cause__startswith=CAUSE, at__in=[t.at for t in lifted]
                ).delete()
            if misfit:
                cause = misfit_cause(self.draft, misfit)
                raised.append(Trigger(platform_id=id, cause=cause, author=user, consequences_only=True))
        return {trigger.platform_id for trigger in Trigger.objects.bulk_create(raised)}


def hold_fleet() -> None:
    """Stop anyone else adding, changing or assessing a platform until the transaction ends.

    All can still read. Row locks would miss a platform that an unfinished import has screened by the old
    version. SQLite has only one writer at a time already.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                f"LOCK TABLE {connection.ops.quote_name(Platform._meta.db_table)} IN EXCLUSIVE MODE"
            )
