from fleet.jobs.registry import register
from screening.analyses.jobs import ANALYSIS
from screening.analyses.level4.fleet import FLEET_PART, FLEET_RUN

register(ANALYSIS)
register(FLEET_RUN)
register(FLEET_PART)
