"""Lay what BSEE's files say over the platforms, without undoing what people typed."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model

from fleet.accounts.models import User, console_user
from fleet.importing.plans import Entry, Plan
from fleet.importing.platforms.overlay import Overlay, write_overlay
from fleet.platforms.choices import Region
from fleet.platforms.models import Platform
from fleet.wells import master, records
from fleet.wells.figures import COUNTS, RATES, Found, well_figures
from fleet.wells.models import Complex, Output, Published, Well
from fleet.wells.records import ComplexRecord, OutputRecord, WellRecord
from toolkit.batching import batches
from toolkit.tables.settings import Settings

_NO_WELLS = {"wells_as_of": None, "produced_from": None, "produced_to": None, "idle": False}
_DETAILS = ("figures", *_NO_WELLS, "revised")


class Laying(Overlay):
    """One import's changes to the platforms, and to what is kept of BSEE's files.

    `rows` gives the file's row for the number of each well or complex.
    """

    def __init__(self, plan: Plan, user: User, publisher: str, rows: Mapping[Any, int]) -> None:
        super().__init__(plan, user, publisher)
        self.rows = rows
        self.published = {each.platform_id: each for each in Published.objects.all()}
        self.republished: list[Published] = []
        self.news: dict[type[Model], Sequence[Any]] = {}

    def lay_wells(self, wells: dict[str, WellRecord], outputs: dict[str, OutputRecord]) -> dict[int, Found]:
        """Give each standing platform its wells and production, and return them."""
        found = well_figures(wells, outputs)
        standing = set(Platform.objects.in_place().filter(retired=False).values_list("pk", flat=True))
        for id in sorted(found.keys() | self.published.keys() & standing):
            before = self.published[id].figures if id in self.published else {}
            # What it had may have proved to be a neighbour's, and must not be counted twice.
            gone = {name: 0 for name in COUNTS if name in before} | {n: 0.0 for n in RATES if n in before}
            own = found.get(id) or Found({}, _NO_WELLS)
            self._publish(id, Found(gone | own.figures, own.details, own.numbers), (*COUNTS, *RATES))
        return found

    def lay_complexes(self, complexes: dict[int, ComplexRecord]) -> set[int]:
        """Give each standing platform what its complex has, and return the complexes that have one."""
        in_us_waters = Platform.objects.filter(region__in=["", Region.GULF_OF_MEXICO, Region.CALIFORNIA])
        standing = in_us_waters.in_place().filter(retired=False).order_by("pk")
        matched = set()
        for id in standing.values_list("pk", flat=True):
            if own := complexes.get(master.complex_among(self.keys.get(id, ())) or 0):
                figures = {name: value for name in master.FIELDS if (value := getattr(own, name)) is not None}
                self._publish(id, Found(figures, {"revised": own.revised}, [own.number]), master.FIELDS)
                matched.add(own.number)
        return matched

    def _publish(self, id: int, found: Found, fields: Sequence[str]) -> None:
        if not found.figures or id not in self.stored:
            return
        row = min((self.rows[number] for number in found.numbers if number in self.rows), default=0)
        for name, value in found.figures.items():
            try:
                getattr(Platform, name).field.run_validators(value)
            except ValidationError:
                self.plan.refuse(row, f"Would give a platform {value:,} {name.replace('_', ' ')}: too many.")
                return
        if entry := self.lay(row, id, found.figures):
            self.plan.changed.append(entry)
        else:
            self.plan.unchanged += 1
        published = self.published.get(id) or Published(platform_id=id)
        others = {name: value for name, value in published.figures.items() if name not in fields}
        state = found.details | {"figures": others | found.figures}
        if any(getattr(published, name) != value for name, value in state.items()):
            now = {name: getattr(published, name) for name in _DETAILS} | state
            self.republished.append(Published(platform_id=id, **now))

    def keep(self, model: type[Model], news: Sequence[Any], title: str) -> None:
        """Store these rows of the file too. Where no platform changes, they are the plan's one change."""
        self.news[model] = news
        self.plan.changed.sort(key=lambda entry: entry.row)
        if not self.plan.changed and (news or self.republished):
            counts = {"records_brought_up_to_date": [0, len(news) or len(self.republished)]}
            self.plan.changed.append(Entry(0, title, None, counts))

    def write(self, file: str) -> None:
        """Save it all."""
        for model, news in self.news.items():
            records.store(model, news)
        for batch in batches(self.republished):
            Published.objects.bulk_create(
                batch, update_conflicts=True, unique_fields=["platform"], update_fields=_DETAILS
            )
        write_overlay(self.plan, file)


WELLS, MASTER = "BSEE’s wells", "BSEE’s platform master"
"""The lasting names of the two sources. Production is laid with the wells, since each needs the other."""


@transaction.atomic
def lay_again() -> None:
    """Lay the stored files over the platforms, for those added since. What people gave stays."""

    def laying(publisher: str) -> Laying:
        return Laying(Plan(Settings({"typed": "keep"})), console_user(), publisher, {})

    if Well.objects.exists():
        wells = laying(WELLS)
        wells.lay_wells(records.load(Well, WellRecord), records.load(Output, OutputRecord))
        wells.write(WELLS)
    if Complex.objects.exists():
        complexes = laying(MASTER)
        complexes.lay_complexes(records.load(Complex, ComplexRecord))
        complexes.write(MASTER)
