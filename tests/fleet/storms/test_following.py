from fleet.storms.following import count_open, follow
from fleet.storms.models import Observation, Survey
from tests.fixtures.storms import PASSED


def test_the_count_of_open_surveys_agrees_with_following_each(storm, add_platform, survey_after):
    names = ("untouched", "before", "too shallow", "partial", "survived", "done", "collapsed", "stated lost")
    at = {name: add_platform(name) for name in names}
    for platform in at.values():
        Survey.objects.create(storm=storm, platform=platform, level=2, rank=1, passed_on=PASSED)
    survey_after(at["before"], 2, -1)
    survey_after(at["too shallow"], 1, 3)
    survey_after(at["partial"], 3, 3, partial=True)
    survey_after(at["done"], 3, 0)
    survey_after(at["collapsed"], 1, 3, ("missing", "structure", "significant"))
    Observation.objects.create(storm=storm, platform=at["survived"], outcome="survival")
    Observation.objects.create(storm=storm, platform=at["stated lost"], outcome="failure_1")

    surveys = Survey.objects.all()
    assert {each.survey.platform.name for each in follow(surveys) if each.is_open} == set(names[:5])
    assert count_open(surveys) == {storm.pk: 5}
