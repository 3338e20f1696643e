"""Platforms, their history, and what regulators oversee."""

from fleet.platforms.models.history import Change, Listing, Merger
from fleet.platforms.models.oversight import Notice, Seeable, Transfer
from fleet.platforms.models.platform import (
    EARLIEST_YEAR,
    EXAMPLE_KEY_PREFIX,
    IN_PLACE,
    LATEST_YEAR,
    BelongsToPlatform,
    OtherKey,
    Platform,
    PlatformQuerySet,
    between,
    inconsistencies,
    is_to_come,
    label_of,
)

__all__ = [
    "EARLIEST_YEAR",
    "EXAMPLE_KEY_PREFIX",
    "IN_PLACE",
    "LATEST_YEAR",
    "BelongsToPlatform",
    "Change",
    "Listing",
    "Merger",
    "Notice",
    "OtherKey",
    "Platform",
    "PlatformQuerySet",
    "Seeable",
    "Transfer",
    "between",
    "inconsistencies",
    "is_to_come",
    "label_of",
]
