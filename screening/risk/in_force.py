"""Which storm catalogues and which constants are in force on this site."""

from collections.abc import Sequence
from functools import cache, lru_cache
from hashlib import sha256
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.risk.calibration import Calibration
from reliability.risk.catalogue import Catalogue
from screening.risk import shipped
from screening.risk.models import AddedCatalogue, AdoptedCalibration

METHOD_VERSION = 2
"""Raise it when the code gives other figures from the same data, and every site works its risk out again."""
SHIPPED_NAME = "Northern Gulf of Mexico"


class NamedCatalogue(NamedTuple):
    name: str
    catalogue: Catalogue


def named_catalogues() -> list[NamedCatalogue]:
    """The catalogues in force: those that the site added, newest first, and then the shipped one."""
    added = AddedCatalogue.objects.filter(in_force=True).values_list("name", "version")
    return [
        *(NamedCatalogue(name, _added_catalogue(version)) for name, version in added),
        NamedCatalogue(SHIPPED_NAME, shipped.gulf_catalogue()),
    ]


def catalogues_in_force() -> list[Catalogue]:
    """The catalogues, in the order in which they claim a position."""
    return [named.catalogue for named in named_catalogues()]


def catalogue_places(
    catalogues: Sequence[Catalogue], latitudes: ArrayLike, longitudes: ArrayLike
) -> NDArray[np.intp]:
    """For each position, the place in `catalogues` of the first that covers it; -1 where none does."""
    covered = np.array([catalogue.covers(latitudes, longitudes) for catalogue in catalogues])
    return np.where(covered.any(axis=0), covered.argmax(axis=0), -1)


def catalogue_at(latitude: float | None, longitude: float | None) -> Catalogue | None:
    """The catalogue that serves a position; None where none does, or the position is unknown."""
    if latitude is None or longitude is None:
        return None
    return next((each for each in catalogues_in_force() if each.covers(latitude, longitude)), None)


def adoption_in_force() -> AdoptedCalibration | None:
    """The adoption whose constants are in force; None where the shipped ones are."""
    last = AdoptedCalibration.objects.defer("data").first()
    if not last or last.version == last.shipped_version:
        return None
    return last if last.shipped_version == shipped.shipped_calibration().version else None


def calibration_in_force() -> Calibration:
    """The constants that a regulator last adopted, or else the shipped ones."""
    adopted = adoption_in_force()
    return _adopted_calibration(adopted.version) if adopted else shipped.shipped_calibration()


def basis_in_force() -> str:
    """A text that changes with the method, the catalogues or the constants: a key for stored results."""
    added = list(AddedCatalogue.objects.filter(in_force=True).values_list("version", flat=True))
    adopted = adoption_in_force()
    parts = METHOD_VERSION, _shipped_digest(), added, adopted and adopted.version
    return sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def _shipped_digest() -> str:
    # Of the files, since every command asks, and most never need them unpacked.
    return sha256(shipped.CATALOGUE.read_bytes() + shipped.CALIBRATION.read_bytes()).hexdigest()


@lru_cache(maxsize=32)
def _added_catalogue(version: str) -> Catalogue:
    return Catalogue.from_bytes(bytes(AddedCatalogue.objects.filter(version=version)[0].data))


@lru_cache(maxsize=2)
def _adopted_calibration(version: str) -> Calibration:
    return Calibration.from_bytes(bytes(AdoptedCalibration.objects.filter(version=version)[0].data))
