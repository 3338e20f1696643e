"""Physical constants, unit factors and the array type that the jacket modules share."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = float | Array

METHOD_VERSION = "1"

GRAVITY = 9.81
SEA_DENSITY = 1025.0
AIR_DENSITY = 1.225
STEEL_DENSITY = 7850.0
GROUT_DENSITY = 1900.0
GROWTH_DENSITY = 1325.0

MM = 1e-3
KILO = 1e3
MEGA = 1e6
GIGA = 1e9
