"""A regulator and an operator go through every door in random order. Only evidence moves the standing."""

from datetime import timedelta
from itertools import count

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from fleet.inspections.models import Finding
from fleet.platforms.models import Platform
from screening.assessments.models import Assessment, Standing
from screening.assessments.provisional import ProvisionalScreen
from screening.assessments.standing import refresh_standings
from tests.screening.assessments.doors import COLLAPSE, DENT, NEUTRAL, RATINGS, SEVERED_LEG, typed

GRAVITY = ["acceptable", "marginal", "unacceptable"]
people = st.sampled_from(["operator", "operator", "regulator"])
rsrs = st.sampled_from([0.5, 1.2, 1.6, 2.0, 3.0, 1000])
scores = st.builds(
    lambda r2, r4, r5: NEUTRAL | {"r2": r2, "r4": r4, "r5": r5},
    *map(st.sampled_from, ([0.5, 0.9, 1], [1, 1.5, 2], [1, 1.4])),
)
findings = st.sampled_from(
    [DENT | {"severity": "minor"}, DENT, DENT, SEVERED_LEG, SEVERED_LEG, SEVERED_LEG, COLLAPSE]
)
entries = st.fixed_dictionaries(
    {"level": st.integers(1, 4), "rsr": rsrs},
    optional={
        "hazard": st.sampled_from(["storm", "earthquake"]),
        "consequences": st.just(RATINGS | {"life": "high"}),
        "review": st.sampled_from(["draft", "submitted"]),
    },
)


def figures():
    shown = (
        "destroyed",
        "verdict",
        "shortfall",
        "rsr",
        "cf",
        "level",
        "provisional",
        "outdated_by",
        "open_damage",
    )
    return Standing.objects.values(*shown).get()


def gravity(standing):
    """Sorts the worse standing higher. The destroyed are all alike."""
    if standing["destroyed"]:
        return 3, 0
    return GRAVITY.index(standing["verdict"]), round(standing["shortfall"], 9)


def assert_no_better(before):
    after = figures()
    assert gravity(after) >= gravity(before), (before, after)
    if gravity(after) == gravity(before):
        assert after["outdated_by"] or not before["outdated_by"], (before, after)


