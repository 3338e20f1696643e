"""Every platform with its standing, as the rows of an export."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import BooleanField, Case, When

from fleet.accounts.models import User
from fleet.platforms.editing import RECORD_FIELDS
from fleet.platforms.models import IN_PLACE, Platform, label_of
from reliability.schema import Problem, Refusal
from screening.register.filters import RISK_FIELDS, FleetFilter, PlatformFilter, with_idleness
from toolkit.tables.writing import write_table

_STANDING = (
    *("verdict", "provisional", "rsr", "rsr_low", "rsr_high", "required_rsr", "shortfall"),
    *("cf", "level", "annual_pf", "outdated_by"),
)
_LOOKUPS = {
    **{name: name for name in ("id", *RECORD_FIELDS, "in_place", "retired", "is_example")},
    "operator": "operator__name",
    **{name: f"shown__{name}" for name in _STANDING},
    "policy": "shown__policy__name",
    **{name: f"shown__{name}" for name in ("open_damage", "self_declared")},
    "destroyed_on": "loss__on",
    **{name: f"risk__{name}" for name in RISK_FIELDS},
    "idle": "idle",
}
FIELDS = ["id", "label", *list(_LOOKUPS)[1:]]


def export_fleet(format: str, user: User, filters: Mapping[str, str]) -> Iterator[bytes]:
    """The bytes of a file of the platforms that a user may see, narrowed by the dashboard's `filters`.

    A mistyped value is refused now, before anything is written.
    """
    narrowing = FleetFilter if filters.get("as_of") else PlatformFilter
    narrowed = narrowing(filters, Platform.objects.visible_to(user).order_by("pk"), user=user)
    if not narrowed.is_valid():
        raise Refusal.of([Problem(name, " ".join(errors)) for name, errors in narrowed.errors.items()])
    in_place = Case(When(IN_PLACE, then=True), default=False, output_field=BooleanField())
    rows = with_idleness(narrowed.qs).annotate(in_place=in_place).values_list(*_LOOKUPS.values())
    # Only today's risk is stored, and it must not pass for a past day's.
    unknown = dict.fromkeys(RISK_FIELDS if narrowed.day else ())
    return write_table(
        format, FIELDS, (_row(values, unknown) for values in rows.iterator(2_000)), "Platforms"
    )


def _row(values: tuple[Any, ...], unknown: dict[str, Any]) -> list[Any]:
    row = dict(zip(_LOOKUPS, values, strict=True)) | unknown
    row["label"] = label_of(row["area"], row["block"], row["name"])
    return [None if row[name] == "" else row[name] for name in FIELDS]
