"""The receiver that says which surveys an operator closed by taking a platform out of the fleet."""

from collections import defaultdict
from typing import Any

from django.dispatch import receiver

from fleet.platforms.notices import left_the_fleet
from fleet.storms.models import Survey
from fleet.storms.survey_status import SurveyStatus, follow
from fleet.storms.trail import closing_words
from toolkit.batching import batches


@receiver(left_the_fleet)
def surveys_closed(platform_ids: list[int], **_: Any) -> dict[int, list[str]]:
    """A sentence on each survey that was open until these platforms left, by platform id."""
    closed = defaultdict(list)
    for batch in batches(platform_ids):
        for each in follow(Survey.objects.filter(platform__in=batch).prefetch_related("storm")):
            if each.status == SurveyStatus.GONE:
                closed[each.survey.platform_id].append(closing_words(each.survey))
    return closed
