import pytest

from tests.screening.assessments.doors import Person


@pytest.fixture
def olga(operator, regulator, platform, web, api):
    """The platform's operator, on a site that has a regulator."""
    return Person(operator, platform, web, api)


@pytest.fixture
def rita(regulator, platform, web, api):
    """The regulator."""
    return Person(regulator, platform, web, api)
