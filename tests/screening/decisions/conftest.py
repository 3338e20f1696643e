import pytest

from screening.assessments.recording import record_assessment
from screening.decisions.alternatives import save_alternative
from screening.decisions.models import Alternative
from screening.examples.papers import ASSESSMENTS


@pytest.fixture
def staneff(add_platform, regulator):
    """His hypothetical platform, owned by `operator`."""
    platform = add_platform("California", region="california", installed=None, manned=True)
    record_assessment(platform, regulator, ASSESSMENTS[0][1], reasons={"r5": "As in the paper."})
    return platform


@pytest.fixture
def offer(regulator):
    def alternative(platform, kind, cost, **size):
        measures = [{"kind": kind, "cost_million": cost, **size}]
        return save_alternative(Alternative(platform=platform, name=kind), regulator, measures)

    return alternative
