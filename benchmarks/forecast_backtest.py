"""Forecast from NHC's past advisories, and score the result against the waves and winds of the best track.

The sample is every storm from 2003, when forecasts grew to five days, that was a hurricane within 300 km of a
platform or was forecast to be by one of the advisories used. Those are the ones issued nearest to 24, 48 and
72 hours before the best track came closest to the fleet. Both sides use the coarse wave model.
"""

import argparse
from collections import defaultdict

import numpy as np

from benchmarks.forecast_errors import fitted, misses
from benchmarks.forecast_record import past_storms
from benchmarks.forecast_runs import kept_footprint
from benchmarks.gulf_record import read_fleet, table
from benchmarks.wave_buoys import GULF, sounded_gulf
from reliability.forecast.courses import sampled_tracks, track_so_far
from reliability.forecast.outlook import HS_ERROR, outlook
from reliability.forecast.passage import HURRICANE_M_S, Places
from reliability.forecast.sampled import SAMPLES, sample_storms
from reliability.hazard.sphere import distance_m, unit_vectors
from reliability.risk.history import with_history
from reliability.risk.storm import StormWaves, chances_in
from reliability.waves.resolution import COARSE
from screening.risk.shipped import gulf_catalogue, shipped_calibration

FIRST_SEASON, LEADS_H, WITHIN_H, NEAR_M = 2003, (24, 48, 72), 4, 300e3
EVERY = 4
"""To save time, only every fourth platform is scored."""
ROUGH_M, HIGH_M = 3, 8


def cases(storms, sites):
    """Yield the place of each storm in the sample, with its advisory for each lead that has one."""

    def hourly(track):
        seconds = np.arange(track.seconds[0], track.seconds[-1], 3600)
        away = distance_m((track.centres(seconds) @ sites.T).max(axis=1))
        return seconds, away, np.interp(seconds, track.seconds, track.winds_kt)

    def threatens(track):
        _, away, wind = hourly(track)
        return ((away < NEAR_M) & (wind >= 64)).any()

    for place, (best, advisories) in enumerate(storms):
        seconds, away, _ = hourly(best)
        # The first hour at which it is about as close as it gets, since crossing the fleet may take a day.
        arrival = seconds[np.argmax(away < away.min() + 25e3)]
        before = np.array([(arrival - official.seconds[0]) / 3600 for _, official in advisories])
        nearest = {lead: np.abs(before - lead).argmin() for lead in LEADS_H}
        used = {lead: advisories[n] for lead, n in nearest.items() if abs(before[n] - lead) <= WITHIN_H}
        tracks = best, *(official for _, official in used.values())
        if best.start.year >= FIRST_SEASON and used and any(map(threatens, tracks)):
            yield place, used


def certain(track, issued_s, structures, depths, constants):
    """If the storm takes this track: its Hs, and the chance of each of the four events that are scored."""
    footprint = kept_footprint(track, depths, COARSE)
    hs = footprint.at(structures.latitude, structures.longitude, structures.depth_m).hs_m
    chances = chances_in(
        structures, StormWaves.of(footprint, structures)._replace(hs_error=HS_ERROR), constants
    )
    wind = Places(structures.latitude, structures.longitude, depths).passage(track, issued_s).wind_m_s
    return hs, np.array([hs > HIGH_M, wind >= HURRICANE_M_S, chances.wave_in_deck, chances.destroyed])


def forecast(best, official, model, structures, depths, constants):
    """One advisory's figures and chances, and those of its track taken as certain."""
    tracks = sampled_tracks(official, track_so_far(official, best.fixes), depths, SAMPLES, 0, model)
    where, issued_s = (structures.latitude, structures.longitude), official.seconds[0]
    storms = sample_storms(tracks, issued_s, depths, where, COARSE, model=kept_footprint)
    figures = outlook(structures, [storms], constants, np.zeros(len(structures), int)).figures
    high = (storms.at(*where, structures.depth_m).hs_m > HIGH_M).mean(axis=0)
    chances = [high, figures.chance_hurricane_winds, figures.chance_wave_in_deck, figures.chance_destroyed]
    return figures, np.array(chances), certain(tracks[0], issued_s, structures, depths, constants)[1]


