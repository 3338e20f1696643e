import pytest

from screening.assessments.recording import record_assessment
from screening.risk.detail import stored_risk
from screening.sites.editing import save_site
from screening.sites.models import Site
from tests.screening.assessments.inputs import RATINGS


@pytest.fixture
def chance():
    return lambda platform: stored_risk(platform).annual_chance


@pytest.fixture
def enter(regulator):
    """`enter(platform, 1.4, level=4)` records that RSR."""

    def record(platform, rsr, level=2, user=regulator, life="very_low", **options):
        inputs = {"rsr": rsr, "level": level, "consequences": RATINGS | {"life": life}}
        return record_assessment(platform, user, inputs, **options)

    return record


@pytest.fixture
def northern(add_platform):
    """A platform that no catalogue covers."""
    return add_platform("Northern", latitude=56.5, longitude=3.2, water_depth_m=70.0)


@pytest.fixture
def site(operator):
    return save_site(Site(name="Central"), operator, {"wave": {"median_m": 17, "log_sd": 0.15}})
