"""Pushovers with several load cases or steps under gravity, and unity checks in percent."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fleet.jobs.models import Job
from reliability.analyses import compute

STRONG, WEAK = [(0, 0), (0.2, 2.0), (0.4, 3.5), (0.6, 2.5)], [(0, 0), (0.2, 0.7), (0.4, 0.9), (0.6, 0.6)]
GRAVITY = [(0.001, 0.5), (0.002, 1.0)]


def rows(case, steps, scale=1):
    return "".join(f"{case},{sway},{factor * scale}\n" for sway, factor in steps)


TWO_CASES = (
    "Load case,Displacement (m),Base shear (kN)\n"
    + rows("End-on", STRONG, 1e4)
    + rows("Broadside", WEAK, 1e4)
)
FILES = {
    "two cases": ("pushover", TWO_CASES, 0.9),
    "gravity": (
        "pushover",
        "Load comb,Global displacement (m),Load level\n" + rows(1, GRAVITY) + rows(2, WEAK[1:]),
        0.9,
    ),
    "sap2000": (
        "pushover",
        "TABLE:  Pushover Capacity Curve\nLoadCase,Displacement,BaseForce\nText,m,KN\n"
        + rows("PUSH", STRONG, 1e4),
        3.5,
    ),
    "percent": ("unity-checks", "Member,Utilization (%)\nA1-B1,62\nA2-B2,80\n", 1.25),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("door", ["page", "rest"])
def test_each_file_by_each_door(web, api, operator, failing, run_jobs, door, name):
    page, text, rsr = FILES[name]
    sent = {"file": SimpleUploadedFile("results.csv", text.encode()), "reference_load_kn": "10000", "fv": "1"}
    sent |= {"r4": "1", "safety_factor": "1"} if page == "unity-checks" else {}
    if door == "page":
        web(operator).post(f"/platforms/{failing.pk}/{page}/", sent | {"unit": "kN"})
    else:
        api(operator).post(f"/api/v1/platforms/{failing.pk}/{page}/", sent, format="multipart")
    run_jobs()
    job = Job.objects.get()
    assert job.result["rsr"] == pytest.approx(rsr)
    if name == "two cases":
        shown = web(operator).get(job.get_absolute_url(), follow=True).text
        assert all(words in shown for words in ("Each load case", "End-on", "3.50", "Broadside"))


def run(*cases):
    curve = [
        {"case": name, "displacement_m": sway, "load_factor": factor}
        for name, steps in cases
        for sway, factor in steps
    ]
    return compute({"kind": "pushover", "reference_load_kn": 1e4, "curve": curve})


@pytest.mark.parametrize(
    ("cases", "rsrs"),
    [
        ([(None, STRONG + WEAK)], [0.9, 3.5]),
        ([(None, STRONG[1:] + WEAK[1:])], [0.9, 3.5]),
        ([(None, STRONG + [(-sway, -factor) for sway, factor in WEAK[1:]])], [0.9, 3.5]),
        ([("A", STRONG[:2]), ("B", WEAK[:2]), ("A", STRONG[2:]), ("B", WEAK[2:])], [0.9, 3.5]),
        ([("A", STRONG[:1]), (None, STRONG[1:]), ("B", WEAK[:1]), (None, WEAK[1:])], [0.9, 3.5]),
        ([("1", GRAVITY), ("2", STRONG), ("3", WEAK)], [0.9, 3.5]),
        # A stiff, brittle direction moves little, but is no gravity.
        ([("A", STRONG), ("B", [(sway / 50, factor) for sway, factor in WEAK])], [0.9, 3.5]),
        ([(None, [*GRAVITY, (0.1, 0.3), *WEAK[1:]])], [0.9]),
        ([("Dead load", [(0.1, 0.5), (0.2, 1.1)]), ("Wave", STRONG)], [3.5]),
        # Unloading starts no case.
        ([(None, [*STRONG, (0.2, 0.5), (0.15, 0)])], [3.5]),
    ],
)
def test_the_weakest_lateral_case_gives_the_rsr(cases, rsrs):
    result = run(*cases)
    assert [case["rsr"] for case in result["cases"] or [result]] == pytest.approx(rsrs)
    assert result["rsr"] == pytest.approx(rsrs[0])
