"""Withdrawal, reports, engineers, and the basis of each score."""

from pathlib import Path

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile

from screening.assessments.models import Report
from tests.screening.assessments.doors import STRONG, OpenForm, pdf, typed


def test_a_withdrawal_asks_first_needs_a_reason_and_reaches_the_regulator(olga, rita):
    olga.enter(4, 2)
    quake = olga.enter(2, 0.4, hazard="earthquake")
    form = OpenForm(olga.web, f"/assessments/{quake['id']}/withdraw/")
    assert "The standing would be acceptable, with an RSR of 2.00" in form.page
    form.send()
    assert olga.standing["verdict"] == "unacceptable"
    form.send(comment="It was another platform’s")
    assert olga.standing["verdict"] == "acceptable"
    assert "It was another platform’s" in rita.web.get("/reviews/?status=withdrawn").text
    rita.move(quake, "accept")
    assert olga.standing["verdict"] == "unacceptable"


def test_an_operator_cannot_withdraw_what_a_regulator_made_or_accepted(olga, rita):
    rita.move(accepted := olga.enter(3, 0.5), "accept")
    for assessment in (accepted, rita.enter(4, 0.5)):
        olga.move(assessment, "withdraw", status=400)
        assert rita.move(assessment, "withdraw")["status"] == "withdrawn"


def test_an_rsr_is_self_declared_until_its_report_is_attached(olga, rita):
    url = f"/api/v1/assessments/{olga.enter(4, 2)['id']}/report/"
    assert rita.read("summary")["self_declared"] == 1 and "self-declared" in rita.page()
    attached = olga.api.post(url, {"report": pdf(), "engineer": "Chief engineer"}, format="multipart").json()
    assert (attached["report"], attached["engineer"], attached["self_declared"]) == (
        "report.pdf",
        "Chief engineer",
        False,
    )
    assert rita.read("summary")["self_declared"] == 0 and rita.api.get(url).getvalue().startswith(b"%PDF")
    assert olga.api.post(url, {"report": pdf("other.pdf")}, format="multipart").status_code == 400


def test_a_refused_assessment_leaves_no_report_behind(olga):
    def files():
        return {path for path in Path(settings.MEDIA_ROOT).rglob("*") if path.is_file()}

    before, form = files(), olga.form()
    assert "needs a reason" in form.send(**typed(STRONG | {"r4": 3}), report=pdf()).text
    assert "not a kind of file" in form.send(**typed(STRONG), report=SimpleUploadedFile("a.pdf", b"MZ")).text
    assert files() == before and not Report.objects.exists() and olga.standing["provisional"]


def test_each_score_says_whether_it_was_evidenced_or_left_as_suggested(olga):
    ratings = {name: value for name, value in typed(STRONG).items() if name.startswith("rat")}
    olga.form().send(
        **ratings, r4=1.5, reason_r4="Drawing 12", r5=1.45, engineer="Chief engineer", report=pdf()
    )
    basis = olga.newest["score_basis"]
    assert (basis["r1"], basis["r4"], basis["r5"]) == ("suggested", "evidenced", "entered")
    page = olga.web.get(f"/assessments/{olga.newest['id']}/").text
    assert all(words in page for words in ("Left as suggested", "Chief engineer", "report.pdf"))


def test_scores_for_a_platform_that_was_retired_meanwhile_are_given_back(olga):
    form = olga.form()
    olga.api.delete(f"/api/v1/platforms/{olga.pk}/")
    answer = form.send(**typed(STRONG), note="An hour’s work")
    assert "Its record is retired" in answer.text and "An hour’s work" in answer.text
