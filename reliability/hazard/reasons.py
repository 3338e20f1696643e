"""Why a platform stands where it does in a storm's list, in plain sentences."""

from typing import NamedTuple, Self

from reliability.hazard.exposure import Exposure
from reliability.hazard.surveys import SurveyLimits
from reliability.hazard.track import MILE_M, Track
from reliability.hazard.wind import REACH_M
from reliability.lengths import Length, Message

ROMAN = ("None", "I", "II", "III", "IV")


class Gaps(NamedTuple):
    """How many of a list's platforms need a survey, and how many lack what. They add up over platforms."""

    estimated: int
    unplaced: int
    to_survey: int
    underwater: int
    no_deck: int
    """This and those below count only platforms to survey."""
    no_depth: int
    no_figure: int

    @classmethod
    def of(cls, exposure: Exposure) -> Self:
        """The counts, each 0 or 1, of one platform."""
        surveyed = exposure.survey_level > 0
        return cls(
            estimated=exposure.waves_estimated,
            unplaced=exposure.distance_miles is None,
            to_survey=surveyed,
            underwater=exposure.survey_level > 1,
            no_deck=surveyed and exposure.site.deck_height_m is None,
            no_depth=surveyed and exposure.depth_assumed,
            no_figure=surveyed and exposure.chance_destroyed is None,
        )


def reason(exposure: Exposure, limits: SurveyLimits) -> str:
    """Why a platform needs its survey and has its rank. Give the limits that the exposure was found with."""
    if exposure.distance_miles is None and exposure.max_wave_m is None and not exposure.survey_level:
        return "No position is on record, so the survey that it needs is unknown."
    sentences = [text for text in (_survey(exposure, limits), _load(exposure), _deck(exposure)) if text]
    return Message(" ".join(["{}"] * len(sentences)), *sentences)


def cautions(track: Track, gaps: Gaps) -> list[str]:
    """What the reader of a storm's list must know about the list as a whole."""
    said = (
        (
            gaps.estimated,
            "Waves are estimated from the track, and can be a third out. A hindcast replaces them.",
        ),
        (not track.has_radii, "This track has no wind radii, so the storm is taken to be of typical size."),
        (
            gaps.to_survey and not gaps.underwater,
            "No platform needs an underwater survey by these limits. Check them against the likely losses.",
        ),
        (gaps.no_deck, "The deck height is unknown for {:,} of those to survey, so Level III may be missed."),
        (gaps.no_depth, "The water depth is unknown for {:,} of those to survey, which may rank too high."),
        (
            gaps.no_figure,
            "The chance of loss is unknown for {:,} of those to survey, such as floaters. They come last, "
            "which does not make them safe.",
        ),
        (gaps.unplaced, "The position is unknown for {:,} in the list, so a survey may be missed."),
    )
    return [words.format(count) for count, words in said if count]


def chance_in_words(chance: float) -> str:
    """A chance as a percentage, with no more digits than it deserves."""
    if chance < 0.00095:
        return "under 0.1%"
    return "over 99%" if chance >= 0.995 else f"{chance:.{int(chance < 0.0995)}%}"


def _survey(exposure: Exposure, limits: SurveyLimits) -> str:
    level, strong = exposure.survey_level, exposure.strong_track_miles
    if level > limits.survey_level(exposure.wind_mph, strong, exposure.wave_in_deck):
        chance, limit = chance_in_words(exposure.chance_destroyed or 0), limits.chances_percent[level]
        return (
            f"Level {ROMAN[level]}: its chance of being destroyed, {chance}, passed the limit of {limit:g}%."
        )
    if level == 3:
        return "Level III: waves may have reached the deck."
    if level == 2:
        return (
            f"Level II: {strong:.1f} miles from the track "
            f"while the storm was category {limits.level_2_category} or more."
        )
    hindcast = exposure.site.hindcast
    source = "estimated" if hindcast is None or hindcast.wind_m_s is None else "hindcast"
    if level == 1:
        limit = limits.level_1_wind_mph
        return f"Level I: the {source} wind of {exposure.wind_mph:.0f} mph passed the limit of {limit:g}."
    if exposure.distance_miles is None:
        return "No position is on record, so it may need a survey that is not shown."
    place = f"No survey required: {exposure.distance_miles:,.0f} miles {exposure.side} of the track"
    if exposure.distance_miles > REACH_M / MILE_M and source == "estimated":
        return f"{place}."
    return f"{place}, with {source} wind of {exposure.wind_mph:.0f} mph."


def _load(exposure: Exposure) -> str:
    if exposure.max_wave_m is None:
        return "Its waves have not been modelled."
    if not exposure.max_wave_m:
        return ""
    source = "Estimated" if exposure.waves_estimated else "Hindcast"
    depth = " (depth unknown, so taken as deep)" if exposure.depth_assumed else ""
    if exposure.site.rsr is not None:
        strength = f", against an RSR of {exposure.site.rsr:.2f}"
    elif exposure.chance_destroyed is not None:
        strength = ", against its computed capacities"
    else:
        lack = "has no RSR" if exposure.site.fixed_steel else "is not a fixed steel platform"
        strength = f"; it {lack}, so its chance of loss is unknown"
    return Message("{} largest wave {}{}{}.", source, Length(exposure.max_wave_m), depth, strength)


def _deck(exposure: Exposure) -> str:
    if exposure.crest_m is None or not exposure.survey_level:
        return ""
    crest, deck = Length(exposure.crest_m), exposure.site.deck_height_m
    if deck is None:
        return Message("Crests may have risen to {}; its deck height is unknown.", crest)
    return Message("Crests may have risen to {}; its deck is at {}.", crest, Length(deck))
