import pytest

from screening.assessments.recording import record_assessment


@pytest.fixture
def assessed(platform, operator, mild):
    return record_assessment(platform, operator, {"rsr": 3, "answers": mild}, note="From the drawings")
