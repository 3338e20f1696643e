"""NHC's past advisories for the Gulf, and the best tracks that followed, from a folder of public files."""

from collections import defaultdict
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.gulf_record import HURDAT2, advisory_radii, table
from fleet.storms.readers import read_lines
from reliability.hazard.sphere import distance_m
from reliability.hazard.track import RADII_WINDS_KT, Fix, Track
from screening.risk.advisory_radii import sized

SAME_STORM_M = 200e3


def past_storms(data):
    """Each storm's best track, with its advisories as (number, official forecast), oldest first."""
    radii, seasons = advisory_radii(data), defaultdict(list)
    for track in read_lines(Path(data, HURDAT2).read_text()).tracks:
        seasons[track.id[4:]].append(track)
    storms = []
    for code, advisories in sorted(_advisories(data).items(), key=lambda item: item[1][0][1].start):
        # By position, since storms found after a season change the numbers of those that followed them.
        middle = advisories[len(advisories) // 2][1]
        for best in seasons[code[4:]]:
            apart = distance_m(best.centres(middle.seconds[:1])[0] @ middle.points[0])
            if best.start <= middle.start <= best.end and apart < SAME_STORM_M:
                storms.append((sized(best, {best.id: radii[code]} if code in radii else {}), advisories))
    return storms


def _advisories(data):
    radii = defaultdict(lambda: [None] * 12)
    for name in ("wind-radii", "forecast-wind-radii"):
        for row in table(data, f"forecasts/nhc-advisory-{name}.csv"):
            if float(row["WindField"] or 0) in RADII_WINDS_KT:
                first = 4 * RADII_WINDS_KT.index(float(row["WindField"]))
                key = row["Key"], row["Date"], row.get("FcstDate", row["Date"])
                radii[key][first : first + 4] = [float(row[side] or 0) for side in ("NE", "SE", "SW", "NW")]
    fixes, numbers = defaultdict(dict), {}
    for name in ("positions", "forecasts"):
        for row in table(data, f"forecasts/nhc-advisory-{name}.csv"):
            if not all(row[column] for column in ("Date", "Lat", "Lon", "Wind")):
                continue
            key, when = (row["Key"], row["Date"]), row.get("FcstDate", row["Date"])
            time = _mended(datetime.fromisoformat(when), datetime.fromisoformat(row["Date"]))
            reach = radii.get((*key, when))
            values = (float(row[column]) for column in ("Lat", "Lon", "Wind"))
            fixes[key][time] = Fix(time, *values, radii_nmi=reach and tuple(reach))
            numbers[key] = int(float(row["Adv"]))
    advisories = defaultdict(list)
    for (code, issued), found in sorted(fixes.items()):
        times = sorted(time for time in found if time)
        if len(times) > 1 and times[0] == datetime.fromisoformat(issued):
            track = Track(code, "", tuple(found[time] for time in times))
            advisories[code].append((numbers[code, issued], track))
    return advisories


def _mended(time, issued):
    """The time of a forecast point; None if it cannot be one. Those of days 4 and 5 lost their hour."""
    cycle = issued.replace(hour=issued.hour // 6 * 6, minute=0)
    if time - cycle > timedelta(hours=73):
        time = time.replace(hour=cycle.hour, minute=0)
    return time if issued <= time <= cycle + timedelta(hours=120) else None
