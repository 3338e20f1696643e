"""Take apart a name that is given as Mudline shows it, such as "MP 41 A"."""

import re
from collections.abc import Iterable

from fleet.importing.platforms.rows import Record
from fleet.platforms.names import words_of

_AREAS = {
    "BA": "Brazos", "BM": "Bay Marchand", "BS": "Breton Sound", "CA": "Chandeleur", "EB": "East Breaks",
    "EC": "East Cameron", "EI": "Eugene Island", "EW": "Ewing Bank", "GA": "Galveston", "GB": "Garden Banks",
    "GC": "Green Canyon", "GI": "Grand Isle", "HI": "High Island", "MC": "Mississippi Canyon", "MO": "Mobile",
    "MI": "Matagorda Island", "MP": "Main Pass", "MU": "Mustang Island", "PL": "South Pelto",
    "SM": "South Marsh Island", "SP": "South Pass", "SS": "Ship Shoal", "ST": "South Timbalier",
    "VK": "Viosca Knoll", "VR": "Vermilion", "WC": "West Cameron", "WD": "West Delta",
}  # fmt: skip
_CODES = {words_of(name): code for code, name in _AREAS.items()} | {("smi",): "SM"}
_LABEL = re.compile(
    r"([^\W\d_][^\d]{0,30}?)[\s_-]*(?:block\s*)?((?<![^\W_])A[\s-]*\d+|\d+)[\s_,/-]*(?<!\d(?=\d))(\S.*)", re.I
)


class Labels:
    """Knows the areas that some records give, and so which names start with an area and a block."""

    def __init__(self, records: Iterable[Record]) -> None:
        self._areas = {words_of(area): area for area in {each["area"] for each in records if "area" in each}}
        self._areas = {
            words: code for words, code in _CODES.items() if words_of(code) in self._areas
        } | self._areas

    def split(self, record: Record) -> Record:
        """The record with any area and block taken out of its name. If there are none, the same object."""
        name = record.get("name", "")
        if {"area", "block"} <= record.keys() and name.startswith(
            site := f"{record['area']} {record['block']} "
        ):
            return record | {"name": name.removeprefix(site)}
        if not (match := _LABEL.fullmatch(name)) or not (area := self._areas.get(words_of(match[1]))):
            return record
        return {"area": area, "block": match[2]} | record | {"name": match[3]}
