"""Which survey a platform needs after a storm."""

from typing import Annotated

from pydantic import Field

from reliability.schema import Model, Number, Whole, about

ChancePercent = Annotated[Number, Field(gt=0, le=100)]


class SurveyLimits(Model):
    """Who must survey after a storm. Those of wind, distance and category are NTL 2003-G04's, after Lili."""

    level_1_wind_mph: Annotated[
        Number,
        Field(gt=0, le=250),
        about("Level I: wind above", "mph", "The peak 1-minute wind at the platform."),
    ] = 74.0
    level_2_distance_miles: Annotated[
        Number,
        Field(ge=0, le=500),
        about("Level II: distance from the track", "statute miles"),
    ] = 25.0
    level_2_category: Annotated[
        Whole,
        Field(ge=1, le=5),
        about("Level II: while the storm was at least category", help="Only that part of the track counts."),
    ] = 3
    level_2_chance_percent: Annotated[
        ChancePercent,
        about("Level II: or a chance of being destroyed above", "%", "At 100, only the distance counts."),
    ] = 2.0
    level_1_chance_percent: Annotated[
        ChancePercent,
        about(
            "Level I: or a chance of being destroyed above",
            "%",
            "At 100, only the wind counts.",
            advanced=True,
        ),
    ] = 100.0
    level_3_chance_percent: Annotated[
        ChancePercent,
        about(
            "Level III: or a chance of being destroyed above",
            "%",
            "At 100, only the deck counts.",
            advanced=True,
        ),
    ] = 100.0
    surge_m: Annotated[
        Number,
        Field(ge=0, le=10),
        about(
            "Level III: surge and tide",
            "m",
            "Added to the wave's crest.",
            advanced=True,
        ),
    ] = 1.0
    wave_margin: Annotated[
        Number,
        Field(ge=1, le=3),
        about(
            "Level III: margin on estimated waves",
            help="Multiplies an estimated wave, never a hindcast one, before its crest meets the deck.",
            advanced=True,
        ),
    ] = 1.25
    assumed_rsr: Annotated[
        Number,
        Field(ge=0.1, le=10),
        about(
            "RSR assumed in the score",
            help="For fixed platforms that have none. It sets no chance.",
            advanced=True,
        ),
    ] = 1.0

    @property
    def chances_percent(self) -> dict[int, float]:
        """The chance of being destroyed above which each level is called for."""
        return {
            1: self.level_1_chance_percent,
            2: self.level_2_chance_percent,
            3: self.level_3_chance_percent,
        }

    def level_by_chance(self, chance_destroyed: float) -> int:
        """The highest level that this chance calls for, 0 for none."""
        passed = (level for level, limit in self.chances_percent.items() if 100 * chance_destroyed > limit)
        return max(passed, default=0)

    def survey_level(
        self, wind_mph: float | None, strong_track_miles: float | None, wave_in_deck: bool | None
    ) -> int:
        """The highest level that wind, track and deck call for, or 0. An unknown calls for nothing."""
        if wave_in_deck:
            return 3
        if strong_track_miles is not None and strong_track_miles <= self.level_2_distance_miles:
            return 2
        return int(wind_mph is not None and wind_mph > self.level_1_wind_mph)
