"""The stored wells, outputs and complexes as light tuples, since there are tens of thousands."""

from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Model

from toolkit.batching import batches

Months = dict[str, list[float]]
"""[barrels of oil, Mcf of gas] by month, as "2024-01"."""


class WellRecord(NamedTuple):
    number: str
    name: str
    latitude: float
    longitude: float
    state: int
    subsea: bool
    spudded: date | None
    dated: date | None


class OutputRecord(NamedTuple):
    number: str
    months: Months


class ComplexRecord(NamedTuple):
    number: int
    manned: bool | None
    beds: int | None
    stores_crude: bool | None
    revised: date | None


def load(model: type[Model], record: Any) -> dict[Any, Any]:
    """Every row of a model as a tuple of the class `record`, by its number."""
    rows = model._default_manager.order_by("number").values_list(*record._fields)
    return {row[0]: record(*row) for row in rows.iterator()}


def store(model: type[Model], records: Iterable[Any]) -> None:
    """Add the records to the model's table, in place of any with the same number."""
    for batch in batches(records):
        model._default_manager.bulk_create(
            [model(**record._asdict()) for record in batch],
            update_conflicts=True,
            unique_fields=["number"],
            update_fields=batch[0]._fields[1:],
        )


def last_day(wells: Iterable[WellRecord]) -> date | None:
    """The latest day that any of these wells names. BSEE's file bears no other date."""
    return max((well.dated for well in wells if well.dated), default=None)
