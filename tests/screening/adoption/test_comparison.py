import random
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reliability.screening.questions import walk
from screening.adoption.comparison import compare
from screening.assessments.models import Standing
from screening.assessments.recording import record_assessment, record_trigger, run_again
from screening.policies.catalogue import policies_in_force

LOW = {"consequences": {"life": "very_low", "spill": "very_low", "economic": "very_low"}}


def test_it_counts_who_changes_and_whose(add_platform, regulator, outsider, level_lines, adopt):
    level_lines(1, 2)
    adopt()
    for rsr, owner in ((0.9, {}), (1.1, {}), (1.9, {"operator": outsider.organization}), (2.5, {})):
        record_assessment(add_platform(f"RSR {rsr}", **owner), regulator, {"rsr": rsr, **LOW})
    add_platform("Elsewhere", region="north-sea")

    comparison = compare(level_lines(1.2, 1.8), regulator)

    assert comparison.totals == {"platforms": 4, "changed": 2, "worse": 1, "better": 1, "misfits": 0}
    moved = [(effect.after.rsr, effect.before, effect.after.verdict) for effect in comparison.effects]
    assert moved == [(1.1, "marginal", "unacceptable"), (1.9, "marginal", "acceptable")]
    whose = [(row["name"], row["worse"], row["better"]) for row in comparison.by_operator()]
    assert whose == [("Owner Oil", 1, 0), ("Rival Gas", 0, 1)]
    assert compare(level_lines(1.2, 1.8), outsider).totals["platforms"] == 1


def random_inputs(rng, policy):
    answers = {}
    for tree in policy.questions.trees().values():
        while question := walk(tree, answers).open:
            answers[question.id] = rng.random() < 0.4
    strength = rng.choice([{"rsr": rng.uniform(0.7, 3.5)}, {"annual_pf": 10 ** rng.uniform(-4, -1.5)}])
    some = {"answers": dict(list(answers.items())[:3]), "assume_missing": True}
    consequences = rng.choice(
        [{"answers": answers}, {"answers": answers, "combination": "tabular"}, some, LOW]
    )
    return some if rng.random() < 0.1 else {"level": rng.randint(1, 4), **strength, **consequences}


def move_the_lines(document):
    document["relation"]["sigma_load"] = 0.3
    document["combination"]["spill"]["weight"] = 12


def change_the_trees(document):
    spill, economic = document["questions"]["spill"], document["questions"]["economic"]
    spill[3]["no"] = "206"
    spill.append({"id": "206", "text": "Does it store diesel?", "yes": "very_high", "no": "very_low"})
    economic[1]["text"] = "Does it serve three functions or more?"


def assume_better(document):
    for rule in document["assumptions"]["factors"]:
        if rule["factor"] == "r5":
            rule["likely"] = rule["high"]
    document["guidelines"]["levels"][0]["factor"] = 1
    document["guidelines"]["marginal"]["intercept"] /= 2


@pytest.mark.thorough
def test_it_foretells_each_adoption_on_a_fleet_with_a_tangled_history(add_platform, regulator, draft, adopt):
    rng, policy = random.Random(4), policies_in_force()["gulf-of-mexico"].policy
    for n in range(36):
        kind = {"type": rng.choice(["fixed", "caisson"]), "manned": rng.choice([True, False, None])}
        platform = add_platform(f"P{n}", installed=date(rng.randint(1955, 2005), 1, 1), **kind)
        for _ in range(n % 4):
            review = rng.choice(["accepted"] * 5 + ["submitted", "draft", "returned"])
            hazard = "earthquake" if rng.random() < 0.1 else "storm"
            record_assessment(platform, regulator, random_inputs(rng, policy), review=review, hazard=hazard)
            if rng.random() < 0.15:
                record_trigger(platform, "A boat struck it", regulator)

    for change in (move_the_lines, change_the_trees, assume_better):
        before = dict(Standing.objects.values_list("pk", "verdict"))
        comparison = compare(draft(change), regulator)
        done = adopt()
        after = {standing.pk: standing for standing in Standing.objects.all()}
        assert comparison.effects, change
        assert {id: s.verdict for id, s in after.items()} == before | {
            effect.platform_id: effect.after.verdict for effect in comparison.effects
        }
        for effect in comparison.effects:
            standing = after[effect.platform_id]
            assert (standing.rsr, standing.cf, standing.required_rsr) == pytest.approx(effect.after[1:4])
            assert standing.outdated_by or not effect.after.misfit
            assert run_again(standing.assessment)["same"]
        assert (done["changed"], done["misfits"]) == (
            comparison.totals["changed"],
            comparison.totals["misfits"],
        )


def test_its_queries_do_not_grow_with_the_fleet(add_platform, regulator, level_lines, web):
    level_lines(5, 6)
    page, counts = web(regulator), []
    for size in (1, 4):
        for n in range(size):
            platform = add_platform(f"P{size}-{n}")
            for rsr in (3, 4):
                record_assessment(platform, regulator, {"rsr": rsr, **LOW})
        with CaptureQueriesContext(connection) as queries:
            assert page.get("/policies/gulf-of-mexico/compare/").context["totals"]["changed"] >= size
        counts.append(len(queries))
    assert counts[0] == counts[1]
