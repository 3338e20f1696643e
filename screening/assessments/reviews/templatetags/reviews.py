"""The template tags that show where an assessment stands in review, and what a reviewer must know."""

from typing import Any

from django import template
from django.utils.html import format_html

from fleet.platforms.models import Platform
from screening.assessments.damage import loss_sentence, open_damage
from screening.assessments.models import Assessment, Loss
from screening.assessments.reviews.status import status_of, status_words

register = template.Library()


@register.simple_tag
def review_badge(assessment: Assessment) -> str:
    """A badge of the assessment's review status; nothing for work that has no review to go through."""
    status = status_of(assessment)
    if status in ("automatic", "regulator"):
        return ""
    return format_html('<span class="badge">{}</span>', status_words(assessment, status))


@register.inclusion_tag("assessments/damage.html")
def damage_notice(platform: Platform) -> dict[str, Any]:
    """The notice that a platform is destroyed, or has significant damage open; nothing otherwise."""
    loss = Loss.objects.filter(platform=platform).first()
    return {"platform": platform, "loss": loss and loss_sentence(loss), "damage": open_damage(platform)}
