"""The stored risk, and the fleet's running totals, follow every change."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fleet.platforms.editing import delete_or_retire, save_platform, set_retired
from fleet.platforms.models import Platform
from mudline.upgrades import bring_up_to_date
from reliability.risk.calibration import STRENGTHS
from screening.risk import in_force
from screening.risk.adopting import adopt_calibration
from screening.risk.detail import stored_risk
from screening.risk.figures import fleet_figures, ranks_of, users_figures
from screening.risk.loading import stood_on
from screening.risk.models import AdoptedCalibration, PlatformRisk, RiskTotal
from screening.risk.shipped import shipped_calibration
from screening.risk.working_out import work_out
from screening.sites.editing import save_site
from screening.sites.platform_site import place
from tests.fixtures.inspections import CRACK
from tests.screening.risk.test_loading import COLLAPSE


def weaker(tilt=20):
    shipped = shipped_calibration()
    return replace(shipped, log_density=shipped.log_density - tilt * STRENGTHS[:, None, None, None])


def edit(platform, user, **fields):
    platform.refresh_from_db()
    for name, value in fields.items():
        setattr(platform, name, value)
    return save_platform(platform, user)


def assert_current(*users):
    standing = list(stood_on(Platform.objects.order_by("pk"), None))
    assert [stored_risk(each).annual_chance for each in standing] == [
        each.annual_chance for each in work_out(standing)
    ]
    for user in users:
        kept, read = users_figures(user), fleet_figures(Platform.objects.fleet_of(user))
        chances = stood_on(Platform.objects.fleet_of(user), None).values_list(
            "risk__annual_chance", flat=True
        )
        assert kept.expected_losses == pytest.approx(sum(filter(None, chances)), rel=1e-5)
        assert (kept.standing, kept.destroyed, kept.platforms) == (
            len(chances),
            read.destroyed,
            read.platforms,
        )
        assert np.array(kept.season_curve) == pytest.approx(np.array(read.season_curve))


@pytest.mark.thorough
def test_every_door_keeps_it_current(
    add_platform, northern, site, regulator, operator, outsider, enter, survey, draft, adopt
):
    a, b, c, d, e, f = (add_platform(name, water_depth_m=30.0 + 9 * n) for n, name in enumerate("abcdef"))

    def halve_the_guesses(document):
        for rule in (rule for rule in document["assumptions"]["factors"] if rule["factor"] == "r4"):
            rule |= {name: rule[name] / 2 for name in ("low", "likely", "high")}

    for change in (
        lambda: edit(a, regulator, deck_height_m=8.0),
        lambda: edit(b, regulator, operator=outsider.organization),
        lambda: edit(c, regulator, removed=date(2020, 1, 1)),
        lambda: edit(c, regulator, removed=None, status="in_service"),
        lambda: set_retired(c, regulator, True),
        lambda: delete_or_retire(d, regulator),
        lambda: enter(a, 2.2),
        lambda: survey(a, CRACK),
        lambda: survey(e, COLLAPSE),
        lambda: place(northern, site),
        lambda: save_site(site, operator, {"wave": {"median_m": 17, "log_sd": 0.3}}),
        lambda: edit(f, regulator, latitude=56.0, longitude=3.0),
        lambda: (draft(halve_the_guesses), adopt()),
        lambda: adopt_calibration(regulator, weaker()),
        lambda: place(northern, None),
    ):
        before = users_figures(operator).expected_losses
        change()
        assert users_figures(operator).expected_losses != pytest.approx(before, rel=1e-6)
        assert_current(regulator, operator)
    assert users_figures(outsider).standing == 1 and users_figures(regulator).destroyed == 1


def test_the_totals_follow_a_sale_a_removal_and_a_deletion(add_platform, regulator, operator, outsider):
    sold, removed, deleted, _ = (add_platform(water_depth_m=30.0 + 9 * n) for n in range(4))
    edit(sold, regulator, operator=outsider.organization), edit(removed, regulator, removed=date(2020, 1, 1))
    delete_or_retire(deleted, regulator)
    assert [users_figures(user).standing for user in (regulator, operator, outsider)] == [2, 1, 1]
    assert_current(regulator, operator)


def test_its_time_moves_only_with_its_figures(platform, regulator):
    first = stored_risk(platform).changed_at
    edit(platform, regulator, notes="Painted", operator=None)
    assert stored_risk(platform).changed_at == first
    edit(platform, regulator, water_depth_m=60.0)
    assert stored_risk(platform).changed_at > first


def test_the_whole_fleets_figures_read_no_platform(platform, regulator):
    with CaptureQueriesContext(connection) as made:
        assert users_figures(regulator).platforms == 1
    assert not [query for query in made if "platform" in query["sql"]]


def test_an_upgrade_fills_it_in_and_follows_the_shipped_data(platform, regulator, chance, monkeypatch):
    bring_up_to_date()
    before = chance(platform)
    PlatformRisk.objects.all().delete(), RiskTotal.objects.all().delete()
    bring_up_to_date()
    assert chance(platform) == before
    adopt_calibration(regulator, weaker(40))
    new = weaker()
    monkeypatch.setattr(in_force.shipped, "shipped_calibration", lambda: new)
    monkeypatch.setattr(in_force, "_shipped_digest", lambda: "other files")
    bring_up_to_date()
    assert in_force.calibration_in_force() is new and chance(platform) > before
    assert_current(regulator)


def test_constants_are_adopted_by_a_regulator_and_there_is_a_way_back(
    web, platform, regulator, operator, chance
):
    before, client = chance(platform), web(regulator)
    with pytest.raises(PermissionDenied):
        adopt_calibration(operator, weaker())
    adopted = adopt_calibration(regulator, weaker(), "A loss at <b>Rival")
    raised = chance(platform)
    assert raised > before and "A loss at &lt;b&gt;Rival" in client.get("/risk/").text
    assert "Rival" not in web(operator).get("/risk/").text
    assert web(operator).post("/risk/constants/").status_code == 403
    client.post("/risk/constants/")
    assert chance(platform) == before
    assert "already in force" in client.post("/risk/constants/", follow=True).text
    client.post("/risk/constants/", {"adoption": adopted.pk})
    assert chance(platform) == raised
    assert [each.author for each in AdoptedCalibration.objects.all()] == [regulator] * 3


def test_equal_values_share_a_rank():
    assert ranks_of([0.1, None, 0.3, 0.1, 0.0]) == [2, None, 1, 2, 4]
