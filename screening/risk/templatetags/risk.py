"""Filters that put a risk in words."""

from django import template

from screening.risk import wording

register = template.Library()
register.filter(wording.one_in)
register.filter(wording.dollars)
register.filter("risk_reason", wording.reason_of)
