"""Every form of the fragility that was tried, each as a change to the shipped one."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from reliability.risk import fragility, history

FORMS = {
    "Shipped": {},
}


@contextmanager
def tried(changes):
    """Put a form in force."""
    with ExitStack() as stack:
        for name, value in changes.items():
            stack.enter_context(patch.object(fragility if hasattr(fragility, name) else history, name, value))
        yield
