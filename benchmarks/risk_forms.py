"""Every form of the fragility that was tried, each as a change to the shipped one."""

from contextlib import ExitStack, contextmanager
from dataclasses import replace
from unittest.mock import patch

from reliability.risk import fragility, history

# A title, the power of the RSR, and the constants that differ.
FORMS = [
    ("Shipped", 1, {}),
    ("Shallow reserve 0", 1, {"SHALLOW_RESERVE": 0}),
    ("Shallow reserve 0.25", 1, {"SHALLOW_RESERVE": 0.25}),
    ("Shallow reserve 0.75", 1, {"SHALLOW_RESERVE": 0.75}),
    ("Shallow reserve 1", 1, {"SHALLOW_RESERVE": 1}),
    ("No load on the deck", 1, {"DECK_LOAD_PER_M": 0}),
    ("Twice the load on the deck", 1, {"DECK_LOAD_PER_M": 0.2}),
    ("No credit for survival", 1, {"STORMS_COUNTED": 0}),
    ("The root of the RSR", 0.5, {}),
    ("The wave over the root of the RSR alone", 0.5, {"SHALLOW_RESERVE": 1, "DECK_LOAD_PER_M": 0, "STORMS_COUNTED": 0}),
]


@contextmanager
def tried(fleet, power, changes):
    """Put a form in force, and give the fleet under it."""
    with ExitStack() as stack:
        for name, value in changes.items():
            stack.enter_context(patch.object(fragility if hasattr(fragility, name) else history, name, value))
        structures = replace(fleet.structures, log_strength=power * fleet.structures.log_strength)
        yield fleet._replace(structures=structures)
