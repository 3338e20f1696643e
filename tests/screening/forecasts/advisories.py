"""Advisories for a made-up storm that runs north along 91.5° W, over the usual test platform."""

from datetime import UTC, datetime, timedelta

ISSUED = datetime(2020, 8, 31, 21, tzinfo=UTC)


def advisory(number=7, issued=ISSUED, north=23.0, west=91.5, name="TESSA", wind=120):
    """It moves a degree in six hours, and is inland at its last two points."""

    def at(hours):
        return f"{issued + timedelta(hours=hours):%d/%H%M}Z"

    def place(hours):
        return f"{north + hours / 6:.1f}N  {west:.1f}W"

    radii = (
        "64 KT... 50NE  40SE  30SW  40NW.\n50 KT... 90NE  80SE  50SW  70NW.\n34 KT...160NE 140SE 100SW 120NW."
    )
    at_sea = "".join(
        f"FORECAST VALID {at(hours)} {place(hours)}\nMAX WIND {wind} KT...GUSTS {wind + 20} KT.\n{radii}\n\n"
        for hours in (9, 21, 33)
    )
    return f"""\
HURRICANE {name} FORECAST/ADVISORY NUMBER  {number}
NWS NATIONAL HURRICANE CENTER MIAMI FL       AL05{issued.year}
{f"{issued:%H%M} UTC {issued:%a %b %d %Y}".upper()}

THERE IS NO SUCH STORM.

HURRICANE CENTER LOCATED NEAR {place(0)} AT {at(0)}
ESTIMATED MINIMUM CENTRAL PRESSURE  945 MB
MAX SUSTAINED WINDS {wind} KT WITH GUSTS TO {wind + 20} KT.
{radii}

{at_sea}FORECAST VALID {at(45)} {place(45)}...INLAND
MAX WIND  70 KT...GUSTS  85 KT.
34 KT...100NE 100SE  60SW  60NW.

FORECAST VALID {at(69)} {place(69)}...INLAND
MAX WIND  30 KT...GUSTS  40 KT.

OUTLOOK VALID {at(93)}...ABSORBED BY A FRONT

NEXT ADVISORY AT {at(6)}

$$
"""


def next_advisory(**changes):
    return advisory(**{"number": 8, "issued": ISSUED + timedelta(hours=6), "north": 24.0} | changes)


def deck(cycles=2, models=("AP01", "HWRF"), leads=(0, 3, 12, 24, 36)):
    """The same storm as an a-deck. Each model lies three degrees east of the one before."""
    lines = []
    for n in range(cycles):
        cycle = f"AL, 05, {ISSUED + timedelta(hours=6 * n - 3):%Y%m%d%H}"
        lines.append(
            f"{cycle}, 01, CARQ, 0, {225 + 10 * n}N, 915W, 120, 945, HU, 34, NEQ{', 0' * 14}, TESSA,"
        )
        for shift, technique in enumerate(("OFCL", *models)):
            lines += [
                f"{cycle}, 03, {technique}, {lead}, {225 + 10 * n + lead * 10 // 6}N, {915 - 30 * shift}W, "
                f"115, 0, HU, {wind}, NEQ, {reach}, {reach}, {reach}, {reach},"
                for lead in leads
                for wind, reach in ((34, 130), (64, 40))
            ]
    return "\n".join(lines) + "\n"
