"""Warn of what a list of platforms would do besides change their records."""

from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import product, repeat

from django.db.models import Count

from fleet.accounts.models import Role, User, fold_name
from fleet.importing.plans import Plan
from fleet.importing.platforms.neighbours import BySpot
from fleet.importing.platforms.overlay import Overlay, label
from fleet.importing.platforms.rows import Record
from fleet.importing.platforms.same_structure import FAR_M, metres_apart
from fleet.platforms.choices import Status
from fleet.platforms.twins import BESIDE_M
from toolkit.tables.limits import listed, shown
from toolkit.tables.table import Table


def warn(plan: Plan, overlay: Overlay, matched: Collection[int]) -> None:
    """Warn of new organizations, of users who would lose platforms, of long moves and of possible twins."""
    names = {entry.record["operator"] for entry in (*plan.new, *plan.changed) if "operator" in entry.record}
    new = {fold_name(name): shown(name) for name in sorted(names) if not overlay.operators.exists(name)}
    moves = [
        f"{entry.label} by {apart / 1000:,.0f} km"
        for entry in plan.changed
        if (apart := metres_apart(entry.record, overlay.stored[entry.record["id"]]) or 0) > FAR_M
    ]
    spots = BySpot((id, each) for id, each in overlay.stored.items() if id not in matched and _stands(each))
    twins = [
        f"{entry.label} beside {label(near[0][1])}"
        for entry in (plan.new if overlay.stored else ())
        if _stands(entry.record) and (near := spots.within(BESIDE_M, entry.record))
    ]
    plan.warnings += _losses_of_access(plan)
    for things, sentence in (
        (list(new.values()), "Organizations that will be added ({count}): {names}."),
        (moves, "Platforms that move far ({count}): {names}."),
        (
            twins,
            "New platforms where a stored one stands ({count}): {names}. A regulator can merge any twins.",
        ),
    ):
        if things:
            plan.warnings.append(sentence.format(count=f"{len(things):,}", names=listed(things, 5)))


def _losses_of_access(plan: Plan) -> list[str]:
    lost = defaultdict(list)
    for entry in plan.changed:
        if seller := entry.changes.get("operator", [None])[0]:
            lost[seller].append(entry.label)
    if not lost:
        return []
    limited = User.objects.filter(is_active=True).exclude(role=Role.REGULATOR).order_by()
    users = Counter(dict(limited.values_list("organization__name").annotate(Count("pk"))))
    return [
        f"{users[name]:,} user{'s' * (users[name] > 1)} of {shown(name)} will lose access to "
        f"{len(labels):,} platform{'s' * (len(labels) > 1)}: {listed(labels, 5)}."
        for name, labels in lost.items()
        if users[name]
    ]


def left_out(
    plan: Plan, overlay: Overlay, table: Table, matched: Collection[int], region: str | None
) -> dict[int, str]:
    """The standing platforms that this source listed before, and does not now. `region` is a publisher's."""
    if "name" not in table.values:
        return {}  # It only corrects some values.
    bad = {problem.row for problem in plan.problems}
    cells = (table.values.get(name) or repeat(None) for name in ("name", "area", "block"))
    unread = {tuple(place) for number, *place in zip(table.numbers, *cells, strict=False) if number in bad}
    # A regulator imports the lists of many operators, and each leaves out all the others'.
    operators = {
        each.get("operator")
        for each in (*(overlay.stored[id] for id in matched), *(e.record for e in plan.new))
    }
    return {
        id: label(record)
        for id, record in overlay.stored.items()
        if id not in matched
        and _stands(record)
        and (record.get("region", region) == region if region else record.get("operator") in operators)
        and overlay.pasts.is_listed(id)
        and unread.isdisjoint(
            product((record["name"], label(record)), *((record.get(n), None) for n in ("area", "block")))
        )
    }


def _stands(record: Record) -> bool:
    return not ("removed" in record or record.get("retired") or record.get("status") == Status.REMOVED)
