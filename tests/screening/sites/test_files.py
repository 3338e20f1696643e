import math

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fleet.jobs.models import Job
from reliability.schema import Refusal
from screening.sites.models import Site
from screening.sites.platform_site import place
from screening.sites.records import read_record
from screening.sites.wave_tables import read_waves
from tests.real_files import real_file

MAXIMA = "Year,Wind speed (kt)\n" + "".join(
    f"{1960 + (7 * n) % 50},{40 - 8 * math.log(-math.log((n + 0.5) / 50)):.2f}\n" for n in range(50)
)


def upload(text, name="table.csv"):
    return SimpleUploadedFile(name, text.encode())


def real(name):
    return SimpleUploadedFile(name, real_file(f"metocean/{name}").read_bytes())


@pytest.mark.thorough
def test_the_buoys_two_files_are_one_record():
    files = [real(f"buoy-42001-{years}.txt") for years in ("2006-2018", "1996-2005")]
    fields = read_record(files, "significant_wave").fields
    assert (len(fields["hours"]), fields["start"][:13]) == (175_320, "1996-02-08T11")
    assert max(fields["values"]) == pytest.approx(11.246, abs=1e-3)


@pytest.mark.parametrize(("quantity", "column"), [("significant_wave", 8), ("wind", 6)])
def test_ndbcs_format_is_read_without_its_missing_codes(quantity, column):
    name = "ndbc-46097-2019-08.txt"
    rows = np.loadtxt(real_file(f"metocean/{name}"))
    rows = rows[rows[:, column] < 99]
    hours = 24 * rows[:, 2] + rows[:, 3] + rows[:, 4] / 60
    fields = read_record([real(name)], quantity).fields
    assert fields["values"] == pytest.approx(rows[:, column])
    assert fields["hours"] == pytest.approx(hours - hours[0], abs=1e-4)


def test_a_fit_goes_from_a_file_to_a_site(web, operator, outsider, run_jobs):
    client = web(operator)
    asked = {"files": upload(MAXIMA), "quantity": "wind", "method": "yearly_maxima"}
    page = client.post("/sites/fit/", asked).url
    run_jobs()
    assert "confidence band" in client.get(page).text
    adopt = f"/analyses/{Job.objects.get().pk}/site/"
    assert web(outsider).get(adopt).status_code == 404
    again = f"/sites/fit/?from={Job.objects.get().pk}"
    assert "choose the files again" in client.post(again, {"quantity": "wave"}).text
    assert client.post(again, {"return_period_years": "50"}).status_code == 302
    client.post(adopt, {"name": "Bank", "use": "lognormal"})
    gumbel = (40 - 8 * math.log(-math.log(0.99))) * 1852 / 3600
    assert Site.objects.get().conditions.values_at(None, 100) == {"wind": pytest.approx(gumbel, rel=0.02)}


def test_the_api_fits_and_a_short_record_gives_a_site_nothing(site, api, operator, run_jobs):
    client, file = api(operator), upload("Time,Hs (m)\n2020-01-01 00:00,1\n2020-01-01 01:00,2\n")
    sent = client.post("/api/v1/sites/fit/", {"files": [file]}, format="multipart").json()
    run_jobs()
    adopted = client.post(f"/api/v1/sites/{site.pk}/adopt/", {"analysis": sent["id"], "use": "curve"})
    assert adopted.status_code == 400 and Site.objects.get().version == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time,Hs\n2020-01-01 00:00,1\n2020-01-01 01:00,2\n", "unit"),
        ("Time,Hs (m)\n2020-01-01 00:00,1\n2020-01-01 01:00,high\n", "row 3"),
        ("Time,Depth\n2020-01-01 00:00,1\n", "no column is headed"),
    ],
)
def test_a_bad_record_names_its_file_and_fault(text, words):
    with pytest.raises(Refusal, match=f"(?i)table.csv.*{words}"):
        read_record([upload(text)], "significant_wave")


def test_a_hazard_table_replaces_the_waves(site, api, operator):
    file = upload("Wave height (ft);Annual exceedance probability\n50;0,1\n70;0,01\n85;0,001\n")
    saved = api(operator).post(f"/api/v1/sites/{site.pk}/waves/", {"file": file}, format="multipart").json()
    assert saved["hundred_year"]["wave"] == pytest.approx(70 * 0.3048, rel=1e-4)
    assert (saved["conditions"]["wave"], saved["sources"]) == (None, {"wave_hazard": "From table.csv."})


def test_a_grid_and_a_list_give_the_same_sea_states(site, platform, web, operator):
    grid = "Hs (m) / Tz (s),4-6,6-8,Total\n0-2,700,200,900\n2-4,,100,100\nTotal,700,300,1000\n"
    listed = "Hs (m),Tz (s),Count\n1,5,700\n1,7,200\n3,7,100\n"
    assert read_waves(upload(grid)) == read_waves(upload(listed))
    page = web(operator).post(f"/sites/{site.pk}/waves/", {"file": upload(grid), "version": 1}, follow=True)
    assert "no sea worse than its worst cell" in page.text
    place(platform, site)
    assert "From table.csv." in web(operator).get(f"/platforms/{platform.pk}/site/").text


@pytest.mark.parametrize(
    "grid",
    [
        "Hs (m) / Tz (s);4,5;5,5\n0,5;1.200;3\n",
        'Buoy 7, all year, by the hour\nHs (m) / Tz (s),4.5,5.5\n0.5,"1,200",3\n',
        "Hs (m) / Tz (s),4-5 s,5.5E+00\n5.0E-01,1200,3\n",
    ],
)
def test_a_grid_is_read_however_its_numbers_are_written(grid):
    states = [(each.hs_m, each.tz_s, each.occurrences) for each in read_waves(upload(grid)).scatter]
    assert states == [(0.5, 4.5, 1200), (0.5, 5.5, 3)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Hs (m) / Tz (s);5;7\n1;1.200;3\n", "1200 or 1.200"),
        ("Hs (m),Return period\n8,10\n11,100\n", "single waves, not Hs"),
        ("Wave height (m),Return period\n18,10\n15,100\n", "rarer"),
        ("Hs / Tz,5,7\n1,3,4\n", "unit of Hs"),
        ("Hs (m) / Tz,5,7\n1,3,many\n", "row 2"),
    ],
)
def test_a_bad_table_of_waves_is_refused(text, words):
    with pytest.raises(Refusal, match=words):
        read_waves(upload(text))
