"""Every form of the fragility that was tried, each as a change to the shipped one."""

from contextlib import ExitStack, contextmanager
from dataclasses import replace
from unittest.mock import patch

from reliability.risk import fragility, history

FORMS = {
    "Shipped": {},
    "Shallow reserve 0": {"SHALLOW_RESERVE": 0},
    "Shallow reserve 0.25": {"SHALLOW_RESERVE": 0.25},
    "Shallow reserve 0.5": {"SHALLOW_RESERVE": 0.5},
    "Shallow reserve 1": {"SHALLOW_RESERVE": 1},
    "No limit on that reserve": {"MOST_RESERVE": 100},
    "The root of the RSR": {"power": 0.5},
    "No load on the deck": {"DECK_LOAD_PER_M": 0},
    "Twice the load on the deck": {"DECK_LOAD_PER_M": 0.2},
    "No credit for survival": {"STORMS_COUNTED": 0},
    "No duration": {"DURATION_POWER": 0},
    "The wave squared over the root of the RSR, alone": {
        "power": 0.5,
        "SHALLOW_RESERVE": 1,
        "MOST_RESERVE": 100,
        "DECK_LOAD_PER_M": 0,
        "STORMS_COUNTED": 0,
        "DURATION_POWER": 0,
    },
}


@contextmanager
def tried(fleet, power=1, **changes):
    """Put a form in force, and give the fleet with its RSRs raised to `power`."""
    with ExitStack() as stack:
        for name, value in changes.items():
            stack.enter_context(patch.object(fragility if hasattr(fragility, name) else history, name, value))
        strength = power * fleet.structures.log_strength
        yield fleet._replace(structures=replace(fleet.structures, log_strength=strength))
