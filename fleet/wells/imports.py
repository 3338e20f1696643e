"""Registers BSEE's boreholes, monthly production and platform master as kinds of file to import."""

from collections.abc import Iterator

from fleet.accounts.models import User
from fleet.importing.kinds import LongTableKind, register
from fleet.importing.plans import Plan
from fleet.wells import boreholes, master, production
from fleet.wells.figures import Found
from fleet.wells.laying import MASTER, WELLS, Laying
from fleet.wells.models import Complex, Output, Well
from fleet.wells.records import ComplexRecord, OutputRecord, WellRecord, load
from toolkit.tables.settings import Options
from toolkit.tables.table import Row, Table


class BseeKind(LongTableKind):
    """A file that speaks of every operator's platforms, so that only a regulator may import it."""

    next_page = "/platforms/"
    options = (*LongTableKind.options, "typed")

    def allows(self, user: User) -> bool:
        return user.is_regulator

    def customs(self, headings: list[str]) -> Options:
        return {"dates": "mdy"}

    def apply(self, plan: Plan, user: User, source: str) -> None:
        assert isinstance(plan.overlay, Laying)
        plan.overlay.write(source)


@register
class Boreholes(BseeKind):
    name, title = "wells", "Wells"
    help = "BSEE’s boreholes as they stand. They give each platform its open and plugged wells."
    columns = boreholes.COLUMNS
    telltale = {"api_well_number", "status"}
    options = (*BseeKind.options, "datum")

    def digest(self, rows: Iterator[Row]) -> dict[str, boreholes.Listed]:
        return boreholes.gather(rows)

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        if missing := {"latitude", "longitude"} - table.values.keys():
            table.require_column(f"Surface {min(missing)}")
            return
        laying = Laying(plan, user, WELLS, {number: well.row for number, well in table.digest.items()})
        stored, outputs = load(Well, WellRecord), load(Output, OutputRecord)
        news = boreholes.news(boreholes.located(table, plan), stored, plan)
        wells = stored | {well.number: well for well in news}
        _describe(plan, laying.lay_wells(wells, outputs), wells, outputs)
        laying.keep(Well, news, "BSEE’s wells")


@register
class Production(BseeKind):
    name, title = "production", "Production reports"
    help = "BSEE’s OGOR-A as it stands. With the boreholes, it gives each platform its daily oil and gas."
    columns = production.COLUMNS
    telltale = {"api_well_number", "month", "oil_bbl"}

    def digest(self, rows: Iterator[Row]) -> production.Reported:
        return production.gather(rows)

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        laying = Laying(plan, user, WELLS, table.digest.rows)
        wells, stored = load(Well, WellRecord), load(Output, OutputRecord)
        news = production.news(table.digest, stored)
        outputs = stored | {output.number: output for output in news}
        plan.notes.append(f"Wells in the file: {len(table.digest.rows):,}. Each keeps its latest 12 months.")
        _describe(plan, laying.lay_wells(wells, outputs), wells, outputs)
        laying.keep(Output, news, "BSEE’s monthly production")


@register
class Master(BseeKind):
    name, title = "complexes", "Complexes"
    help = "BSEE’s platform master as it stands. It gives each platform its manning, beds and storage."
    columns = master.COLUMNS
    telltale = {"complex", "store_tank_flag"}

    def digest(self, rows: Iterator[Row]) -> master.Listed:
        return master.gather(rows)

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        laying = Laying(plan, user, MASTER, {number: row for number, (row, _) in table.digest.items()})
        stored = load(Complex, ComplexRecord)
        news = master.news(table.digest, stored, plan)
        matched = laying.lay_complexes(stored | {each.number: each for each in news})
        if unmatched := len(table.digest.keys() - matched):
            plan.notes.append(
                f"Complexes with no standing platform: {unmatched:,} of {len(table.digest):,}. "
                "A platform’s complex is known by BSEE’s key, as 21560-1."
            )
        laying.keep(Complex, news, MASTER)


def _describe(
    plan: Plan, found: dict[int, Found], wells: dict[str, WellRecord], outputs: dict[str, OutputRecord]
) -> None:
    """Say what the wells and their production come to, and what is still missing."""
    if not wells:
        plan.warnings.append("This is kept, and reaches the platforms once BSEE’s boreholes are imported.")
    elif not found:
        plan.warnings.append("No well is at a standing platform. They are kept for platforms added later.")
    else:
        plan.notes.append(f"Standing platforms with wells: {len(found):,}.")
    if not (found and outputs):
        return
    producing = {number for number, output in outputs.items() if any(map(any, output.months.values()))}
    elsewhere = producing.difference(*(each.numbers for each in found.values()))
    plan.notes.append(
        f"Producing: {sum(each.produces for each in found.values()):,}. "
        f"Idle: {sum(each.details['idle'] for each in found.values()):,}. "
        f"Producing wells that are subsea, or on no standing platform: {len(elsewhere):,}."
    )
    if unknown := len(producing - wells.keys()):
        plan.warnings.append(f"Producing wells not among the boreholes: {unknown:,}. Import newer boreholes.")
