import pytest

from screening.assessments.recording import record_assessment

RATINGS = {"consequences": {"life": "very_low", "spill": "low", "economic": "low"}}


@pytest.fixture
def failing(platform, regulator):
    """A platform that is unacceptable at Level 1."""
    record_assessment(platform, regulator, {"level": 1, "rsr": 0.5, **RATINGS})
    return platform
