"""Bea's Platform A, as the API and as the form take it."""

SCORES = {"r1": 1, "r2": 1, "r3": 1, "r4": 1.5, "r5": 1.2, "s1": 1, "s2": 1, "s3": 1, "s4": 1}
RATINGS = {"life": "very_low", "spill": "low", "economic": "high"}
PLATFORM_A = {"factors": SCORES, "consequences": RATINGS}


def as_form(job):
    scores = dict(job["factors"])
    scores |= {"s1_wave": scores.pop("s1"), "s1_drag": 1}
    answers = {f"q{id}": "yes" if answer else "no" for id, answer in job.get("answers", {}).items()}
    ratings = {f"rating_{name}": rating for name, rating in job.get("consequences", {}).items()}
    how = {"rate_by": "questions" if answers else "ratings", "combination": job.get("combination", "utility")}
    return scores | answers | ratings | how
