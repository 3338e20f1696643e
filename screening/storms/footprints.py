"""A storm's waves over the fleet: from a catalogue, or else modelled once and stored."""

from collections.abc import Sequence
from dataclasses import astuple
from hashlib import sha256
from typing import NamedTuple

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from fleet.platforms.models import Platform
from fleet.storms import depths
from fleet.storms.models import Storm
from reliability.hazard.sphere import Array
from reliability.hazard.track import Track
from reliability.risk.catalogue import Catalogue, fingerprint
from reliability.schema import Progress, Refusal, no_progress
from reliability.waves.area import Area, areas_around
from reliability.waves.footprint import Footprint
from reliability.waves.model import MODEL_VERSION, reaches, storm_footprint
from reliability.waves.resolution import Resolution
from screening.risk.in_force import catalogues_in_force
from screening.storms.models import StoredFootprint


class Patch(NamedTuple):
    """A storm's waves over one area."""

    area: Area
    version: str
    footprint: Footprint | None = None
    """None where the storm was too far off to raise waves, or they are still to model, or cannot be."""
    to_model: depths.Seabed | None = None
    depths_guessed: bool = False
    problem: str = ""


class Modelled(NamedTuple):
    """A storm's modelled sea. Each array has the shape (sites,), with NaN for unknown."""

    hs_m: Array
    hs_error: Array
    """The standard deviation of ln(Hs)."""
    duration_h: Array


class Waves(NamedTuple):
    """A storm's waves over some areas. The first that holds a site gives its waves."""

    patches: tuple[Patch, ...]

    @property
    def version(self) -> str:
        """A short text that changes whenever the waves may."""
        return _digest([patch.version for patch in self.patches])

    @property
    def footprints(self) -> list[Footprint]:
        return [patch.footprint for patch in self.patches if patch.footprint]

    @property
    def is_ready(self) -> bool:
        return not any(patch.to_model for patch in self.patches)

    @property
    def cautions(self) -> list[str]:
        found = [
            f"Some waves could not be modelled: {each.problem}." for each in self.patches if each.problem
        ]
        if any(patch.depths_guessed for patch in self.patches):
            found.append("The seabed is estimated from the register’s depths. Imported depths replace it.")
        return found

    def at(self, latitudes: Array, longitudes: Array, depths_m: Array) -> Modelled:
        """The sea at each site."""
        hs, error, hours = found = Modelled(*np.full((3, len(latitudes)), np.nan))
        for patch in reversed(self.patches):
            inside = patch.area.holds(latitudes, longitudes)
            if footprint := patch.footprint:
                peaks = footprint.at(latitudes[inside], longitudes[inside], depths_m[inside])
                hs[inside], error[inside], hours[inside] = peaks.hs_m, footprint.hs_error, peaks.duration_h
            else:
                hs[inside] = error[inside] = np.nan if patch.problem or patch.to_model else 0
        return found


def fleet_areas(platforms: QuerySet[Platform] | None = None) -> list[Area]:
    """The areas over which the site models waves: each catalogue's, then one around each other group.

    They are the same for every reader. Only those that hold any of `platforms` are returned.
    """
    areas = list(dict.fromkeys(catalogue.area for catalogue in catalogues_in_force()))
    others = placed = Platform.objects.filter(retired=False, latitude__isnull=False)
    for area in areas:
        others = others.exclude(depths.within(area))
    positions = np.array(list(others.values_list("latitude", "longitude")), dtype=float).reshape(-1, 2)
    wanted = placed if platforms is None else platforms
    return [
        area for area in areas + areas_around(*positions.T) if wanted.filter(depths.within(area)).exists()
    ]


def waves_of(storm: Storm, platforms: QuerySet[Platform] | None = None) -> Waves:
    """The storm's waves over these platforms, or the whole site's. What is missing is modelled and stored."""
    return complete(storm, find_waves(storm, fleet_areas(platforms)))


