"""The sentences that sum up a situation: its answer, its cautions, and what has changed."""

from datetime import datetime, timedelta

from django.utils import timezone

from reliability.forecast.cone import gaps
from reliability.forecast.outlook import IN_PATH
from reliability.hazard.track import category
from screening.forecasts.situation import Line, Situation
from screening.forecasts.wording import expected, moment, platforms

STALE = timedelta(hours=7)
"""NHC issues every six hours."""
NOTABLE = timedelta(hours=3)
NAMED = 5


def headline(situation: Situation) -> str:
    totals = situation.totals
    if not totals.standing:
        return "No platform on record stood when this advisory was issued"
    if not totals.in_path:
        return f"No platform has a chance of gales of {IN_PATH:.0%} or more in this advisory"
    manned = f", {totals.manned:,} of them manned" if totals.manned else ""
    verb = "is" if totals.in_path == 1 else "are"
    return f"{platforms(totals.in_path)} of {totals.standing:,} {verb} in the path{manned}"


def summary(situation: Situation) -> list[str]:
    """The losses to expect, and where the gales come first."""
    totals, found = situation.totals, []
    if any(line.chance_destroyed is not None for line in situation.lines):
        count = totals.destroyed
        found.append(
            f"Expected losses: {expected(count.expected)} platforms destroyed, "
            f"with a 90% range of {count.low:,} to {count.high:,}."
        )
    for first in situation.in_path[:1]:
        found.append(f"Gales may reach {first.platform.label} first, from {moment(first.gales_from)} UTC.")
    return found


def storm_now(situation: Situation) -> str:
    track = situation.advisory.track
    now, peak = track.fixes[0], track.peak_wind_kt or 0
    place = (
        f"{abs(now.latitude):.1f}°{'NS'[now.latitude < 0]} {abs(now.longitude):.1f}°{'EW'[now.longitude < 0]}"
    )
    strength = f", category {number}" if (number := category(peak)) else ""
    return (
        f"Issued {moment(now.time)} UTC, at {place} with {now.wind_kt:.0f} kt. "
        f"Its forecast peak is {peak:.0f} kt{strength}."
    )


def cautions(situation: Situation) -> list[str]:
    """What the figures leave out, or rest on."""
    advisory, lines, found = situation.advisory, situation.lines, []
    newest = advisory.storm.advisories.defer("fixes", "members")[0]
    if newest != advisory:
        found.append(f"This is not the newest advisory. That is number {newest.number}.")
    elif advisory.is_live and not advisory.is_drill and (age := timezone.now() - advisory.issued) > STALE:
        found.append(f"This advisory is {age / timedelta(hours=1):.0f} hours old. Look for a newer one.")
    if unknown := situation.totals.manning_unknown:
        found.append(f"The register does not say whether anyone is aboard {platforms(unknown)} in the path.")
    if unplaced := [line for line in lines if line.chance_gales is None]:
        found.append(
            f"With no usable position, {platforms(len(unplaced))} cannot be judged: {_named(unplaced)}."
        )
    if unrated := sum(line.chance_destroyed is None for line in situation.in_path):
        found.append(f"The losses leave out {platforms(unrated)} in the path with no RSR, such as floaters.")
    if members := advisory.member_tracks:
        astray = sum(
            any(gap.apart_nmi > gap.cone_nmi for gap in gaps(advisory.track, each)[2:]) for each in members
        )
        if 2 * astray > len(members):
            found.append(
                f"The models disagree: {astray} of {len(members)} leave the cone. "
                "The chances do not allow for that."
            )
    if not advisory.is_drill and not advisory.storm.is_example and not advisory.storm.code.startswith("AL"):
        found.append("The forecast’s errors are taken to be those of the Atlantic.")
    return found


def changes(situation: Situation) -> list[str]:
    """What differs from the advisory before; nothing if there was none."""
    if not (before := situation.before):
        return []
    new, old = situation.totals, before.totals
    found = [
        f"Expected losses: {expected(new.destroyed.expected)}, from {expected(old.destroyed.expected)}. "
        f"In the path: {new.in_path:,}, from {old.in_path:,}."
    ]
    shared = gaps(situation.advisory.track, before.advisory.track)
    if shared and situation.in_path:
        # When it matters: about half a day after the gales reach the platform most at risk.
        arrival = next(line.gales_from for line in situation.lines if line.gales_from) + timedelta(hours=12)
        gap = min(shared, key=lambda gap: abs(gap.time - arrival))
        moved = (
            f"{gap.apart_nmi:.0f} nautical miles farther {gap.direction}"
            if gap.apart_nmi >= 5
            else "in the same place"
        )
        found.append(
            f"On {moment(gap.time)} UTC the centre is {moved}, "
            f"with {gap.wind_kt:.0f} kt against {gap.other_wind_kt:.0f} kt."
        )
    was, now = _arrivals(before), _arrivals(situation)
    crewed = [line for line in situation.in_path if line.platform.manned]
    if added := [line for line in crewed if line.platform.pk not in was]:
        found.append(f"Manned, and newly in the path: {_named(added)}.")
    sooner = [
        line
        for line in crewed
        if (then := was.get(line.platform.pk)) and then - now[line.platform.pk] >= NOTABLE
    ]
    if sooner:
        found.append(f"Manned, with gales at least {NOTABLE.seconds // 3600} hours sooner: {_named(sooner)}.")
    return found


def _arrivals(situation: Situation) -> dict[int, datetime]:
    """When the gales may come, by the id of each platform in the path."""
    return {line.platform.pk: line.gales_from for line in situation.in_path if line.gales_from}


def _named(lines: list[Line]) -> str:
    more = f" and {len(lines) - NAMED:,} more" if len(lines) > NAMED else ""
    return ", ".join(line.platform.label[:40] for line in lines[:NAMED]) + more
