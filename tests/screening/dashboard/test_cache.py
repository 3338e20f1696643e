from django.core.cache import caches

from tests.fixtures.inspections import CRACK
from tests.screening.assessments.inputs import PLATFORM_A

SUMMARY = "/api/v1/summary/"


def test_every_kind_of_change_shows_at_once(api, administrator, operator, platform, add_platform, survey):
    office, owner, at = api(administrator), api(operator), f"/api/v1/platforms/{platform.pk}/"
    work, spare = PLATFORM_A | {"platform": platform.pk}, add_platform("Spare", type="spar")

    def review(move):
        office.post(f"/api/v1/assessments/{platform.assessments.first().pk}/review/", {"move": move})

    changes = {
        "add": lambda: add_platform("Beta"),
        "edit one with no score": lambda: office.patch(f"/api/v1/platforms/{spare.pk}/", {"installed": None}),
        "delete it": lambda: office.delete(f"/api/v1/platforms/{spare.pk}/"),
        "rename": lambda: office.patch(f"/api/v1/organizations/{platform.operator_id}/", {"name": "New"}),
        "assess": lambda: owner.post("/api/v1/assessments/", work),
        "promote the author": lambda: office.patch(f"/api/v1/users/{operator.pk}/", {"role": "regulator"}),
        "demote": lambda: office.patch(f"/api/v1/users/{operator.pk}/", {"role": "operator"}),
        "accept": lambda: review("accept"),
        "submit": lambda: owner.post("/api/v1/assessments/", work | {"review": "submitted"}),
        "find damage": lambda: survey(platform, CRACK),
        "retire": lambda: office.delete(at),
        "restore": lambda: office.post(f"{at}restore/"),
    }
    for name, change in changes.items():
        before = office.get(SUMMARY).json()
        change()
        after = office.get(SUMMARY).json()
        caches["figures"].clear()
        assert before != after == office.get(SUMMARY).json(), name


def test_an_answer_is_kept_for_its_own_user_and_query(api, regulator, outsider, platform, monkeypatch):
    office, rival = api(regulator), api(outsider)
    asked = [(office, ""), (rival, ""), (office, "?type=caisson")]
    for _ in range(2):
        assert [client.get(SUMMARY + query).json()["fleet"]["total"] for client, query in asked] == [1, 0, 0]
        monkeypatch.setattr("screening.dashboard.api.Selection", None)
