"""The shape of a what-if study, as the page, the API and a job hold it."""

from reliability.decisions.measures import Measure
from reliability.decisions.strength import BasisName
from reliability.decisions.whatif import Evaluation
from reliability.schema import Model

METHOD_VERSION = "2"


class Compared(Model):
    alternative: int | None
    """None for a combination that the search found."""
    name: str
    measures: list[Measure]
    evaluation: Evaluation | None
    problem: str = ""


class Study(Model):
    method_version: str = METHOD_VERSION
    assessment: int
    level: int
    basis: BasisName
    now: Evaluation
    alternatives: list[Compared]
    cheapest: dict[str, Compared | None]
    """To reach marginal, and acceptable. None where no combination does."""
    nearest: Compared | None
    """Where no combination makes it acceptable, the one that comes nearest."""
    search_complete: bool
    removal: Evaluation
    warnings: list[str]

    @property
    def finds(self) -> list[Compared]:
        """What the search offers: the cheapest way to each verdict, and the nearest miss."""
        return [way for way in (*self.cheapest.values(), self.nearest) if way]