def find_waves(storm: Storm, areas: Sequence[Area], resolution: Resolution | None = None) -> Waves:
    """The storm's waves in these areas, as far as they are at hand. Nothing is modelled."""
    storm.require_track()
    catalogues = catalogues_in_force()
    return Waves(tuple(_found(storm, area, catalogues, resolution or depths.resolution()) for area in areas))


def complete(storm: Storm, waves: Waves, resolution: Resolution | None = None) -> Waves:
    """Model and store what `find_waves` left missing. Give the same resolution."""
    if waves.is_ready:
        return waves
    modelled = model_missing(storm, waves, resolution)
    store(storm, [new for new, old in zip(modelled.patches, waves.patches, strict=True) if old.to_model])
    return modelled


def model_missing(
    storm: Storm, waves: Waves, resolution: Resolution | None = None, progress: Progress = no_progress
) -> Waves:
    """Run the wave model where the waves are missing. It writes nothing."""
    patches = []
    for patch in waves.patches:
        if patch.to_model:
            try:
                footprint = run_model(
                    storm.track, patch.to_model, resolution or depths.resolution(), progress
                )
                patch = patch._replace(footprint=footprint, to_model=None)
            except Refusal as refusal:
                patch = Patch(patch.area, str(refusal), problem=str(refusal).rstrip("."))
        patches.append(patch)
    return Waves(tuple(patches))


def run_model(track: Track, seabed: depths.Seabed, resolution: Resolution, progress: Progress) -> Footprint:
    """The one call of the wave model."""
    return storm_footprint(track, seabed.grid, resolution, progress=progress)


@transaction.atomic
def store(storm: Storm, patches: Sequence[Patch]) -> None:
    """Keep modelled footprints, in place of the storm's earlier ones there and of any from another track."""
    if not Storm.objects.filter(pk=storm.pk).select_for_update(no_key=True).values_list("pk"):
        return
    track = _track_version(storm.track)
    storm.footprints.exclude(track=track).delete()
    for patch in patches:
        if patch.footprint:
            kept = {"track": track, "made_from": patch.version, "data": patch.footprint.to_bytes()}
            storm.footprints.update_or_create(area=str(astuple(patch.area)), defaults=kept)


def waves_at_hand(storms: Sequence[Storm], latitude: float, longitude: float) -> dict[int, Waves]:
    """Whatever waves are at hand for one site, by storm id, on any seabed and at any resolution."""
    tracks = {storm.pk: _track_version(storm.track) for storm in storms}
    found = {}
    for row in StoredFootprint.objects.filter(storm__in=tracks).order_by("pk"):
        footprint = Footprint.from_bytes(bytes(row.data))
        if row.track == tracks[row.storm_id] and footprint.area.holds(latitude, longitude):
            found[row.storm_id] = footprint
    for catalogue in reversed(catalogues_in_force()):
        if catalogue.covers(latitude, longitude):
            found |= {each.pk: kept for each in storms if (kept := catalogue.footprint_of(each.track))}
    return {id: Waves((Patch(each.area, "", each),)) for id, each in found.items()}


def _found(storm: Storm, area: Area, catalogues: list[Catalogue], resolution: Resolution) -> Patch:
    for catalogue in catalogues:
        if catalogue.area == area and (footprint := catalogue.footprint_of(storm.track)):
            return Patch(area, catalogue.version, footprint)
    if not reaches(storm.track, area):
        return Patch(area, f"calm {area}")
    seabed = depths.seabed(area, examples=storm.is_example)
    version = _digest([_track_version(storm.track), seabed.version, resolution])
    patch = Patch(area, version, depths_guessed=not seabed.imported)
    if data := storm.footprints.filter(made_from=version).values_list("data", flat=True).first():
        return patch._replace(footprint=Footprint.from_bytes(bytes(data)))
    return patch._replace(to_model=seabed)


def _track_version(track: Track) -> str:
    return f"{fingerprint(track)} {MODEL_VERSION}"


def _digest(parts: list[object]) -> str:
    return sha256(repr(parts).encode()).hexdigest()[:16]
