"""The words that the page, the briefing and the API share."""

from datetime import datetime

from toolkit.web.tags import MISSING

NOT_OFFICIAL = (
    "This is no official forecast, and it never shows that a platform is safe to stay on. "
    "Follow the National Hurricane Center and your evacuation plan."
)
DRILL = "This is a drill. There is no such storm."


def chance(share: float | None) -> str:
    """A chance as a percentage, which is never written as impossible or certain."""
    if not isinstance(share, int | float):
        return MISSING
    if share < 0.001:
        return "<0.1%"
    return ">99%" if share > 0.99 else f"{share:.1%}" if share < 0.0995 else f"{share:.0%}"


def sampled_chance(share: float | None) -> str:
    """A chance that was counted among the sampled storms, which are too few to tell tenths of a percent."""
    if not isinstance(share, int | float):
        return MISSING
    return "<1%" if share < 0.01 else ">99%" if share > 0.99 else f"{share:.0%}"


def moment(time: datetime | None) -> str:
    """A time in UTC, as "Sun 31 Aug 15:00"."""
    return f"{time:%a} {time.day} {time:%b %H:%M}" if time else MISSING


def expected(count: float) -> str:
    """An expected number of platforms, to no more digits than it deserves."""
    return "under 0.1" if count < 0.1 else f"{count:.1f}" if count < 9.95 else f"{count:,.0f}"


def platforms(count: int) -> str:
    return f"{count:,} platform{'s' * (count != 1)}"
