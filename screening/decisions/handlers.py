from fleet.jobs.registry import register
from screening.decisions.planning import PLAN
from screening.decisions.study import STUDY

register(PLAN)
register(STUDY)
