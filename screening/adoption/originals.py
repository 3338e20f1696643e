"""What people gave, before any adoption fitted it to other question trees."""

from django.db.models import F

from screening.assessments.models import Assessment
from screening.assessments.recording import Inputs


def originals_under(name: str) -> dict[int, tuple[int, Inputs]]:
    """The first version's id and the first inputs of each copy that an adoption changed, by the copy's id.

    Each adoption starts from these, so an answer that one drops comes back with its question.
    """
    by_people = Assessment.objects.filter(policy__name=name).exclude(origin=Assessment.Origin.REGISTER)
    refitted = by_people.exclude(replaces=None).exclude(inputs=F("replaces__inputs"))
    related = by_people.filter(platform__in=refitted.values("platform")).order_by("pk")
    firsts: dict[int, tuple[int, Inputs]] = {}
    for id, replaces, policy, inputs in related.values_list("pk", "replaces", "policy", "inputs"):
        firsts[id] = firsts.get(replaces) or (policy, inputs)
    return firsts
