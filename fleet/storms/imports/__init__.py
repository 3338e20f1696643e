"""Registers the kinds of file that can be imported: tracks, the seabed, and what storms did."""

from fleet.importing.kinds import register
from fleet.storms.imports.bathymetry import BathymetryTable
from fleet.storms.imports.loss_counts import LossCountTable
from fleet.storms.imports.tables import CapacityTable, HindcastTable, ObservationTable
from fleet.storms.imports.tracks import Tracks

for kind in (Tracks, HindcastTable, ObservationTable, CapacityTable, LossCountTable, BathymetryTable):
    register(kind)
