"""The job that makes a storm catalogue. Workers share its seasons, so that no part nears the time limit."""

from base64 import b64decode, b64encode
from dataclasses import asdict, replace
from typing import Any

from fleet.accounts.access import require_regulator
from fleet.accounts.models import User, console_user
from fleet.jobs.models import Job
from fleet.jobs.queue import enqueue
from fleet.jobs.registry import Handler, register
from fleet.storms.depths import depth_grid
from reliability.hazard.track import Track
from reliability.risk.building import matters
from reliability.risk.catalogue import Catalogue, fingerprint
from reliability.schema import Progress, Refusal
from reliability.waves.depths import DepthGrid
from reliability.waves.footprint import Footprint
from screening.risk.adopting import add_catalogue
from screening.risk.cataloguing import Order

SEASONS_IN_A_PART = 5


def send_order(user: User, order: Order) -> Job:
    """Queue the making of a catalogue, which comes into force when it is done. For regulators."""
    require_regulator(user)
    if Job.objects.filter(handler=CATALOGUE.name).unfinished().exists():
        raise Refusal("A catalogue is already being made. Wait for it, or cancel its job.")
    last = order.last_season
    parts = [
        asdict(replace(order, first_season=first, last_season=min(first + SEASONS_IN_A_PART - 1, last)))
        for first in range(order.first_season, last + 1, SEASONS_IN_A_PART)
    ]
    title = f"Storm catalogue “{order.name}”, {order.first_season} to {last}"
    return enqueue(
        CATALOGUE, asdict(order), user, title=title, kind="catalogue", parts=parts, part_handler=SEASONS
    )


def _run_seasons(part: Job, progress: Progress) -> dict[str, str]:
    """The footprints of some seasons' storms, by the fingerprints of their tracks."""
    order = Order(**part.payload)
    tracks, found = [track for track in order.tracks() if matters(track, order.area)], {}
    for done, track in enumerate(tracks):
        progress(done / len(tracks), f"Waves of {track.name.title()}, {track.start.year}")
        footprint = order.wave_model()(track, depth_grid(order.area))
        found[fingerprint(track)] = b64encode(footprint.to_bytes()).decode()
    return found


def _gather(job: Job, progress: Progress) -> Catalogue:
    order = Order(**job.payload)
    done = {mark: text for part in job.parts.all() for mark, text in (part.result or {}).items()}

    def model(track: Track, depths: DepthGrid) -> Footprint:
        text = done.get(fingerprint(track))
        return Footprint.from_bytes(b64decode(text)) if text else order.wave_model()(track, depths)

    return order.make(model, progress)


def _put_in_force(job: Job, catalogue: Catalogue) -> dict[str, Any]:
    author = job.author or console_user()
    if not (author.is_active and author.is_regulator):
        raise Refusal("Its author is no longer a regulator.")
    added = add_catalogue(author, job.payload["name"], catalogue)
    job.parts.update(result=None)
    return {"catalogue": added.pk, "summary": added.summary}


SEASONS = register(Handler("catalogue-seasons", _run_seasons))
CATALOGUE = register(Handler("catalogue", _gather, _put_in_force, page="risk-catalogue-job"))
