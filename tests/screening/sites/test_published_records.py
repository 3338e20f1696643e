"""Records and hazard tables as their publishers write them, by page and over REST."""

import gzip
import json
from contextlib import suppress

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import gumbel_r

from fleet.jobs.models import Job
from reliability.analyses import compute
from reliability.schema import Refusal
from screening.sites.models import Site
from screening.sites.records import read_record
from screening.sites.wave_tables import read_waves
from tests.fixtures.packed_files import zipped
from tests.real_files import real_file
from tests.toolkit.tables.test_limits import EDITS, damaged

HEIGHTS = [round(6 + 1.1 * gumbel_r.ppf((7 * n % 30 + 0.5) / 30), 1) for n in range(30)]
KNOTS = [99 if height == max(HEIGHTS) else round(9 * height) for height in HEIGHTS]
DAYS = ("01-05", "12-28", "02-20", "10-02", "12-28", "01-05", "01-05")


def table(headings, row, values=HEIGHTS):
    return "\n".join([headings, *(row(1990 + n, value) for n, value in enumerate(values))])


MAXIMA = {
    "dated": table("Date,Hs (m)", lambda year, hs: f"{year}-{DAYS[year % 7]},{hs}"),
    "by winter": table(
        "Date,Hs (m)", lambda year, hs: f"{year}-12-15,{hs}" if year % 2 else f"{year + 1}-01-20,{hs}"
    ),
    "winters named": table("Winter,Hs (m)", lambda year, hs: f"{year}/{(year + 1) % 100:02},{hs}"),
    "cm": table("Year,Hm0 (cm)", lambda year, hs: f"{year},{100 * hs:.0f}"),
    "era5": table(
        "valid_time,swh,mwp,latitude,longitude", lambda year, hs: f"{year}-06-01 00:00:00,{hs},8,28,-91"
    ),
    "cdip": table("time,waveHs,waveTz\nUTC,meter,second", lambda year, hs: f"{year}-06-01T00:00:00Z,{hs},8"),
}
NDBC = """\
YY MM DD hh WD WSPD GST WVHT DPD APD
99 12 31 23 100 2.2 2.5 0.65 5.26 4.30
# moved to a new mooring
00 01 01 00 999 99.0 99.0 99.00 99.00 99.00
01 01 01 00 11 4.1 6.2 .46 4.35 3.92
#YY MM DD hh mm WDIR WSPD GST WVHT DPD APD TIDE
#yr mo dy hr mn degT m/s m/s m sec sec ft
2007 01 01 00 30 88 5.6 6.9 1.93 8.33 6.02
2007 01 01 01 30 88 MM 6.9 2.00 8.33 6.02 99.00
"""


def upload(content):
    return SimpleUploadedFile("record.txt", content.encode() if isinstance(content, str) else content)


def hundred_year(values):
    return gumbel_r.ppf(0.99, *gumbel_r.fit(values))


@pytest.fixture(params=["page", "rest"])
def fit(request, web, api, operator, run_jobs):
    """`fit(content, **settings)` gives the fit's result or None, and all that the door said."""

    def run(content, **asked):
        asked = {"quantity": "significant_wave", "method": "yearly_maxima", "distribution": "gumbel"} | asked
        if request.param == "page":
            answer = web(operator).post("/sites/fit/", {"files": upload(content), **asked})
        else:
            sent = {"files": [upload(content)], "settings": json.dumps(asked)}
            answer = api(operator).post("/api/v1/sites/fit/", sent, format="multipart")
        run_jobs()
        said = web(operator).get(answer.url).text if answer.status_code == 302 else answer.text
        return Job.objects.values_list("result", flat=True).order_by("id").last(), said

    return run


@pytest.mark.parametrize("name", MAXIMA)
def test_every_one_of_thirty_maxima_is_used(fit, name):
    result, _ = fit(MAXIMA[name])
    assert (len(result["peaks"]), result["observed_years"]) == (30, 30)
    assert result["fit"]["design_value"] == pytest.approx(hundred_year(HEIGHTS), abs=0.005)


@given(st.lists(st.floats(0, 360), min_size=30, max_size=30), st.integers(1, 12))
@settings(max_examples=10)
def test_maxima_count_alike_on_any_days_of_any_kind_of_year(days, month):
    hours = [24 * (365.25 * n + 2 + day) for n, day in enumerate(days)]
    job = {"kind": "extremes", "method": "yearly_maxima", "start": f"1990-{month:02}-01"}
    assert [peak["value"] for peak in compute(job | {"hours": hours, "values": HEIGHTS})["peaks"]] == HEIGHTS


def test_a_wind_of_99_knots_is_a_wind_and_each_dropped_row_is_named(fit):
    text = table("Year,Wind speed (kt)", "{},{}".format, [*KNOTS, "", 999, -99]) + "\n1990,1"
    result, said = fit(text, quantity="wind")
    assert result["fit"]["design_value"] == pytest.approx(hundred_year(KNOTS) * 1852 / 3600, abs=0.01)
    for words in ("rows 32–34", "row 35", "99 kt"):
        assert words in said and words in " ".join(result["warnings"])


