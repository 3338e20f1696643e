"""Load and remove the example fleet, with every app's records of it."""

from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Model, ProtectedError, QuerySet

from fleet.accounts.models import Organization, console_user, fold_name
from fleet.jobs.models import Job
from fleet.platforms.editing import add_platforms
from fleet.platforms.models import EXAMPLE_KEY_PREFIX, Platform
from screening.assessments.models import Assessment, Outcome
from screening.assessments.recording import record_assessment
from screening.examples import papers
from screening.examples.alternatives import add_staneffs_alternatives
from screening.examples.findings import add_lili_findings
from screening.examples.forecasts import add_example_forecasts
from screening.examples.jackets import add_example_jacket
from screening.examples.sites import add_example_site, remove_example_sites
from screening.examples.storms import add_example_storms, remove_example_storms
from toolkit.units import METRES_IN


@transaction.atomic
def load_examples() -> None:
    """Store the example platforms, and every kind of record that comes with them."""
    user = console_user()
    platforms = {key: _platform(key, **facts) for key, facts in papers.platforms().items()}
    add_platforms(list(platforms.values()), user)
    for key, inputs, note in papers.ASSESSMENTS:
        record_assessment(platforms[key], user, inputs, note=note)
    add_lili_findings(platforms, user)
    add_example_storms(platforms, user)
    add_example_forecasts(user)
    add_example_site(platforms, user)
    add_example_jacket(platforms)
    add_staneffs_alternatives(platforms, user)


def _platform(key: str, *, group: str, year: int | None, depth_ft: float | None, **facts: Any) -> Platform:
    name = f"Example: {group}"
    operator, _ = Organization.objects.get_or_create(
        folded_name=fold_name(name), defaults={"name": name, "is_example": True}
    )
    return Platform(
        key=EXAMPLE_KEY_PREFIX + key,
        is_example=True,
        operator=operator,
        installed=date(year, 1, 1) if year else None,
        water_depth_m=round(depth_ft * METRES_IN["ft"], 4) if depth_ft else None,
        **facts,
    )


@transaction.atomic
def remove_examples() -> int:
    """Delete the examples and whatever was recorded on them. Return how many platforms went."""
    # First the records that belong to no platform.
    Job.objects.filter(calibration__is_example=True).delete()
    remove_example_storms()
    remove_example_sites()
    examples = Platform.objects.filter(is_example=True)
    count = examples.count()
    _delete_with_records(examples)
    Outcome.objects.exclude(pk__in=Assessment.objects.values("outcome")).delete()
    Organization.objects.filter(is_example=True, platforms=None, members=None).delete()
    return count


def _delete_with_records(rows: QuerySet[Model]) -> None:
    """Delete rows, after any records that protect them from deletion."""
    try:
        rows.delete()
    except ProtectedError as error:
        for record in error.protected_objects:
            _delete_with_records(type(record)._default_manager.filter(pk=record.pk))
        rows.delete()
