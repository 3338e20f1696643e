"""The height that a deck needs, against which Bea's (1993) S2 sets the height that it has."""

from typing import Annotated

from pydantic import Field

from reliability.schema import Model, Number, about

Height = Annotated[Number, Field(ge=0, le=50)]
CREST_PER_DEPTH = 0.6
"""A breaking wave is 0.78 of the depth high, and about three quarters of it stands above still water."""


class DeckRules(Model):
    """The lowest deck should clear the reference storm's crest, which shallow water limits."""

    crest_m: Annotated[
        Height, Field(ge=1), about("Crest in deep water", "m", "Above mean sea level, with tide and surge.")
    ] = 13.1
    surge_m: Annotated[Height, Field(ge=0.1), about("Tide and surge in shallow water", "m")] = 3
    air_gap_m: Annotated[Height, about("Air gap", "m")] = 1.5

    def required_m(self, depth_m: float | None) -> float:
        """The height above mean sea level that a deck needs. An unknown depth is taken as deep."""
        if depth_m is None:
            return self.crest_m + self.air_gap_m
        return min(self.crest_m, self.surge_m + CREST_PER_DEPTH * (depth_m + self.surge_m)) + self.air_gap_m

    def percent_of_required(self, deck_m: float, depth_m: float | None) -> int:
        """A deck's height as a whole percentage of the height that it needs, from 1 to 100."""
        return min(max(round(100 * deck_m / self.required_m(depth_m)), 1), 100)
