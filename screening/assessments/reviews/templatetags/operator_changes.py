"""The template tag that counts the operators' changes that no regulator has seen."""

from django import template

from screening.assessments.reviews.operator_changes import unseen_count

register = template.Library()
register.simple_tag(unseen_count, name="unseen_changes")
