"""The storms that one platform has lived through."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from fleet.platforms.models import Platform
from fleet.storms.models import Storm
from fleet.storms.survey_status import follow
from fleet.storms.trail import changes_in_words
from reliability.hazard.exposure import Exposure, Site, exposures
from reliability.hazard.history import came_near, lived_through
from reliability.hazard.reasons import chance_in_words
from reliability.hazard.surveys import SurveyLimits
from reliability.hazard.track import Track
from reliability.risk.history import past_waves, proved
from reliability.risk.storm import chances_in
from reliability.risk.structures import Structures
from reliability.waves.resolution import COARSE
from screening.integrity.timeline import Entry
from screening.risk.in_force import calibration_in_force, catalogue_at
from screening.risk.loading import Loaded, load_platforms
from screening.storms.exposure_inputs import StormPolicies, subjects_of
from screening.storms.footprints import Waves, complete, find_waves, fleet_areas, waves_at_hand
from screening.storms.lines import Line, before_its_loss, storm_waves

_came_near = lru_cache(maxsize=2_000)(came_near)
MODELLED_IN_FULL = 3
"""Where more of a platform's storms than this lack their waves, the coarse grid is used for them."""


class Encounter(NamedTuple):
    """A storm, and what one platform met in it. The line has no rank."""

    storm: Storm
    line: Line


def encounters(platform: Platform) -> list[Encounter]:
    """The storms that a platform has lived through, newest first. Only waves that are at hand are given."""
    if platform.latitude is None or platform.longitude is None:
        return []
    place = Site(
        0, platform.latitude, platform.longitude, installed=platform.installed, removed=platform.removed
    )
    if not (storms := [storm for storm in _candidates(platform) if _came_near(storm.track, place)]):
        return []
    policies, today, constants = StormPolicies(), load_platforms([platform]), calibration_in_force().constants
    (subject,) = subjects_of(today, policies)
    hindcasts = {hindcast.storm_id: hindcast.peaks for hindcast in platform.storm_hindcasts.all()}
    at_hand, proven = waves_at_hand(storms, platform.latitude, platform.longitude), _prover(platform, today)
    position, found = (today.structures.latitude, today.structures.longitude, today.structures.depth_m), []
    for storm in storms:
        limits, sea = policies.limits(storm, subject.policy), at_hand.get(storm.pk, Waves(())).at(*position)
        hs = sea.hs_m.item() if storm.pk in at_hand else None
        site = subject.site._replace(hindcast=hindcasts.get(storm.pk), modelled_hs_m=hs)
        if not lived_through(exposure := _exposure(storm.track, site, limits), storm.track):
            continue
        then = before_its_loss(today, storm)
        chances = chances_in(proven(then, storm.start.date()), storm_waves([exposure], sea), constants)
        exposure = exposure.with_chances(chances.destroyed.item(), chances.damaged.item(), limits)
        lost = subject.destroyed and bool(then.sources[0].no_figure)
        found.append(Encounter(storm, Line(0, subject._replace(destroyed=lost), exposure, limits)))
    return found


def encounters_in_full(platform: Platform) -> list[Encounter]:
    """The same, once any waves that are missing have been modelled and stored."""
    found = encounters(platform)
    if not (missing := [storm for storm, line in found if line.exposure.hs_m is None]):
        return found
    areas = fleet_areas(Platform.objects.filter(pk=platform.pk))[:1]
    resolution = COARSE if len(missing) > MODELLED_IN_FULL else None
    for storm in missing:
        complete(storm, find_waves(storm, areas, resolution), resolution)
    return encounters(platform)


def _candidates(platform: Platform) -> list[Storm]:
    latitude, longitude = platform.latitude, platform.longitude
    near = Q(south__lte=latitude, north__gte=latitude, west__lte=longitude, east__gte=longitude)
    storms = Storm.objects.filter(near, is_example=platform.is_example)
    if platform.installed:
        storms = storms.filter(end__date__gte=platform.installed)
    return list(storms.filter(start__date__lte=platform.removed) if platform.removed else storms)


def _prover(platform: Platform, today: Loaded) -> Callable[[Loaded, date], Structures]:
    """A quick `Loaded.with_history` for many days: it reads the catalogue at the site only once."""
    catalogue = catalogue_at(platform.latitude, platform.longitude)
    if catalogue is None or (structures := today.with_history()).site_built.any():
        return Loaded.with_history
    waves, _ = past_waves(structures, catalogue)
    return lambda loaded, day: proved(loaded.structures, catalogue, waves, day)


@lru_cache(maxsize=2_000)
def _exposure(track: Track, site: Site, limits: SurveyLimits) -> Exposure:
    return exposures(track, [site], limits)[0]


def timeline_entries(platform: Platform) -> Iterator[Entry]:
    """Yield an entry for each storm that it met, each survey ordered, and each change to its records."""
    outcome_form = reverse("platform-observation", args=[platform.pk])
    for storm, line in encounters(platform):
        passed, chance, detail = (
            line.exposure.peak_at or storm.end,
            line.exposure.chance_destroyed,
            line.reason,
        )
        if chance is not None and "being destroyed" not in detail:
            detail += f" Chance of being destroyed: {chance_in_words(chance)}."
        action = "State the outcome", f"{outcome_form}?storm={storm.code}"
        alarming = line.exposure.survey_level >= 2
        yield Entry(
            passed.date(), "storm", str(storm), detail, storm.get_absolute_url(), passed, alarming, action
        )
    for each in follow(platform.storm_surveys.select_related("storm")):
        survey = each.survey
        title = f"{survey.level_name} survey ordered after {survey.storm}"
        on, url = timezone.localdate(survey.saved_at), reverse("storm-surveys", args=[survey.storm_id])
        record = (
            "Record the inspection",
            f"{reverse('add-inspection', args=[platform.pk])}?level={survey.level}",
        )
        detail = f"{each.status.label}. {survey.reason}"
        yield Entry(
            on, "storm", title, detail, url, survey.saved_at, each.is_open, record if each.is_open else None
        )
    for change in platform.storm_amendments.select_related("author"):
        source = f", from {change.source}" if change.source else ""
        detail = f"By {change.author or 'the command line'}{source}. {' · '.join(changes_in_words(change))}"
        yield Entry(timezone.localdate(change.at), "storm", str(change), detail, at=change.at)
