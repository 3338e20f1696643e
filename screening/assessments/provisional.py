"""Screen platforms from their records alone, many at a time."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet.platforms.models import Platform
from reliability.screening.assumptions import Record
from reliability.screening.provisional import likeness_under
from screening.assessments.models import Assessment, Outcome
from screening.assessments.recording import figures_of, judge
from screening.assessments.scope import reason_for_no_guess, records_of
from screening.assessments.standing import lock_platforms
from screening.policies.catalogue import policies_in_force, policy_name_for
from screening.policies.models import PolicyVersion
from toolkit.batching import batches


def provisional_inputs(record: Record) -> dict[str, Any]:
    """The inputs of a screening that takes the record, and assumes all the rest."""
    return {"record": record.model_dump(exclude_none=True), "assume_missing": True}


class ProvisionalScreen:
    """Records provisional assessments, computing once for platforms that a policy cannot tell apart."""

    def __init__(self) -> None:
        self.policies = policies_in_force()
        self.likeness = {name: likeness_under(version.policy) for name, version in self.policies.items()}
        self.outcomes: dict[Hashable, tuple[int, dict[str, Any]]] = {}

    def record(self, platforms: Sequence[Platform], *, are_new: bool = False) -> list[Assessment]:
        """Add a provisional assessment wherever the last no longer fits. The caller refreshes standings."""
        made = []
        for batch in batches([platform for platform in platforms if not reason_for_no_guess(platform)]):
            last = {} if are_new else self._last_screened(batch)
            records = zip(batch, records_of(batch, are_new=are_new), strict=True)
            fresh = [self._screen(platform, record, last.get(platform.pk)) for platform, record in records]
            made += Assessment.objects.bulk_create([assessment for assessment in fresh if assessment])
        return made

    def _last_screened(self, platforms: Sequence[Platform]) -> dict[int, tuple[int, dict[str, Any]]]:
        earlier = Assessment.objects.filter(platform__in=platforms, origin=Assessment.Origin.REGISTER)
        rows = earlier.order_by("evidence_at", "id").values_list("platform", "policy", "inputs")
        return {platform: (policy, inputs) for platform, policy, inputs in rows}

    def _screen(
        self, platform: Platform, record: Record, last: tuple[int, dict[str, Any]] | None
    ) -> Assessment | None:
        # The assumptions are about design storms, whatever other hazard the region has.
        version = self.policies[policy_name_for(platform.region, "storm")]
        inputs = provisional_inputs(record)
        if last == (version.pk, inputs):
            return None
        outcome_id, figures = self._outcome(version, record)
        now = timezone.now()
        return Assessment(
            platform_id=platform.pk,
            policy_id=version.pk,
            inputs=inputs,
            outcome_id=outcome_id,
            origin=Assessment.Origin.REGISTER,
            created_at=now,
            evidence_at=now,
            **figures,
        )

    def _outcome(self, version: PolicyVersion, record: Record) -> tuple[int, dict[str, Any]]:
        key = version.pk, self.likeness[version.name](record)
        if key not in self.outcomes:
            result = judge(provisional_inputs(record), version)
            self.outcomes[key] = Outcome.objects.create(result=result).pk, figures_of(result)
        return self.outcomes[key]


@transaction.atomic
def screen_again(platform_ids: Iterable[int]) -> None:
    """Screen those of these platforms whose records have changed. The caller refreshes standings."""
    screen = ProvisionalScreen()
    for ids in batches(sorted(set(platform_ids))):
        screen.record(lock_platforms(ids))
