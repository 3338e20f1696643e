import pytest

from screening.sites.editing import save_site
from screening.sites.models import Site


@pytest.fixture
def add_site(operator):
    def add(user=operator, name="Shelf", **conditions):
        return save_site(Site(name=name), user, conditions or {"wave": {"median_m": 10, "log_sd": 0.25}})

    return add


@pytest.fixture
def site(add_site):
    return add_site()
