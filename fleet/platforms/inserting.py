"""Insert thousands of rows quickly. `bulk_create` spends most of an import's time compiling each value."""

from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import Model

from toolkit.batching import batches

_PARAMETERS = 30_000
"""Within the limit of every SQLite that can return the ids."""
_AS_THEY_ARE = (str, int, float, bool, type(None))


def insert_all(rows: Sequence[Model]) -> None:
    """Insert unsaved rows of one model, and give them their ids. No field's `pre_save` is run."""
    if not rows:
        return
    meta, quoted = rows[0]._meta, connection.ops.quote_name
    fields = [field for field in meta.concrete_fields if not field.primary_key]
    start = (
        f"INSERT INTO {quoted(meta.db_table)} ({', '.join(quoted(str(f.column)) for f in fields)}) VALUES "
    )
    slots, names = f"({', '.join(['%s'] * len(fields))})", [(field.attname, field) for field in fields]
    with connection.cursor() as cursor:
        for batch in batches(rows, _PARAMETERS // len(fields)):
            values: list[Any] = [
                value
                if type(value := row[name]) in _AS_THEY_ARE
                else field.get_db_prep_save(value, cursor.db)
                for row in map(vars, batch)
                for name, field in names
            ]
            cursor.execute(f"{start}{', '.join([slots] * len(batch))} RETURNING id", values)
            for row, (id,) in zip(batch, sorted(cursor.fetchall()), strict=True):
                row.pk, row._state.adding, row._state.db = id, False, connection.alias
