"""The columns of the tables of hindcasts, observations and capacities."""

from scipy.constants import knot, mph

from fleet.storms.models import Observation
from toolkit.tables.columns import Choice, Column, Number
from toolkit.tables.units import METRES

Outcome = Observation.Outcome
_KIP = Number(0, units={"kip": 1.0})

PLATFORM = (
    Column("key", aliases=("platform key",)),
    Column("platform", aliases=("name", "platform name")),
    Column("area", aliases=("area code",)),
    Column("block", aliases=("block number",)),
)
STORM = Column("storm", aliases=("storm code", "storm id", "hurricane"), required=True)
HOUR = (
    Column("hs_m", Number(0, 30, METRES), ("significant wave height",), "Hs"),
    Column("current_kn", Number(0, 20, {"kt": 1.0, "kn": 1.0, "m/s": 1 / knot}), label="Current"),
    Column("tp_s", Number(1, 40, {"s": 1.0}), ("peak period",), "Tp"),
)
PEAKS = (
    Column("max_wave_m", Number(0, 50, METRES), ("hmax", "maximum wave height"), "Largest wave"),
    Column(
        "wind_m_s", Number(0, 120, {"m/s": 1.0, "kt": knot, "kn": knot, "mph": mph}), ("wind speed",), "Wind"
    ),
)
OF_EITHER_TYPE = {
    "damaged": (Outcome.DAMAGE_1.value, Outcome.DAMAGE_2.value),
    "destroyed": (Outcome.FAILURE_1.value, Outcome.FAILURE_2.value),
}
"""The words of a loss list. Each means type 2, unless type 1 has already been stated."""
_OUTCOMES = {
    "destroyed": ("toppled", "collapsed", "lost", "sunk"),
    "damaged": ("heavily damaged",),
    Outcome.SURVIVAL.value: ("survived", "intact", "undamaged"),
    Outcome.DAMAGE_1.value: ("damage I",),
    Outcome.DAMAGE_2.value: ("damage II",),
    Outcome.FAILURE_1.value: ("failure I",),
    Outcome.FAILURE_2.value: ("failure II",),
}
OUTCOME = (
    Column("outcome", Choice(_OUTCOMES), ("category",), required=True),
    Column("note", aliases=("notes", "source")),
)
# In kip alone: capacities in kN would come with coefficients in other units too, which no heading shows.
CAPACITIES = (
    Column("jacket_damage", _KIP, ("jacket resistance damage",)),
    Column("jacket_ultimate", _KIP, ("jacket resistance ultimate",)),
    Column("foundation_lateral", _KIP, ("foundation lateral resistance",)),
    Column("foundation_axial", _KIP, ("foundation axial resistance",)),
)
SHEAR = tuple(Column(f"c{n}", Number(0)) for n in range(1, 5))
DECK = Column(
    "deck_wave_height_ft", Number(0, units={"ft": 1.0, "m": 1 / 0.3048}), ("hd",), "Deck wave height"
)
STRENGTH = (*CAPACITIES, *SHEAR, DECK)
