"""Importing a table of how many platforms each storm destroyed."""

from fleet.accounts.models import User
from fleet.importing.kinds import TableKind
from fleet.importing.plans import Entry, Plan
from fleet.platforms.editing import differences
from fleet.storms.editing import set_losses, stated_losses
from fleet.storms.imports.columns import STORM
from fleet.storms.inputs import MAX_LOSSES, Losses
from fleet.storms.models import Storm
from reliability.schema import Refusal, parse
from toolkit.tables.columns import Column, Whole, yes_or_no
from toolkit.tables.table import Table


class LossCountTable(TableKind):
    name, title, telltale = "loss-counts", "Counts of losses", {"storm", "destroyed"}
    help = (
        "For each storm, how many platforms it destroyed, and how many more it heavily damaged. A count is "
        "taken as the least, unless a column “whole” says yes."
    )
    columns = (
        STORM,
        Column("destroyed", Whole(0, MAX_LOSSES), ("platforms destroyed", "number destroyed")),
        Column("damaged", Whole(0, MAX_LOSSES), ("heavily damaged", "platforms damaged")),
        Column("whole", yes_or_no(), ("complete", "final")),
        Column("note", aliases=("notes", "source")),
    )
    everyday_headings = True
    next_page = "/storms/calibration/"

    def allows(self, user: User) -> bool:
        """Whether the user is a regulator, since a count is of every operator's platforms."""
        return user.is_regulator

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        if "destroyed" not in table.values:
            return table.require_column("Destroyed")
        rows: dict[Storm, int] = {}
        for number, values in table.rows():
            try:
                storm = Storm.objects.visible_to(user).defer("fixes").named(values.pop("storm"))
                storm.require_track()
                if rows.setdefault(storm, number) != number:
                    raise Refusal(f"{storm} is in row {rows[storm]} too.", "storm")
                before = stated_losses(storm)
                losses = parse(Losses, (before or {}) | values)
            except Refusal as refusal:
                plan.refuse(number, refusal.problems[0].message, refusal.problems[0].field)
                continue
            if before is None:
                plan.new.append(Entry(number, f"{storm}: {losses}", (storm, losses)))
            elif changes := differences(before, losses.model_dump()):
                plan.changed.append(Entry(number, str(storm), (storm, losses), changes))
            else:
                plan.unchanged += 1
        return None

    def apply(self, plan: Plan, user: User, source: str) -> None:
        for entry in (*plan.new, *plan.changed):
            storm, losses = entry.record
            set_losses(storm, losses, user)
