from fleet.importing.kinds import register
from fleet.importing.platforms.kind import PlatformList

register(PlatformList)
