"""Put constants or a catalogue in force, or take them out. Each has the site's risk worked out again."""

from django.db import transaction

from fleet.accounts.access import require_regulator
from fleet.accounts.models import User, author_of
from reliability.risk.calibration import Calibration
from reliability.risk.catalogue import Catalogue
from reliability.schema import Refusal
from screening.adoption.reassessment import hold_fleet
from screening.risk import shipped
from screening.risk.in_force import calibration_in_force
from screening.risk.models import AddedCatalogue, AdoptedCalibration
from screening.risk.storing import refresh_every_risk
from toolkit.web.tags import day


@transaction.atomic
def adopt_calibration(user: User, calibration: Calibration | None, note: str = "") -> AdoptedCalibration:
    """Put constants that update the shipped ones in force, or with None the shipped ones. For regulators."""
    require_regulator(user)
    hold_fleet()
    data = calibration.to_bytes() if calibration else b""
    # As it will be read back, since storing rounds it.
    version = (Calibration.from_bytes(data) if data else shipped.shipped_calibration()).version
    if version == calibration_in_force().version:
        raise Refusal("These constants are already in force.")
    adopted = AdoptedCalibration.objects.create(
        data=data,
        version=version,
        shipped_version=shipped.shipped_calibration().version,
        note=note,
        author=author_of(user),
    )
    refresh_every_risk()
    return adopted


def adopt_again(user: User, earlier: AdoptedCalibration) -> AdoptedCalibration:
    """Go back to the constants of an earlier adoption, by adopting them anew."""
    require_regulator(user)
    if earlier.data and earlier.shipped_version != shipped.shipped_calibration().version:
        raise Refusal("Those constants updated an earlier version of the model. Adopt the evidence again.")
    calibration = Calibration.from_bytes(bytes(earlier.data)) if earlier.data else None
    return adopt_calibration(user, calibration, f"A return to those of {day(earlier.at)}.")


@transaction.atomic
def add_catalogue(user: User, name: str, catalogue: Catalogue) -> AddedCatalogue:
    """Put a catalogue in force, ahead of all others where they overlap. For regulators."""
    require_regulator(user)
    hold_fleet()
    added = AddedCatalogue.objects.create(
        name=name,
        version=catalogue.version,
        summary=summary_of(catalogue),
        data=catalogue.to_bytes(),
        author=author_of(user),
    )
    refresh_every_risk()
    return added


@transaction.atomic
def set_in_force(user: User, added: AddedCatalogue, in_force: bool) -> None:
    """Take a catalogue that the site added out of force, or put it back. For regulators."""
    require_regulator(user)
    hold_fleet()
    if AddedCatalogue.objects.filter(pk=added.pk).exclude(in_force=in_force).update(in_force=in_force):
        refresh_every_risk()


def summary_of(catalogue: Catalogue) -> str:
    """A catalogue's storms and seasons, in words."""
    count = len(catalogue.storms)
    return f"{count:,} storm{'s' * (count > 1)}, {catalogue.first_season} to {catalogue.last_season}"
