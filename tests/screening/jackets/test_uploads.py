import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fleet.jobs.models import Job
from screening.assessments.models import Assessment, Standing
from screening.assessments.reviews.workflow import Move, make_move

# Bea's (1993) Platform A: a reference load of 10.3 MN and an Fv of 1.2.
PLATFORM_A = {"reference_load_kn": "10.3", "unit": "MN", "fv": "1.2", "r4": "1.4", "safety_factor": "1.25"}
CHECKS = "Member,Max UC,Primary\n101-202,1.2875,yes\n102-203,0.9,\nBoat\tlanding,1.9,no\n"


@pytest.fixture
def upload(web, operator, failing, run_jobs):
    def send(page, text, **fields):
        file = SimpleUploadedFile("results.csv", text.encode())
        answer = web(operator).post(f"/platforms/{failing.pk}/{page}/", PLATFORM_A | {"file": file} | fields)
        run_jobs()
        for draft in Assessment.objects.filter(review="draft"):
            make_move(draft, operator, Move.APPLY)
        return answer

    return send


def standing():
    found = Standing.objects.get()
    return found.level, round(found.rsr, 2)


def test_unity_checks_give_platform_a_its_level_3_rsr(upload):
    upload("unity-checks", CHECKS)
    assert standing() == (3, 1.63)


@pytest.mark.parametrize(
    "curve",
    [
        "Displacement (m),Base shear (kN)\n0,0\n0.1,9000\n0.3,12500\n0.6,9000\n",
        "Disp (mm);Load (MN)\n0;0\n100;9\n300;12,5\n600;9\n",
        "Displacement (in),Base shear (kips)\n0,0\n4,2023\n12,2810\n24,2023\n",
        "Step,Load level,Global displacement (m)\n1,0,0\n2,0.87,-0.1\n3,1.2136,-0.3\n4,0.87,-0.6\n",
    ],
)
def test_a_pushover_gives_platform_a_its_level_4_rsr(upload, curve):
    upload("pushover", curve)
    assert standing() == (4, 1.46)


def test_a_missing_unit_is_asked_for_and_never_guessed(upload):
    curve = "Displacement (m),Base shear\n0,0\n0.1,9\n0.3,12.5\n0.6,9\n"
    assert 'name="~option:unit:load_kn"' in upload("pushover", curve).text
    assert not Job.objects.exists()
    upload("pushover", curve, **{"~option:unit:load_kn": "MN"})
    assert standing() == (4, 1.46)


@pytest.mark.parametrize(
    ("page", "text", "fields", "field", "words"),
    [
        ("unity-checks", "Member,UC\nA,0.5\nB,high\n", {}, "file", "row 3, UC"),
        ("unity-checks", "Member,UC\nA,0.5\nB,\n", {}, "file", "row 3"),
        ("unity-checks", "Member,Stress\nA,0.5\n", {}, "file", "Unity check"),
        ("unity-checks", "Member,UC,Primary\nA,0.5,no\n", {}, "file", "needs a primary member"),
        ("unity-checks", CHECKS, {"r4": "3"}, "r4", "2"),
        ("pushover", "Displacement (m),Stress\n0,0\n1,1\n2,1\n", {}, "file", "Base shear"),
        ("pushover", "Displacement (m),Load (kN)\n0,0\n\n1,\n2,1\n", {}, "file", "row 4"),
        ("pushover", "Displacement (m),Load (kN)\n0,0\n1,5\n", {}, "file", "at least 3 rows"),
    ],
)
def test_a_bad_table_names_its_fault_and_starts_nothing(upload, page, text, fields, field, words):
    assert words in " ".join(upload(page, text, **fields).context["form"].errors[field])
    assert not Job.objects.exists()
