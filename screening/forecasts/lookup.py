"""Find an advisory from what a person typed."""

from fleet.accounts.models import User
from fleet.storms.models import Storm
from reliability.schema import Refusal
from screening.forecasts.models import Advisory


def advisory_named(storm: str, number: int | None, user: User) -> Advisory:
    """A storm's newest or numbered advisory, by its code or name. Namesakes with none are passed over."""
    storms = Storm.objects.visible_to(user).filter(pk__in=Advisory.objects.values("storm"))
    try:
        found = storms.named(storm)
    except Refusal as refusal:
        if "Several" in str(refusal):
            raise
        raise Refusal(f"There is no forecast for “{storm[:50]}”. Import an advisory first.") from None
    advisories = Advisory.objects.visible_to(user).filter(storm=found)
    if not (advisory := advisories.numbered(number)):
        numbers = ", ".join(map(str, advisories.reverse().values_list("number", flat=True)))
        raise Refusal(f"{found} has no advisory {number}. It has: {numbers}.")
    return advisory
