from datetime import date

import pytest

from fleet.platforms.models import Platform
from screening.assessments.models import Standing
from tests.real_files import real_file


def listed(name):
    return real_file(f"fleets/{name}.csv").read_bytes()


def test_the_gulf_fleet_imports_whole_and_other_lists_of_it_add_nothing(imported):
    assert len(imported(listed("gulf-fleet")).new) == 7_077
    assert (Platform.objects.in_place().count(), Standing.objects.count()) == (1_321, 1_275)
    first = Platform.objects.get(key="21406-1")
    assert (first.name, first.label, first.type) == ("1A", "SS 32 1A", "well_protector")
    assert (first.water_depth_m, first.removed) == (5.7912, date(1988, 9, 22))
    assert imported(listed("gulf-fleet")).unchanged == 7_077
    assert imported(listed("bsee-web-export-2021")).unchanged == 7_077
    assert len(imported(listed("bsee-raw-sample")).changed) == 100
    assert Platform.objects.filter(manned=True).count() == 6


@pytest.mark.thorough
def test_keys_arrive_after_a_keyless_list(imported):
    assert len(imported(listed("bsee-raw-sample")).new) == 100
    assert len(imported(listed("bsee-web-export-2021")).new) == 6_977
    assert not imported(listed("gulf-fleet")).new
    assert (Platform.objects.filter(key=None).count(), Platform.objects.in_place().count()) == (23, 1_321)
    same_spot = Platform.objects.filter(name="A", area="SM", block="275").order_by("key")
    assert [(p.key, p.installed.year) for p in same_spot] == [("23290-1", 1988), ("23290-2", 1986)]


def test_norwegian_facilities(imported):
    assert len(imported(listed("sodir-facilities")).new) == 1_179
    jackets = Platform.objects.filter(type="fixed")
    assert (jackets.count(), jackets.in_place().count(), jackets.filter(legs=8).count()) == (113, 70, 31)
    assert set(jackets.values_list("region", flat=True)) == {"north-sea"}
    assert not Platform.objects.filter(water_depth_m=0).exists()
    oseberg = Platform.objects.get(name="OSEBERG A")
    assert (oseberg.type, oseberg.water_depth_m, oseberg.installed) == ("concrete", 109, date(1988, 12, 1))
    # ED50 lies about 60 m north and 90 m east of WGS84 here.
    assert (oseberg.latitude, oseberg.longitude) == pytest.approx((60.49133, 2.82567), abs=1e-4)
    assert imported(listed("sodir-facilities")).unchanged == 1_179
