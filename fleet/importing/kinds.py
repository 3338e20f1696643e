"""The kinds of file that can be imported. An app registers its own in a module named `imports`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence, Set
from functools import cache
from typing import Any, ClassVar, NamedTuple, TypeVar, final

from django.utils.module_loading import autodiscover_modules

from fleet.accounts.models import User
from fleet.importing.bsee_layouts import LAYOUTS
from fleet.importing.plans import Plan
from reliability.schema import Progress, Refusal
from toolkit.tables import reading
from toolkit.tables.archives import unpacks_to_more_than
from toolkit.tables.columns import Column
from toolkit.tables.headings import Vocabulary
from toolkit.tables.limits import MAX_ROW_NUMBER
from toolkit.tables.settings import Options, Settings
from toolkit.tables.sheets import find_sheet
from toolkit.tables.table import Row, Table

BYTES_FOR_A_JOB = 4 * 2**20


class Recognition(NamedTuple):
    """How much a file looks like a kind. The highest wins, and each field outranks all below it."""

    own_format: bool = False
    """It is in a format that only this kind reads."""
    telltales: int = 0
    """How many telltale columns the kind has, where the table has them all and every required one."""
    columns: float = 0
    """How many of the kind's columns the table has, and a half more if no required one is missing."""


class Kind(ABC):
    """A kind of file, and the steps that recognize, read, plan and apply it. Any step may raise `Refusal`."""

    name: ClassVar[str]
    title: ClassVar[str]
    """A plural noun, such as "Platforms"."""
    help: ClassVar[str]
    """What the file should hold, in a sentence or two."""
    next_page: ClassVar[str] = "/"
    """Where the user goes once it is imported."""
    options: ClassVar[tuple[str, ...]] = ()
    """The names of the settings that it offers."""

    def allows(self, user: User) -> bool:
        """Whether the user may import this kind."""
        return user.can_edit

    def is_slow_to_read(self, content: bytes) -> bool:
        """Whether even reading the file should be left to a job."""
        return False

    @abstractmethod
    def recognize(self, content: bytes, options: Options) -> Recognition:
        """How much the file looks like this kind."""

    @abstractmethod
    def read(self, content: bytes, options: Options, progress: Progress) -> Any:
        """Parse the file. This runs outside the transaction, and asks the database nothing."""

    @abstractmethod
    def plan(self, read: Any, user: User) -> Plan:
        """Compare what was read with what `user` may see, and write nothing. It may run more than once."""

    @abstractmethod
    def apply(self, plan: Plan, user: User, source: str) -> None:
        """Write `plan.new` and `plan.changed`, in the transaction that made the plan."""


class TableKind(Kind):
    """A kind of file that is a table. A subclass gives `columns`, `compare` and `apply`."""

    columns: ClassVar[Sequence[Column]]
    options: ClassVar[tuple[str, ...]] = reading.OPTIONS
    max_rows: ClassVar[int] = 400_000
    telltale: ClassVar[Set[str]] = frozenset()
    """Columns that show a table to be this kind, however much else it says of each platform."""
    everyday_headings: ClassVar[bool] = False
    """Its headings, such as "Wind" or "Category", turn up in other tables too, so each counts only half."""

    def customs(self, headings: list[str]) -> Options:
        """What the publisher of a file with these headings is known to use."""
        return {}

    @final
    def recognize(self, content: bytes, options: Options) -> Recognition:
        found = find_sheet(content, Vocabulary(self.columns), Settings(options), layouts=LAYOUTS).recognized
        complete = bool(found) and all(column.name in found for column in self.columns if column.required)
        return Recognition(
            telltales=len(self.telltale) if complete and self.telltale <= found else 0,
            columns=len(found) / 2 if self.everyday_headings else len(found) + complete / 2,
        )

    def headings_in(self, content: bytes, options: Options) -> list[str]:
        """The headings of the table that it would read."""
        return find_sheet(
            content, Vocabulary(self.columns), Settings(options), layouts=LAYOUTS, to_read=True
        ).headings

    def read(self, content: bytes, options: Options, progress: Progress) -> Table:
        return self._read(content, options, progress, None)

    def _read(
        self, content: bytes, options: Options, progress: Progress, digest: reading.Digest | None
    ) -> Table:
        return reading.read_table(
            content,
            self.columns,
            options,
            customs=self.customs,
            layouts=LAYOUTS,
            max_rows=self.max_rows,
            progress=progress,
            digest=digest,
        )

    def plan(self, read: Table, user: User) -> Plan:
        plan = Plan(read.settings, read, problems=list(read.problems), notes=list(read.notes))
        if not plan.questions:
            self.compare(read, user, plan)
        plan.problems.sort(key=lambda problem: problem.row)
        return plan

    @abstractmethod
    def compare(self, table: Table, user: User, plan: Plan) -> None:
        """Put each of `table.rows()` in the plan: as new, changed or unchanged, or by `plan.refuse`."""


class LongTableKind(TableKind):
    """A kind of table that is too long to hold. Its `compare` works from `table.digest`, not from rows."""

    max_rows = MAX_ROW_NUMBER

    @abstractmethod
    def digest(self, rows: Iterator[Row]) -> Any:
        """Keep what is needed of the good rows, as they pass. This asks the database nothing."""

    def is_slow_to_read(self, content: bytes) -> bool:
        return unpacks_to_more_than(content, BYTES_FOR_A_JOB)

    def read(self, content: bytes, options: Options, progress: Progress) -> Table:
        return self._read(content, options, progress, self.digest)


K = TypeVar("K", bound=type[Kind])
_kinds: dict[str, Kind] = {}


def register(kind: K) -> K:
    """Make a kind available for import. It serves as a class decorator too."""
    _kinds[kind.name] = kind()
    return kind


@cache
def _discover() -> None:
    autodiscover_modules("imports")


def all_kinds() -> dict[str, Kind]:
    """Every registered kind, by name. Platforms first, so that they win a tie in `recognized`."""
    _discover()
    return dict(sorted(_kinds.items(), key=lambda item: (item[0] != "platforms", item[0])))


def kind_named(name: str) -> Kind:
    """The kind of this name. An unknown name is refused."""
    if name not in (kinds := all_kinds()):
        raise Refusal(f"Should be one of: {', '.join(kinds)}.", "kind")
    return kinds[name]


def recognized(content: bytes, options: Options) -> Kind:
    """The kind that the file looks most like."""

    def likeness(kind: Kind) -> Recognition:
        try:
            return kind.recognize(content, options)
        except Refusal:
            return Recognition()  # If no kind can read it, reading it as the first will say why.

    return max(all_kinds().values(), key=likeness)
