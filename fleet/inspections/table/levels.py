"""Read a survey's level. Punctuation counts here, since "I/II" without it is "III"."""

import re
import unicodedata

from fleet.inspections.choices import SurveyLevel
from reliability.schema import Refusal
from toolkit.tables.limits import shown

_NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "1": 1, "2": 2, "3": 3, "4": 4}
_NUMERAL = r"(iv|i{1,3}|[1-4])(?:[.,]0+)?"
_ONE_LEVEL = re.compile(rf"[(\[\"']?(?:(?:level|lvl|l)[\s.:_#-]*)?{_NUMERAL}[)\]\"'.]?")
_LABELS = {label.casefold(): level for level, label in SurveyLevel.choices}


def survey_level(text: str) -> int:
    """The one level that text such as "2", "II" or "Level II" names. Anything else is refused."""
    words = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    if match := _ONE_LEVEL.fullmatch(words):
        return _NUMERALS[match[1]]
    if words in _LABELS:
        return _LABELS[words]
    if len(re.findall(rf"\b{_NUMERAL}\b", words)) > 1:
        raise Refusal(f"{shown(text)} names more than one level. Give each level a row of its own.")
    raise Refusal(f"{shown(text)} should be one of: I, II, III, IV.")
