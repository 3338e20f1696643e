from datetime import timedelta

import pytest

from fleet.storms.models import Storm
from reliability.schema import Refusal
from screening.forecasts.models import Advisory
from screening.forecasts.sampling import Sampler
from tests.fixtures.storms import hurdat2, northward
from tests.screening.forecasts.advisories import ISSUED, advisory, deck, next_advisory


def numbers():
    return list(Advisory.objects.reverse().values_list("number", "origin"))


def test_every_door_imports_an_advisory_and_names_a_bad_line(import_by):
    assert "cannot be read" in import_by(advisory().replace("26.5N", "26.5"))
    assert not Storm.objects.exists()
    import_by(advisory())
    storm = Storm.objects.get()
    assert (storm.code, storm.name, storm.fixes, numbers()) == ("AL052020", "TESSA", [], [(7, "text")])


def test_each_advisory_is_kept_and_a_repeat_changes_nothing(imported):
    imported(next_advisory())
    imported(advisory(name="FIVE"))
    assert imported(advisory(name="FIVE")).counts == {"new": 0, "changed": 0, "unchanged": 1, "bad_rows": 0}
    assert imported(advisory(name="FIVE", wind=125)).counts["changed"] == 1
    assert numbers() == [(7, "text"), (8, "text")]
    assert Advisory.objects.numbered(None).number == 8
    assert Storm.objects.get().name == "TESSA"


@pytest.mark.parametrize("order", [1, -1])
def test_a_best_track_and_a_forecast_never_mix(imported, order):
    for content in [advisory(), hurdat2(northward()), next_advisory()][::order]:
        imported(content)
    storm = Storm.objects.get()
    assert storm.track == northward()
    assert (storm.start, storm.end, storm.peak_wind_kt) == (northward().start, northward().end, 120)
    assert [len(each.fixes) for each in storm.advisories.all()] == [6, 6]


@pytest.mark.parametrize("order", [1, -1])
def test_the_text_outranks_a_deck_which_adds_its_members(imported, order):
    for content in [deck(cycles=3), next_advisory()][::order]:
        imported(content)
    assert numbers() == [(7, "deck"), (8, "text"), (9, "deck")]
    both = Advisory.objects.numbered(8)
    assert (both.track.peak_wind_kt, sorted(both.members)) == (120, ["AP01", "HWRF"])
    assert imported(deck(cycles=3)).unchanged == 3


def test_a_forecast_joins_the_best_track_only_up_to_its_own_time(imported, add_storm):
    storm = add_storm()
    issued = storm.start + timedelta(hours=9)
    imported(advisory(issued=issued, north=26.5))
    past = Sampler(Advisory.objects.get()).past
    assert past[-2:] == storm.track.fixes[:2]
    assert past[0].time == issued - timedelta(days=1)


def test_without_a_best_track_it_joins_the_earlier_advisories(imported):
    imported(advisory() + next_advisory())
    assert Sampler(Advisory.objects.numbered(8)).past[-1][:3] == (ISSUED, 23.0, -91.5)
    assert max(fix.time for fix in Sampler(Advisory.objects.numbered(7)).past) < ISSUED


def test_a_storm_that_was_renumbered_after_the_season_is_found_by_name(imported, add_storm):
    add_storm("AL052020", "OTHER", longitude=-40)
    renumbered = add_storm("AL062020")
    imported(advisory())
    assert Advisory.objects.get().storm == renumbered


def test_no_survey_is_ordered_from_a_forecast(imported, api, regulator, platform):
    imported(advisory())
    storm = Storm.objects.get()
    assert api(regulator).post(f"/api/v1/storms/{storm.pk}/order/", {}).status_code == 400
    assert not storm.surveys.exists()


def test_an_operator_cannot_import_one(imported, operator):
    with pytest.raises(Refusal, match="role cannot import"):
        imported(advisory(), operator)
