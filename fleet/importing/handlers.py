from fleet.importing.uploads import IMPORT
from fleet.jobs.registry import register

register(IMPORT)
