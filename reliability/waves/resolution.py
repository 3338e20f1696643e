"""How finely the wave model divides space, time and the spectrum."""

from dataclasses import dataclass

import numpy as np

from reliability.hazard.sphere import Array
from reliability.schema import Refusal

LOWEST_HZ, HIGHEST_HZ = 0.04, 0.3
_RANGES = {"step_deg": (0.05, 1), "step_s": (60, 3600), "frequencies": (12, 40), "directions": (12, 48)}


@dataclass(frozen=True)
class Resolution:
    """The grid's step in degrees, the time step in seconds, and the number of bins in the spectrum."""

    step_deg: float = 0.25
    step_s: int = 1800
    frequencies: int = 21
    directions: int = 18

    def __post_init__(self) -> None:
        for name, (least, most) in _RANGES.items():
            if not least <= getattr(self, name) <= most:
                raise Refusal(f"should be from {least} to {most}", name)

    @property
    def frequencies_hz(self) -> Array:
        """The middle of each frequency bin. Each is the same multiple of the one before."""
        return np.geomspace(LOWEST_HZ, HIGHEST_HZ, self.frequencies)

    @property
    def frequency_ratio(self) -> float:
        return float((HIGHEST_HZ / LOWEST_HZ) ** (1 / (self.frequencies - 1)))

    @property
    def directions_rad(self) -> Array:
        """The direction in which each bin's waves travel, anticlockwise from east."""
        return (np.arange(self.directions) + 0.5) * 2 * np.pi / self.directions


STANDARD = Resolution()
COARSE = Resolution(step_deg=0.5, step_s=3600, frequencies=14, directions=12)
"""For many samples of one forecast. docs/validation/waves.md gives its error."""
