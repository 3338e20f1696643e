"""Why a platform stands where it does in a storm's list, in plain sentences."""

from collections.abc import Sequence

from scipy.constants import foot

from reliability.hazard.exposure import Exposure
from reliability.hazard.surveys import SurveyLimits
from reliability.hazard.track import MILE_M, Track
from reliability.hazard.waves import REACH_M


def reason(exposure: Exposure, limits: SurveyLimits, *, feet: bool = False) -> str:
    """Give the limits that the exposure was found with."""
    if exposure.distance_miles is None and exposure.max_wave_m is None and not exposure.survey_level:
        return "No position is on record, so the survey that it needs is unknown."
    sentences = [_survey(exposure, limits), _load(exposure, limits, feet), _deck(exposure, feet)]
    return " ".join(sentence for sentence in sentences if sentence)


def cautions(track: Track, exposures: Sequence[Exposure], limits: SurveyLimits) -> list[str]:
    """What the reader of a storm's list must know about the list as a whole."""
    surveyed = [exposure for exposure in exposures if exposure.survey_level]
    found = []
    if any(exposure.waves_estimated for exposure in exposures):
        found.append(
            "Waves are estimated from the track, and can be wrong by half. A hindcast replaces them."
        )
    if not track.has_radii:
        found.append("This track has no wind radii, so the storm is taken to be of typical size.")
    if surveyed and all(exposure.survey_level == 1 for exposure in surveyed):
        found.append(
            f"No platform needs an underwater survey by these limits: none was within "
            f"{limits.level_2_distance_miles:g} miles of the storm at category {limits.level_2_category} "
            "or more. A large storm of a lower category can still destroy platforms, so review the limits."
        )
    if count := sum(exposure.site.deck_height_m is None for exposure in surveyed):
        found.append(
            f"The deck height is unknown for {count:,} of those to survey, so Level III may be missed."
        )
    if count := sum(each.depth_assumed and not each.neighbours_wave_m for each in surveyed):
        found.append(f"The water depth is unknown for {count:,} of those to survey, which may rank too high.")
    if count := sum(exposure.score is None and not exposure.site.fixed_steel for exposure in surveyed):
        found.append(
            f"The ranking cannot judge {count:,} of those to survey, as it is for fixed steel platforms. "
            "Each stands midway in its survey level."
        )
    if count := sum(exposure.distance_miles is None for exposure in exposures):
        found.append(f"The position is unknown for {count:,} in the list, so a survey may be missed.")
    return found


def _survey(exposure: Exposure, limits: SurveyLimits) -> str:
    if exposure.survey_level == 3:
        return "Level III: waves may have reached the deck."
    if exposure.survey_level == 2:
        return (
            f"Level II: {exposure.strong_track_miles:.1f} miles from the track "
            f"while the storm was category {limits.level_2_category} or more."
        )
    source = (
        "estimated"
        if exposure.site.hindcast is None or exposure.site.hindcast.wind_m_s is None
        else "hindcast"
    )
    if exposure.survey_level == 1:
        limit = limits.level_1_wind_mph
        return f"Level I: the {source} wind of {exposure.wind_mph:.0f} mph passed the limit of {limit:g}."
    if exposure.distance_miles is None:
        return "No position is on record, so it may need a survey that is not shown."
    place = f"No survey required: {exposure.distance_miles:,.0f} miles {exposure.side} of the track"
    if exposure.distance_miles > REACH_M / MILE_M and source == "estimated":
        return f"{place}."
    return f"{place}, with {source} wind of {exposure.wind_mph:.0f} mph."


def _load(exposure: Exposure, limits: SurveyLimits, feet: bool) -> str:
    if not exposure.max_wave_m:
        return ""
    site = exposure.site
    source = "Estimated" if exposure.waves_estimated else "Hindcast"
    wave = f"{source} largest wave {_height(exposure.max_wave_m, feet)}"
    if exposure.neighbours_wave_m:
        wave += f" (depth unknown, so it ranks by the {_height(exposure.neighbours_wave_m, feet)} nearby)"
    elif exposure.depth_assumed:
        wave += " (depth unknown, so taken as deep)"
    if exposure.score is None:
        return f"{wave}; it is not a fixed steel platform, so it ranks midway in its survey level."
    if site.rsr is None:
        return f"{wave}; it has no RSR, so it ranks as if that were {limits.assumed_rsr:g}."
    return f"{wave}, against an RSR of {site.rsr:.2f}."


def _deck(exposure: Exposure, feet: bool) -> str:
    if exposure.crest_m is None or not exposure.survey_level:
        return ""
    crest = f"Crests may have risen to {_height(exposure.crest_m, feet)}"
    if exposure.site.deck_height_m is None:
        return f"{crest}; its deck height is unknown."
    return f"{crest}; its deck is at {_height(exposure.site.deck_height_m, feet)}."


def _height(metres: float, feet: bool) -> str:
    return f"{metres / foot:.0f} ft" if feet else f"{metres:.1f} m"
