"""The template tags that count the operators' changes and sales that await a regulator."""

from django import template

from fleet.accounts.models import User
from fleet.platforms.models import Transfer
from screening.assessments.reviews.operator_changes import unseen_count

register = template.Library()
register.simple_tag(unseen_count, name="unseen_changes")


@register.simple_tag
def waiting_sales(user: User) -> int:
    return Transfer.objects.visible_to(user).waiting().count()
