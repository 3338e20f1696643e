from django import template

from screening.decisions.wording import money

register = template.Library()
register.filter(money)
