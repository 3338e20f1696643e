"""Every write to a site. Pages and the API share these."""

from collections.abc import Mapping
from typing import Literal

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import ProtectedError
from django.dispatch import Signal
from django.utils import timezone

from fleet.accounts.access import require_editor
from fleet.accounts.models import User, author_of
from fleet.jobs.models import Job, Status
from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.schema import Refusal, parse
from reliability.site import extremes_job, wave_hazard
from screening.sites.conditions import Conditions
from screening.sites.models import Site
from screening.sites.outdating import outdate_analyses
from toolkit.conflicts import require_unchanged

Use = Literal["curve", "lognormal", "scatter"]
USES: dict[Use, str] = {
    "curve": "The fitted curve, as it is",
    "lognormal": "A lognormal through its design value, to which a bias and a depth adjustment can be added",
    "scatter": "The scatter diagram, which holds no sea worse than the record's worst",
}
_MEDIANS = {"wave": "median_m", "wind": "median_m_s", "current": "median_m_s"}

waves_changed = Signal()
"""Sent inside the transaction, with the `platform_ids` whose site, or its conditions, have changed."""


def require_owner(site: Site, user: User) -> None:
    """Raise `PermissionDenied` unless the user may change this site."""
    require_editor(user)
    if not Site.objects.editable_by(user).filter(pk=site.pk).exists():
        raise PermissionDenied("Only a regulator can change a site that everyone shares.")


@transaction.atomic
def save_site(
    site: Site,
    user: User,
    inputs: object,
    *,
    version: int | None = None,
    sources: Mapping[str, str] | None = None,
) -> Site:
    """Check and store a site's conditions, and outdate any analyses made under milder ones.

    `version` is the one that the editor saw. A condition changed by hand loses its source.
    """
    inputs = parse(Conditions, inputs).model_dump(mode="json")
    stored = None
    if site.pk:
        stored = Site.objects.select_for_update().filter(pk=site.pk).first()
        seen = site.version if version is None else version
        require_unchanged("site", seen=seen, stored=stored.version if stored else None)
        assert stored
        site.version = stored.version + 1
        site.sources = {
            name: source for name, source in stored.sources.items() if stored.inputs[name] == inputs[name]
        }
    else:
        site.organization = None if user.is_regulator else user.organization
    site.inputs, site.sources = inputs, {**site.sources, **(sources or {})}
    site.author, site.updated_at = author_of(user), timezone.now()
    site.save()
    site.__dict__.pop("conditions", None)
    if stored and stored.inputs != inputs:
        platforms = Platform.objects.filter(placement__site=site)
        outdate_analyses(platforms, stored.conditions, site, user)
        waves_changed.send(Site, platform_ids=list(platforms.values_list("pk", flat=True)))
    return site


def delete_site(site: Site) -> None:
    """Delete a site, or refuse if a platform still uses it."""
    try:
        site.delete()
    except ProtectedError:
        raise Refusal("A platform still uses this site, so it cannot be deleted.") from None


def set_waves(site: Site, user: User, hazard: WaveHazard, source: str, version: int | None = None) -> Site:
    """Replace a site's waves by a hazard, and note its `source`."""
    inputs = site.inputs | {"wave": None, "wave_hazard": hazard.model_dump(mode="json")}
    return save_site(site, user, inputs, version=version, sources={"wave_hazard": source})


def fit_of(job: Job) -> extremes_job.Result:
    """The result of a finished `extremes` analysis. Any other job is refused."""
    if job.kind != "extremes" or job.status != Status.DONE:
        raise Refusal("should be a finished fit to a record", "analysis")
    return parse(extremes_job.Result, job.result)


def uses_of(result: extremes_job.Result) -> list[Use]:
    """The ways in which a site could take this fit."""
    possible: dict[Use, object] = {
        "curve": result.fit and result.fit.largest_wave,
        "lognormal": result.fit,
        "scatter": result.scatter and result.observed_years >= extremes_job.FEWEST_YEARS,
    }
    return [use for use, is_possible in possible.items() if is_possible]


def adopt_fit(site: Site, user: User, job: Job, use: Use, version: int | None = None) -> Site:
    """Put a fit in place of the site's condition of that kind."""
    result = fit_of(job)
    if use not in uses_of(result):
        raise Refusal("is not something that this record gives", "use")
    source = " ".join([f"From {result.observed_years:.1f} observed years: {job.title}.", *result.warnings])
    if use != "lognormal":
        hazard = wave_hazard.from_fit(result) if use == "curve" else wave_hazard.from_scatter(result)
        return set_waves(site, user, hazard, source, version)
    assert result.fit
    name = "wave" if result.quantity == "significant_wave" else result.quantity
    fitted = {
        _MEDIANS.get(name, "median_g"): result.fit.lognormal.median,
        "log_sd": result.fit.lognormal.log_sd,
        "return_period_years": result.fit.return_period_years,
    }
    inputs = site.inputs | {name: (site.inputs.get(name) or {}) | fitted}
    if name == "wave":
        inputs["wave_hazard"] = None
    return save_site(site, user, inputs, version=version, sources={name: source})
