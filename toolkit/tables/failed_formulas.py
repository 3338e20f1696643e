"""What a spreadsheet leaves in a cell whose formula failed, or was never worked out."""

import re

NOT_CALCULATED = "#NOT CALCULATED"
"""The cell of a formula that was saved without its value, as programs other than spreadsheets do."""
_ERROR_VALUE = re.compile(r"#[¡¿]?[A-ZÄÖÜÉÚ]{3,}(?:/0)?[!?]|#(?:N/A|N/D|N/B|NV|GETTING_DATA|#{3,})|Err:5\d\d")


class _Typed(str):
    """Text that looks like an error value, but that its file marks as text."""


def is_error_value(text: str) -> bool:
    """Whether the text is a failed formula's, such as #REF! or #WERT!."""
    return text[:1] in "#E" and not isinstance(text, _Typed) and bool(_ERROR_VALUE.fullmatch(text))


def as_typed(text: str) -> str:
    """The text, marked as meant even if it looks like an error value."""
    return _Typed(text) if is_error_value(text) else text
