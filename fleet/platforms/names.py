"""Platforms' names as people and lists vary them: "A (Nansen)", "A(NANSEN SPAR)", "EB-602 A"."""

import re
from functools import lru_cache

from fleet.accounts.models import fold_name

Words = tuple[str, ...]
_BRACKETS = re.compile(r"\([^()]*\)?")
_FILLERS = frozenset({"platform", "structure", "no", "spar", "tlp", "semi", "fps", "fpso"})


@lru_cache(maxsize=16_384)
def words_of(name: str) -> Words:
    """A name's runs of letters and of digits, without case, punctuation or leading zeros."""
    runs = re.findall(r"[^\W\d_]+|\d+", name.casefold())
    return tuple(run.lstrip("0") or "0" for run in runs) or (fold_name(name),)


@lru_cache(maxsize=16_384)
def forms_of(name: str) -> frozenset[Words]:
    """The telling words of a name, with and without what it has in brackets."""
    forms = {words_of(name), words_of(_BRACKETS.sub(" ", name).strip() or name)}
    return frozenset(tuple(word for word in form if word not in _FILLERS) or form for form in forms)


def may_be_one(name: str, other: str) -> bool:
    """Whether two names differ at most in spelling, or in a nickname that only one gives in full."""
    if not forms_of(name) & forms_of(other):
        return False
    ours, theirs = set(words_of(name)) - _FILLERS, set(words_of(other)) - _FILLERS
    return ours <= theirs or theirs <= ours
