"""What every page and report that shows a standing must say first: destruction, and open damage."""

from fleet.inspections.models import Finding
from fleet.platforms.models import Platform
from screening.assessments import explanations
from screening.assessments.models import Loss, Standing
from toolkit.web.tags import day

AFTER_A_LOSS = "Make it safe and remove it. It stays in view until its removal is recorded."


def open_damage(platform: Platform) -> list[Finding]:
    """A platform's open, significant findings, the newest first."""
    return list(platform.findings.open().significant().select_related("inspection").order_by("-id"))


def loss_sentence(loss: Loss) -> str:
    """When and how a platform was destroyed."""
    return f"{loss.cause} ({day(loss.on)})."


def next_step(standing: Standing) -> str:
    """What to do next about a platform that is not destroyed. Damage comes before any analysis."""
    step = explanations.next_step(standing.assessment.result, bool(standing.outdated_by))
    if not standing.open_damage:
        return step
    if standing.verdict == "acceptable" and not (standing.outdated_by or standing.provisional):
        return "Repair the significant damage, and watch it until then. The verdict does not close it."
    return f"Repair the significant damage. {step}"
