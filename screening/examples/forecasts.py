"""Two made-up advisories for the example Lili. They are not NHC's."""

from datetime import UTC, datetime, timedelta

from fleet.accounts.models import User
from fleet.storms.models import Storm
from reliability.hazard.track import Fix, Track
from screening.forecasts.models import Advisory
from screening.forecasts.recording import save_advisories

# By the time of issue: hours from then, latitude, longitude and wind in knots.
ADVISORIES = {
    datetime(2002, 10, 1, 15, tzinfo=UTC): (
        *((0, 21.5, -83.0, 85), (9, 22.3, -84.9, 95), (21, 23.6, -87.3, 100)),
        *((33, 25.4, -89.8, 105), (45, 27.6, -92.0, 105), (69, 32.2, -93.6, 45)),
    ),
    datetime(2002, 10, 2, 3, tzinfo=UTC): (
        *((0, 22.7, -85.6, 90), (9, 23.8, -87.4, 105), (21, 25.9, -89.8, 115)),
        *((33, 28.2, -91.8, 115), (45, 30.8, -92.6, 70), (69, 37.0, -89.5, 30)),
    ),
}


def add_example_forecasts(user: User) -> None:
    storm, advisories = Storm.objects.get(code="EXAMPLE-LILI"), []
    for number, (issued, points) in enumerate(ADVISORIES.items(), start=1):
        fixes = tuple(Fix(issued + timedelta(hours=hours), y, x, wind) for hours, y, x, wind in points)
        rows = Track(storm.code, storm.name, fixes).rows()
        advisories.append(
            Advisory(storm=storm, issued=issued, number=number, origin=Advisory.Origin.TEXT, fixes=rows)
        )
    save_advisories(advisories, user, "example")
