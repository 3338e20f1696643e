"""API well numbers: two digits of state, three of county, five of well, and two of sidetrack."""

import re

from reliability.schema import Refusal
from toolkit.tables.columns import Column, Parsed
from toolkit.tables.limits import shown

MAX_WELLS = 100_000
"""In one file. BSEE knows of about 40,000."""
WELL_DIGITS = 10


def api_number(text: str) -> str:
    """The number's digits. Its first ten name the well, and the rest one of its boreholes."""
    digits = re.sub(r"[\s,-]|\.0$", "", text)
    if not re.fullmatch(r"[0-9]{9,14}", digits):
        hint = " A spreadsheet has rounded it: import the file as it was downloaded." * ("E+" in text.upper())
        raise Refusal(f"{shown(text)} is not an API number of 10, 12 or 14 digits.{hint}")
    # A spreadsheet drops the zero that starts California's.
    return "0" * (len(digits) % 2) + digits


def check_room(wells: int) -> None:
    """Refuse a file once it has named too many wells."""
    if wells > MAX_WELLS:
        raise Refusal(f"The file names more than {MAX_WELLS:,} wells. Split it.")


API_COLUMN = Column("api_well_number", Parsed(api_number), ("api number", "api"), "API well number", True)
