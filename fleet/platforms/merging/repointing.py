"""Move every row that points at one record to another, in whatever table it is."""

from collections.abc import Iterator
from typing import Any

from django.db.models import CharField, ForeignObjectRel, Model, Q, QuerySet, UniqueConstraint

GRAVITY = {"storms.Observation": "outcome", "storms.Survey": "level"}
"""Where only one of two rows can stay, the graver does, by this field. Elsewhere the kept record's does."""
_OUTCOMES = ["survival", "damage_1", "damage_2", "failure_1", "failure_2"]
LABELS = ("reference", "name", "title")
"""Free text. Two rows that clash by such a field both stay, and one is marked."""


def relations_to(model: type[Model]) -> list[ForeignObjectRel]:
    """Every foreign key to the model, hidden ones and those of many-to-many tables too."""
    fields = model._meta.get_fields(include_hidden=True)
    return [each for each in fields if isinstance(each, ForeignObjectRel) and not each.many_to_many]


def rows_of(relation: ForeignObjectRel, record: Model) -> QuerySet[Any]:
    """The rows that point at the record by this relation."""
    return relation.related_model._base_manager.filter(**{relation.field.name: record})


def repoint(gone: Model, kept: Model) -> list[Model]:
    """Point at `kept` whatever points at `gone`. Return the rows that were deleted to make room."""
    displaced = []
    for relation in relations_to(type(gone)):
        field = relation.field
        for names, condition in _uniques(relation):
            for row in list(rows_of(relation, gone).filter(condition)):
                same = {name: row.serializable_value(name) for name in names}
                rival = rows_of(relation, kept).filter(condition, **same).first()
                if rival and None not in same.values() and not _mark(row, names, rows_of(relation, kept)):
                    loser, winner = (rival, row) if _gravity(row) > _gravity(rival) else (row, rival)
                    displaced += [*repoint(loser, winner), loser]
                    type(loser)._base_manager.filter(pk=loser.pk).delete()
        if field.primary_key and rows_of(relation, gone).exists():
            # Its id is about to change, and foreign keys are checked only at the commit.
            for child in relations_to(relation.related_model):
                rows = child.related_model._base_manager.filter(**{child.field.attname: gone.pk})
                rows.update(**{child.field.attname: kept.pk})
        rows_of(relation, gone).update(**{field.name: kept})
    return displaced


def _uniques(relation: ForeignObjectRel) -> Iterator[tuple[list[str], Q]]:
    """Each rule of uniqueness that includes the relation's field: its other fields, and its condition."""
    meta, own = relation.related_model._meta, relation.field.name
    rules: list[tuple[Any, Q | None]] = [((own,), None)] * relation.field.unique
    rules += [(names, None) for names in meta.unique_together]
    rules += [
        (each.fields, each.condition) for each in meta.constraints if isinstance(each, UniqueConstraint)
    ]
    for names, condition in rules:
        if own in names:
            yield [name for name in names if name != own], condition or Q()


def _mark(row: Model, names: list[str], others: QuerySet[Any]) -> bool:
    """Mark the row's free text as a twin's, if that is among the fields by which it clashes."""
    fields = (row._meta.get_field(name) for name in names if name in LABELS)
    if not (field := next((each for each in fields if isinstance(each, CharField)), None)):
        return False
    text, taken = getattr(row, field.name), set(others.values_list(field.name, flat=True))
    marks = (f" (twin {number})" if number > 1 else " (twin)" for number in range(1, len(taken) + 2))
    marked = (f"{text[: (field.max_length or 200) - len(mark)]}{mark}".strip() for mark in marks)
    type(row)._base_manager.filter(pk=row.pk).update(
        **{field.name: next(m for m in marked if m not in taken)}
    )
    return True


def _gravity(row: Model) -> int:
    value = getattr(row, GRAVITY.get(row._meta.label, ""), 0)
    return _OUTCOMES.index(value) if isinstance(value, str) else value
