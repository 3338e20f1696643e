"""Runs of the wave model that the forecast's benchmarks keep on disk, so that each is made once."""

import hashlib
import tempfile
from pathlib import Path

from reliability.waves.footprint import Footprint
from reliability.waves.model import MODEL_VERSION, storm_footprint

FOLDER = Path(tempfile.gettempdir(), "mudline-forecast-footprints")


def kept_footprint(track, depths, resolution):
    made_from = (
        repr((MODEL_VERSION, track.fixes, depths.area, resolution)).encode() + depths.depth_m.tobytes()
    )
    path = FOLDER / hashlib.sha256(made_from).hexdigest()
    if not path.exists():
        FOLDER.mkdir(exist_ok=True)
        path.write_bytes(storm_footprint(track, depths, resolution).to_bytes())
    return Footprint.from_bytes(path.read_bytes())
