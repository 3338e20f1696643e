from django import template

from screening.jackets.ladder import ladder_of
from screening.jackets.wording import in_readers_lengths

register = template.Library()
register.simple_tag(ladder_of)
register.filter(in_readers_lengths)