class Doors(RuleBasedStateMachine):
    def __init__(self, people, storm, run_jobs):
        super().__init__()
        self.people, self.storm, self.run_jobs = people, storm, run_jobs
        self.regulator, self.serial, self.forms = people["regulator"], count(), []
        self.pk, self.savepoint = self.regulator.pk, transaction.savepoint()

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def work(self):
        return Assessment.objects.filter(provisional=False)

    def assess(self, act, then):
        """Do something that records an assessment, and then repeat it, withdraw it or leave it."""
        before, known = figures(), set(self.work())
        act()
        made = set(self.work()) - known
        if all(each.review != "accepted" for each in made):
            assert_no_better(before)
        if then == "repeat":
            once = figures()
            act()
            assert figures() | {"outdated_by": ""} == once | {"outdated_by": ""}
            assert_no_better(once)
        elif then == "withdraw":
            for assessment in made:
                self.regulator.move({"id": assessment.pk}, "withdraw")
            assert figures() == before

    def news(self):
        """Mark the open forms as stale: someone has recorded what they do not show."""
        self.forms = [(form, True) for form, _ in self.forms]

    afterwards = st.sampled_from(["leave", "leave", "repeat", "withdraw"])

    @rule(who=people, entry=entries, then=afterwards)
    def enter_over_rest(self, who, entry, then):
        self.assess(lambda: self.people[who].enter(**entry), then)

    @rule(who=people, given=scores, reasoned=st.booleans(), then=afterwards)
    def score_over_rest(self, who, given, reasoned, then):
        self.assess(lambda: self.people[who].score(given, reasons={"r2": "Seen" * reasoned}), then)

    @rule(who=people, level=st.integers(2, 4), rsr=rsrs, then=afterwards)
    def enter_on_the_page(self, who, level, rsr, then):
        self.assess(lambda: self.people[who].form("rsr/").send(level=level, rsr=rsr, note="A report"), then)

    @rule(who=people, rsr=rsrs, then=afterwards)
    def upload_a_pushover(self, who, rsr, then):
        def act():
            person = self.people[who]
            person.upload(peak=10 * rsr, reference=10, unit="MN")
            self.run_jobs()
            if (draft := person.newest)["review"] == "draft":
                person.move(draft, "apply")

        self.assess(act, then)

    @rule(who=people, capacity=st.sampled_from([400, 900]), then=afterwards)
    def run_a_job(self, who, capacity, then):
        hazard = {"law": "lognormal", "mean_m": 10, "sd_m": 2.5}
        model = {"jacket": {"capacity_kn": capacity}, "shear": {"c1": 1, "c3": 2}, "hazard": hazard}

        def act():
            self.people[who].post(f"platforms/{self.pk}/level4", 202, inputs={"platform": model})
            self.run_jobs()

        self.assess(act, then)

    @rule()
    def open_level_1(self):
        self.forms.append((self.people["operator"].form(), False))

    @precondition(lambda self: self.forms)
    @rule(given=scores, overtaken_by=st.none() | entries)
    def save_level_1(self, given, overtaken_by):
        if overtaken_by and self.regulator.enter(**overtaken_by)["review"] != "draft":
            self.news()
        (form, is_stale), before = self.forms.pop(0), figures()
        form.send(**typed(given), reason_r2="Seen")
        if is_stale and (overtaken_by or Finding.objects.valid().significant().exists()):
            assert_no_better(before)

    @precondition(lambda self: self.work().exists())
    @rule(who=people, which=st.integers(0, 3), choice=st.integers(0, 3))
    def review(self, who, which, choice):
        person, work = self.people[who], list(self.work())
        assessment, before = work[which % len(work)], figures()
        if moves := person.read(f"assessments/{assessment.pk}/review")["moves"]:
            move = moves[choice % len(moves)]
            if person.move({"id": assessment.pk}, move)["status"] == "submitted":
                assert_no_better(before)

    @rule(who=people, finding=findings, by_import=st.booleans(), withdrawn=st.booleans())
    def find_damage(self, who, finding, by_import, withdrawn):
        person, before, reference = self.people[who], figures(), f"R{next(self.serial)}"
        day = timezone.localdate() - timedelta(9)
        if by_import:
            row = [
                "100-1",
                str(day),
                "2",
                reference,
                *(finding[name] for name in ("kind", "part", "severity")),
            ]
            table = f"key,inspected on,level,reference,damage,part,severity\n{','.join(row)}\n"
            sent = person.api.post(
                "/api/v1/imports/", {"file": SimpleUploadedFile("a.csv", table.encode())}, "multipart"
            )
            assert sent.status_code < 300, sent.content
        else:
            person.find(finding, on=day, reference=reference)
        found = Finding.objects.get(inspection__reference=reference)
        assert_no_better(before)
        if withdrawn:
            person.post(f"inspections/{found.inspection_id}/withdraw", 200, reason="A mistake")
            assert figures() == before
        elif found.is_significant:
            self.news()

    @precondition(lambda self: Finding.objects.open().exists())
    @rule(who=people, days_ago=st.sampled_from([0, 5]))
    def repair(self, who, days_ago):
        before, day = figures(), timezone.localdate() - timedelta(days_ago)
        repair = {"kind": "repair", "description": "Clamp", "findings": [Finding.objects.open().first().pk]}
        self.people[who].post("events", platform=self.pk, happened_on=day, **repair)
        assert figures()["outdated_by"] or not before["outdated_by"]

    @rule(who=people, withdrawn=st.booleans())
    def raise_a_trigger(self, who, withdrawn):
        person, before = self.people[who], figures()
        trigger = {
            "kind": "trigger",
            "trigger": "load",
            "description": "A rig",
            "happened_on": timezone.localdate(),
        }
        event = person.post("events", platform=self.pk, **trigger)
        assert_no_better(before)
        if withdrawn:
            person.post(f"events/{event['id']}/withdraw", 200, reason="A mistake")
            assert figures() == before

    @rule()
    def state_a_failure_and_take_it_back(self):
        before = figures()
        stated = self.regulator.post(
            "observations", platform=self.pk, storm=self.storm.pk, outcome="failure_2"
        )
        assert figures()["destroyed"]
        self.regulator.api.delete(f"/api/v1/observations/{stated['id']}/")
        assert figures() == before

    @rule(who=people, fact=st.sampled_from([{"manned": True}, {"deck_height_m": 6}, {"wells": 40}]))
    def learn_a_worse_fact(self, who, fact):
        before = figures()
        self.people[who].edit(**fact)
        assert_no_better(before)
        once = figures()
        self.people[who].edit(**fact)
        assert figures() == once

    @rule(on=st.booleans())
    def turn_the_switch(self, on):
        before = figures()
        assert (
            self.regulator.api.put("/api/v1/reviews/settings/", {"hold_improvements": on}).status_code == 200
        )
        assert figures() == before

    @invariant()
    def the_stored_standing_is_the_one_computed_afresh(self):
        stored = Standing.objects.values().get()
        assert Assessment.objects.get(pk=stored["assessment_id"]).review in ("accepted", "submitted")
        ProvisionalScreen().record(list(Platform.objects.all()))
        refresh_standings([self.pk])
        assert Standing.objects.values().get() == stored

    @invariant()
    def work_that_waits_improves_nothing(self):
        if (waiting := self.work().filter(review="submitted")).exists():
            with_it, savepoint = figures(), transaction.savepoint()
            waiting.update(review="draft")
            refresh_standings([self.pk])
            assert gravity(with_it) >= gravity(figures())
            transaction.savepoint_rollback(savepoint)


@pytest.mark.parametrize("runs", [2, pytest.param(15, marks=pytest.mark.thorough)])
def test_evidence_moves_a_standing_and_nothing_else_does(olga, rita, storm, run_jobs, runs):
    rules = settings(
        max_examples=runs,
        stateful_step_count=30,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    run_state_machine_as_test(
        lambda: Doors({"operator": olga, "regulator": rita}, storm, run_jobs), settings=rules
    )
