"""The Gulf's storm catalogue and the fitted constants. docs/methods/risk.md says how they are made."""

from functools import cache
from pathlib import Path

from reliability.risk.calibration import Calibration
from reliability.risk.catalogue import Catalogue

CATALOGUE = Path(__file__).with_name("data") / "gulf-catalogue.bin"
CALIBRATION = Path(__file__).with_name("data") / "calibration.bin"


@cache
def gulf_catalogue() -> Catalogue:
    """The footprints of the northern Gulf of Mexico's storms."""
    return Catalogue.from_bytes(CATALOGUE.read_bytes())


@cache
def shipped_calibration() -> Calibration:
    """The constants, as fitted to the Gulf's record of losses."""
    return Calibration.from_bytes(CALIBRATION.read_bytes())