def backtest(data, storms, missed):
    """For each lead, a row of results for each advisory."""
    fleet, depths, constants = read_fleet(data), sounded_gulf(data), shipped_calibration().constants
    sites = unit_vectors(fleet.structures.latitude[::20], fleet.structures.longitude[::20])
    results = defaultdict(list)
    for place, used in cases(storms, sites):
        best, model = storms[place][0], fitted(missed[:place] + missed[place + 1 :])
        stood = fleet.on(min(official.start for _, official in used.values()).date()).structures
        stood = stood[GULF.holds(stood.latitude, stood.longitude)][::EVERY]
        stood = with_history(stood, gulf_catalogue(), best.start.date())
        for lead, (number, official) in used.items():
            figures, ours, naive = forecast(best, official, model, stood, depths, constants)
            hs, truth = certain(best, official.seconds[0], stood, depths, constants)
            gales = Places(stood.latitude, stood.longitude, depths).passage(best, official.seconds[0]).gales_h
            results[lead].append(
                {
                    "best": best,
                    "number": number,
                    "figures": figures,
                    "ours": ours,
                    "naive": naive,
                    "hs": hs,
                    "truth": truth,
                    "gales": gales,
                }
            )
    return results


def report(results, destroyed):
    groups = {f"{lead} h": results[lead] for lead in LEADS_H}
    groups["All"] = [row for rows in results.values() for row in rows]
    print(
        "| Lead | Advisories | Hs in the 80% range | Below | Above | Where rough "
        "| Gales too early | Gales unwarned |"
    )
    print("|---" * 8 + "|")
    for lead, rows in groups.items():
        low, middle, high, warned = (
            np.concatenate([getattr(row["figures"], name) for row in rows])
            for name in ("hs_low_m", "hs_m", "hs_high_m", "gales_h")
        )
        hs, gales = (np.concatenate([row[name] for row in rows]) for name in ("hs", "gales"))
        # Depth caps the waves of the shallowest, whose range is then one value.
        below, above, came = hs < low - 1e-6, hs > high + 1e-6, np.isfinite(gales)
        inside, rough = ~below & ~above, (middle >= ROUGH_M) & (high > low + 0.05)
        shares = inside, below, above, inside[rough], (gales < warned)[came], np.isnan(warned)[came]
        print(f"| {lead} | {len(rows)} | {' | '.join(f'{each.mean():.0%}' for each in shares)} |")

    print(
        f"\n| Squared error, ours over the certain track's | Hs over {HIGH_M} m | Hurricane winds "
        "| Wave in deck | Destroyed | Advisories where ours is less |"
    )
    print("|---" * 6 + "|")
    for lead, rows in groups.items():
        ours, naive = (
            np.array([((row[side] - row["truth"]) ** 2).mean(axis=1) for row in rows])
            for side in ("ours", "naive")
        )
        ratios = " | ".join(f"{each:.2f}" for each in ours.sum(axis=0) / naive.sum(axis=0))
        print(f"| {lead} | {ratios} | {(ours[:, -1] < naive[:, -1]).sum()} of {len(ours)} |")

    print(
        "\n| Destroyed | Recorded | By the best track | "
        + " | ".join(f"{lead} h: ours, certain track" for lead in LEADS_H)
        + " |"
    )
    print("|---" * 6 + "|")
    for first in (row for row in results[LEADS_H[0]] if row["best"].id in destroyed):
        best = first["best"]
        rows = (next(row for row in results[lead] if row["best"] is best) for lead in LEADS_H)
        cells = " | ".join(
            ", ".join(f"{EVERY * row[side][-1].sum():.0f}" for side in ("ours", "naive")) for row in rows
        )
        after = EVERY * first["truth"][-1].sum()
        print(f"| {best.name.title()} | {destroyed[best.id]} | {after:.0f} | {cells} |")
    print(
        "\n"
        + ", ".join(
            sorted(
                {
                    f"{row['best'].start.year} {row['best'].name.title()}"
                    for rows in results.values()
                    for row in rows
                }
            )
        )
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public files")
    storms = past_storms(data := parser.parse_args().data)
    destroyed = {row["storm"]: row["destroyed"] for row in table(data, "losses/totals.csv")}
    report(backtest(data, storms, misses(storms)), destroyed)


if __name__ == "__main__":
    main()
