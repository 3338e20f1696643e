"""The switch that holds every improvement of a standing for a regulator's review.

It belongs to the site and to no policy, so that turning it makes no version and has nothing judged again.
"""

from fleet.accounts.access import require_regulator
from fleet.accounts.models import User, author_of
from screening.policies.models import ImprovementHold


def last_switch() -> ImprovementHold | None:
    """The last turn of the switch, with who made it and when; None if it has never been on."""
    return ImprovementHold.objects.select_related("author").order_by("pk").last()


def holds_improvements() -> bool:
    """Whether every improvement of a standing waits for a regulator."""
    last = last_switch()
    return bool(last and last.on)


def set_hold_improvements(user: User, on: bool) -> None:
    """Turn the switch, for work saved from now on. Raises `PermissionDenied` for anyone but a regulator."""
    require_regulator(user)
    if on != holds_improvements():
        ImprovementHold.objects.create(on=on, author=author_of(user))
