"""One value on its own, as typed into a form."""

from datetime import date

from reliability.schema import Refusal


def typed_number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise Refusal("Should be a number.") from None


def typed_degrees(text: str, hemispheres: str) -> float:
    """`hemispheres` is "NS" or "EW"."""
    return typed_number(text)


def typed_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Refusal("Should be a date, as 1985-04-03.") from None