@pytest.mark.parametrize(
    "pack", [str.encode, lambda text: zipped({"a.txt.gz": gzip.compress(text.encode())})]
)
def test_ndbcs_years_joined_with_comments_and_two_digits(pack):
    record = read_record([upload(pack(NDBC))], "significant_wave")
    times = np.datetime64(record.fields["start"][:16]) + np.timedelta64(1, "m") * (
        60 * np.array(record.fields["hours"])
    )
    assert list(map(str, times)) == [
        "1999-12-31T23:00",
        "2001-01-01T00:00",
        "2007-01-01T00:30",
        "2007-01-01T01:30",
    ]
    assert (record.fields["values"], record.left_out[0]["rows"]) == ([0.65, 0.46, 1.93, 2.0], "row 4")


@pytest.mark.parametrize(
    "text", [NDBC, "Year,Wind speed (m/s at 4 m)\n1990,2.2\n1991,5.6"], ids=["ndbc", "stated"]
)
def test_a_buoys_wind_needs_its_height(fit, text):
    result, said = fit(text, quantity="wind")
    assert result is None and "anemometer" in said
    assert "multiplied by 1.106" in " ".join(fit(text, quantity="wind", wind_height_m=4)[0]["warnings"])


def test_a_wind_is_brought_to_ten_metres():
    job = {"kind": "extremes", "quantity": "wind", "method": "yearly_maxima", "distribution": "gumbel"}
    job |= {"start": "1990-06-01", "hours": [8766.0 * n for n in range(30)], "values": HEIGHTS}
    found = compute(job | {"wind_height_m": 5})["fit"]["design_value"]
    assert found == pytest.approx(hundred_year(HEIGHTS) * 2**0.11, abs=0.005)


def test_era5s_wind_is_the_sum_of_its_components_at_one_place():
    text = "valid_time,u10,v10,latitude\n2020-01-01 00:00,3,-4,28\n2020-01-01 01:00,-5,12,28\n"
    assert read_record([upload(text)], "wind").fields["values"] == [5, 13]
    with pytest.raises(Refusal, match="row 4: Gives another place"):
        read_record([upload(text + "2020-01-01 00:00,9,9,28.25")], "wind")


def test_a_date_beside_a_time_and_99_cm():
    fields = read_record(
        [upload("Date,Time,Hs (cm)\n2020-01-01,06:30,99\n2020-01-02,0:00,120")], "significant_wave"
    ).fields
    assert (fields["hours"], fields["values"]) == ([0, 17.5], [0.99, 1.2])


@pytest.mark.parametrize("years", [(1995, 2000), pytest.param(range(1995, 2006), marks=pytest.mark.thorough)])
def test_ndbcs_files_as_it_serves_them(years):
    files = [real_file(f"metocean/ndbc-42040/42040h{year}.txt.gz").read_bytes() for year in years]
    by_hour = {}
    for file in files:
        headings, *rows = map(str.split, gzip.decompress(file).decode().splitlines())
        # The file of 1998 gives 46 hours twice.
        for row in rows:
            if (hs := float(row[headings.index("WVHT")])) != 99:
                hour = tuple(map(int, row[:4]))
                by_hour[hour] = max(hs, by_hour.get(hour, 0))
    expected = [by_hour[hour] for hour in sorted(by_hour)]
    assert read_record(list(map(upload, files)), "significant_wave").fields["values"] == expected
    assert read_record([upload(b"".join(files))], "significant_wave").fields["values"] == expected


@settings(max_examples=60)
@given(st.sampled_from([NDBC, MAXIMA["era5"][:150], MAXIMA["cdip"][:150]]), EDITS)
def test_a_damaged_record_is_read_or_refused(text, edits):
    with suppress(Refusal):
        assert (
            0
            <= max(read_record([upload(damaged(text.encode(), edits))], "significant_wave").fields["values"])
            <= 25
        )


def test_a_hazard_table_in_percent(site, web, api, operator):
    text = "Annual exceedance probability (%),Wave height (m)\n10,15\n1,21\n0.1,26\n"
    saved = api(operator).post(f"/api/v1/sites/{site.pk}/waves/", {"file": upload(text)}, format="multipart")
    assert saved.json()["hundred_year"]["wave"] == pytest.approx(21, abs=0.01)
    web(operator).post(f"/sites/{site.pk}/waves/", {"file": upload(text.replace("21", "22")), "version": 2})
    assert Site.objects.get().conditions.values_at(None, 100)["wave"] == pytest.approx(22, abs=0.01)


@pytest.mark.parametrize(
    "heading", ["Return period (months)", "Exceedance probability (in 50 years)", "Rate (x 1e-3)"]
)
def test_a_hazard_that_is_not_by_the_year_is_refused(heading):
    with pytest.raises(Refusal, match=r"in years|in full"):
        read_waves(upload(f"{heading},Wave height (m)\n0.5,15\n0.1,21\n"))
