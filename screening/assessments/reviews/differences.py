"""What a resubmission changed in the work that was returned."""

from typing import Any

from reliability.screening.consequences import CATEGORY_TITLES
from reliability.screening.factors import TITLES
from screening.assessments.models import Assessment
from toolkit.web.tags import MISSING, words


def differences(before: Assessment, after: Assessment) -> list[tuple[str, str, str]]:
    """Each thing that differs, as its name, its earlier value and its new one."""
    was, now = _stated(before), _stated(after)
    rows = ((name, was.get(name) or MISSING, now.get(name) or MISSING) for name in was | now)
    return [row for row in rows if row[1] != row[2]]


def _stated(assessment: Assessment) -> dict[str, Any]:
    result, questions = assessment.result, assessment.policy.policy.questions.by_id()
    answers = assessment.inputs.get("answers") or {}
    scores = dict(result["factors"] or {})
    if "s1_wave" in scores:
        scores["s1"] = scores.pop("s1_wave") * scores.pop("s1_drag")
    return {
        "Level": str(assessment.level),
        "RSR": f"{assessment.rsr:.3f}",
        "Cf": f"{assessment.cf:.2f}",
        **{TITLES[factor]: f"{score:g}" for factor, score in scores.items()},
        **{f"Evidence for {TITLES[factor]}": text for factor, text in (assessment.reasons or {}).items()},
        **{questions[id].text: "Yes" if yes else "No" for id, yes in answers.items() if id in questions},
        **{
            title: words(result["consequences"][name]).capitalize() for name, title in CATEGORY_TITLES.items()
        },
        "Engineer": assessment.engineer,
        "Report": assessment.report and assessment.report.name,
        "Note": assessment.note,
    }
