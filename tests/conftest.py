import pytest
from django.core.cache import caches
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

pytest_plugins = [
    "tests.fixtures.people",
    "tests.fixtures.inspections",
    "tests.fixtures.browser",
    "tests.fixtures.commands",
    "tests.fixtures.importing",
    "tests.fixtures.jackets",
    "tests.fixtures.jobs",
    "tests.fixtures.policies",
    "tests.fixtures.services",
    "tests.fixtures.workers",
    "tests.fixtures.storms",
    "tests.fixtures.used_site",
]


@pytest.fixture(autouse=True)
def forget_figures():
    """Ids repeat from test to test, so another test's fleet could have the same key."""
    caches["figures"].clear()
