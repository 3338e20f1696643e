"""Compare a draft with the policy in force on 37,000 platforms, beside reading their inputs.

    python -m benchmarks.policy_comparison

The baseline reads the stored inputs of every assessment that adoption would judge again, and does nothing
with them. The target is 3 times that. One fleet's comparison is then checked against a real adoption.
"""

import os
import random
import sys
import tempfile
import time
from datetime import date
from itertools import cycle

import django

PLATFORMS, TARGET, REPEATS = 37_000, 3.0, 5
POLICY = "gulf-of-mexico"
SHARES_ASSESSED, SHARE_ADOPTED = (1.0, 0.0, 0.1), 0.1
DISTINCT_ASSESSMENTS = 3_700
ASSESSED_TWICE = 0.2


def add_platforms(count, rng):
    from fleet.accounts.models import Organization, console_user
    from fleet.platforms.editing import record_changes
    from fleet.platforms.models import Platform

    operators = [Organization.objects.create(name=f"Operator {n}") for n in range(80)]
    platforms = Platform.objects.bulk_create(
        Platform(
            name=f"P{n}",
            operator=rng.choice(operators),
            region=POLICY,
            type=rng.choice(["fixed", "fixed", "caisson", "well_protector"]),
            installed=date(rng.randint(1950, 2020), 1, 1),
            water_depth_m=round(rng.lognormvariate(3.2, 0.9), 2),
            manned=rng.choice([True, False, False, None]),
        )
        for n in range(count)
    )
    record_changes(platforms, {}, console_user())
    return platforms


def random_answers(policy, rng):
    from reliability.screening.questions import walk

    answers = {}
    for tree in policy.questions.trees().values():
        while question := walk(tree, answers).open:
            answers[question.id] = rng.random() < 0.5
    return answers


def random_work(version, rng):
    """Level 1 scores and answers, and sometimes a later Level 2, each with its outcome."""
    from screening.assessments.models import Outcome
    from screening.assessments.recording import figures_of, judge

    answers = random_answers(version.policy, rng)
    scores = {f"r{n}": round(rng.uniform(1, 1.5), 2) for n in range(1, 6)}
    strengths = [{"factors": scores | {f"s{n}": round(rng.uniform(1, 1.2), 2) for n in range(1, 5)}}]
    if rng.random() < ASSESSED_TWICE:
        strengths.append({"level": 2, "rsr": rng.uniform(0.8, 3)})
    judged = [(inputs, judge(inputs, version)) for inputs in (s | {"answers": answers} for s in strengths)]
    return [(inputs, {"outcome": Outcome.objects.create(result=r), **figures_of(r)}) for inputs, r in judged]


def assess(platforms, rng):
    from screening.assessments.models import Assessment
    from screening.assessments.recording import with_record
    from screening.assessments.standing import refresh_standings
    from screening.policies.catalogue import policies_in_force

    version = policies_in_force()[POLICY]
    pool = [random_work(version, rng) for _ in platforms[:DISTINCT_ASSESSMENTS]]
    Assessment.objects.bulk_create(
        Assessment(
            platform=platform, policy=version, origin="scores", inputs=with_record(platform, inputs), **own
        )
        for platform, work in zip(platforms, cycle(pool))
        for inputs, own in work
    )
    refresh_standings(platform.pk for platform in platforms)


def stricter_draft():
    """A higher line, a heavier weight on spills, and one question reworded."""
    from fleet.accounts.models import console_user
    from screening.policies import drafts

    working = drafts.working_version(POLICY)
    document = drafts.document_of(working)
    document["guidelines"]["marginal"]["intercept"] += 0.15
    document["combination"]["spill"]["weight"] += 2
    document["questions"]["economic"][7]["text"] = "Would it cost over $50 million to replace?"
    return drafts.save_draft(POLICY, document, console_user(), drafts.revision_of(working))


def cpu_seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(share):
    from fleet.accounts.models import console_user
    from screening.assessments.models import Assessment
    from screening.policies.comparison import compare

    rng = random.Random(1)
    assess(rng.sample(add_platforms(PLATFORMS, rng), round(share * PLATFORMS)), rng)
    draft, user = stricter_draft(), console_user()
    inputs = Assessment.objects.values_list("platform", "inputs").order_by()
    runs = [
        (cpu_seconds(lambda: list(inputs.all())), cpu_seconds(lambda: compare(draft, user)))
        for _ in range(REPEATS)
    ]
    reading, comparing = map(min, zip(*runs, strict=True))
    comparison = compare(draft, user)
    print(
        f"{share:.0%} assessed: read {reading:.2f} s, compare {comparing:.2f} s, "
        f"{comparing / reading:.1f} times; "
        f"{comparison.totals['changed']:,} change, {comparison.totals['misfits']:,} no longer fit",
        flush=True,
    )
    return (share != SHARE_ADOPTED or adopts_as_foretold(draft, comparison)) and comparing <= TARGET * reading


def adopts_as_foretold(draft, comparison):
    from reliability.schema import no_progress
    from screening.assessments.models import Standing
    from screening.policies.adoption import Reassessment

    verdicts = Standing.objects.values_list("pk", "verdict")
    foretold = dict(verdicts.all()) | {e.platform_id: e.after.verdict for e in comparison.effects}
    reassessment = Reassessment(draft)
    judging = cpu_seconds(lambda: reassessment.rehearse(no_progress))
    writing = cpu_seconds(lambda: reassessment.adopt(None, "Benchmark"))
    agrees = foretold == dict(verdicts.all())
    print(f"  adoption: {judging:.0f} s judging, {writing:.0f} s writing; as foretold: {agrees}", flush=True)
    return agrees


def main():
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(MUDLINE_HOME=home, DJANGO_SETTINGS_MODULE="mudline.settings")
        django.setup()
        from django.core.management import call_command
        from django.db import transaction

        call_command("migrate", verbosity=0)
        met = []
        for share in SHARES_ASSESSED:
            with transaction.atomic():
                met.append(measure(share))
                transaction.set_rollback(True)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
