import pytest

ROOT = "/api/v1/policies/gulf-of-mexico/"


def test_a_program_drafts_compares_and_adopts(api, regulator, viewer, platform, run_jobs):
    program, before = api(regulator), platform.standing.verdict
    version = program.get(ROOT).json()
    lenient = [{"cf": cf, "marginal": 0.01, "acceptable": 0.02} for cf in (0, 5)]
    change = {"guidelines": version["document"]["guidelines"] | {"placed": lenient}}
    saving = {"revision": version["revision"], "document": change}
    assert program.put(f"{ROOT}draft/", saving).json()["document"]["version"] == 2
    assert program.put(f"{ROOT}draft/", saving).status_code == 409

    summary = program.get(f"{ROOT}compare/").json()
    assert summary["moves"] == [{"before": before, "after": "acceptable", "platforms": 1}]
    assert [(row["name"], row["better"]) for row in summary["operators"]] == [("Owner Oil", 1)]
    (row,) = program.get(f"{ROOT}compare/platforms/").json()["results"]
    assert (row["key"], row["after"], row["required_rsr"]) == ("100-1", "acceptable", pytest.approx(0.03))

    job = program.post(f"{ROOT}adopt/", {"revision": summary["revision"], "note": "Lenient"})
    assert job.status_code == 202
    run_jobs()
    assert program.get(f"/api/v1/jobs/{job.json()['id']}/").json()["result"]["changed"] == 1
    reader = api(viewer)
    assert [v["note"] for v in reader.get(f"{ROOT}versions/").json()["results"]] == ["Lenient", "As shipped"]
    assert reader.get(f"{ROOT}versions/1/").json() == version
    assert reader.get("/api/v1/policies/").json()["results"][0]["number"] == 2


@pytest.mark.parametrize(
    ("document", "field"),
    [
        ({"name": "other"}, "document.name"),
        ({"hazard": "earthquake"}, "document.hazard"),
        ({"titel": "Gulf"}, "document.titel"),
        ({"questions": {"life": [[]]}}, "document.questions.life.0"),
        ({"code_rsr": {"name": "Code", "rsr": -1}}, "document.code_rsr.rsr"),
    ],
)
def test_a_bad_draft_is_refused_by_field(api, regulator, document, field):
    program = api(regulator)
    answer = program.put(
        f"{ROOT}draft/", {"revision": program.get(ROOT).json()["revision"], "document": document}
    )
    assert (answer.status_code, field in answer.json()) == (400, True)
    assert program.get(f"{ROOT}draft/").status_code == 404


def test_drafts_are_for_regulators(api, operator, regulator, draft):
    draft()
    program = api(operator)
    assert program.get(f"{ROOT}versions/").json()["count"] == 1
    assert program.get(f"{ROOT}versions/2/").status_code == 404
    reads = [program.get(ROOT + path) for path in ("draft/", "compare/", "compare/platforms/")]
    writes = [program.put(f"{ROOT}draft/"), program.delete(f"{ROOT}draft/"), program.post(f"{ROOT}adopt/")]
    assert {answer.status_code for answer in reads + writes} == {403}
    revision = api(regulator).get(f"{ROOT}draft/").json()["revision"]
    assert api(regulator).delete(f"{ROOT}draft/?revision={revision}").status_code == 204
