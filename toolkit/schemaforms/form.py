"""A form for any Model.

    form = SchemaForm.of(request, Job, initial=example)
    if form.is_valid():
        ...  # form.value is the Job and form.data its plain JSON; form.add_refusal() shows a later refusal
    return render(request, "page.html", {"form": form})

The page includes `schemaforms/head.html` in its head, and puts `{{ form }}` and its own submit button inside
`<form method="post">`. Row buttons post to the page's address, and take the new form from the answer.

The whole state travels in one signed hidden field, over which the visible inputs are laid. That is how a
number keeps its every digit, and how a list of thousands of rows is edited a page at a time.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, Generic, Self

from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from reliability.schema import M, Problem, Refusal, parse
from toolkit.conflicts import Conflict
from toolkit.schemaforms.file_rows import Loaded, load_rows
from toolkit.schemaforms.layout import Layout, Node
from toolkit.schemaforms.merging import merge_into, values_in
from toolkit.schemaforms.row_buttons import edit_rows
from toolkit.schemaforms.scalars import reworded
from toolkit.schemaforms.shapes import Shape, join, pruned, shape_of, within
from toolkit.schemaforms.state import Reading, locate, state_of, take_typing
from toolkit.web.stale_forms import sealed, unsealed

STATE, OPENED, ACTION, FILE, OPTION = "~state", "~opened", "~action", "~file", "~option:"
MAX_PROBLEMS = 100


class SchemaForm(Generic[M]):
    """An HTML form that shows and edits a Model's data.

    `only`, `hidden` and `fixed` name fields by dotted path, such as `address.town`.

    What is not shown keeps its value in `initial`, or takes the one in `fixed`, whatever is posted.
    """

    def __init__(
        self,
        model: type[M],
        post: Mapping[str, Any] | None = None,
        files: Mapping[str, Any] | None = None,
        *,
        initial: BaseModel | Mapping[str, Any] | None = None,
        only: Collection[str] | None = None,
        hidden: Collection[str] = (),
        fixed: Mapping[str, Any] | None = None,
        prefix: str = "",
    ) -> None:
        self.model, self.prefix = model, f"{prefix}-" if prefix else ""
        self.initial = _plain(model, initial)
        self.fixed: dict[str, Any] = to_jsonable_python(fixed or {})
        self.shape = pruned(shape_of(model), only, {*hidden, *self.fixed})
        self.problems: list[Problem] = []
        self.rows_in_view: dict[str, int] = {}
        self.focus = ""
        self.loaded: tuple[str, Loaded] | None = None
        self.is_submitted = post is not None
        typed, uploads = self._ours(post), self._ours(files)
        self.conflict: Conflict | None = None
        self.opened_with = ""
        self._posted_seal: str = typed.get(OPENED, "")
        if STATE in typed:
            self.state, self.rows_in_view = self._unpacked(typed[STATE])
        else:
            self.state = state_of(self.shape, self.initial)
        take_typing(self.shape, self.state, typed)
        self.action: str = typed.get(ACTION, "")
        if self.action:
            self.is_submitted = False
            self._act(typed, uploads)

    @classmethod
    def of(cls, request: HttpRequest, model: type[M], **options: Any) -> Self:
        """The form for a request: bound to its data if it is a post, and otherwise fresh."""
        if request.method == "POST":
            return cls(model, request.POST, request.FILES, **options)
        return cls(model, **options)

    def guard(self, noun: str, by: object = None) -> Self:
        """Give it the conflict notice of `toolkit.web.stale_forms`. `initial` must be what is stored."""
        stored = values_in(self.shape, state_of(self.shape, self.initial))
        # A row button saves nothing, so the conflict is left for the save to find.
        self.opened_with = (self.action and self._posted_seal) or sealed(stored)
        if self.is_submitted and (
            differences := merge_into(self.shape, self.state, unsealed(self._posted_seal), stored)
        ):
            self.conflict, self.is_submitted = Conflict(noun, by, differences), False
        return self

    def is_valid(self) -> bool:
        """Whether it was submitted and has no problem.

        It is false too where the post only added, moved or loaded rows, or met a conflict.
        """
        return self.is_submitted and self.is_sound()

    def is_sound(self) -> bool:
        """Whether it would be valid if submitted as it stands. Any problems are then shown."""
        return self._parsed is not None and not self.problems

    @property
    def value(self) -> M:
        """The Model that the form holds. Raises `Refusal` if it cannot be parsed."""
        if self._parsed is None:
            raise Refusal.of(self.problems)
        return self._parsed

    @property
    def data(self) -> dict[str, Any]:
        """What the form holds as JSON data, finished or not. A preset chosen by name is still a name."""
        return self._read[0]

    def section(self, path: str) -> Any:
        """The Model at one path, whatever state the rest is in, as a preview needs. Raises `Refusal`."""
        shape = shape_of(self.model)
        data: Any = self.data
        for step in path.split("."):
            shape, data = next(part for part in shape.parts if part.name == step), (data or {}).get(step)
        assert shape.model, f"{path} is not a Model"
        if unread := [problem for problem in self._read[1].problems if within(problem.field, path)]:
            raise Refusal.of(unread)
        try:
            return None if data is None else parse(shape.model, data)
        except Refusal as refusal:
            raise refusal.within(path) from None

    def put(self, path: str, value: Any) -> None:
        """Replace what a shown field holds, as a page's own button or file reader might."""
        found = locate(self.shape, self.state, path)
        assert found, f"{path} is not in the form"
        shape, holder, key = found
        holder[key] = state_of(shape, to_jsonable_python(value))
        for stale in ("_read", "_parsed"):
            self.__dict__.pop(stale, None)

    def add_refusal(self, refusal: Refusal) -> None:
        """Show a refusal's problems beside their fields, except where a field could not be read at all."""
        reading = self._read[1]
        unread = {problem.field for problem in reading.problems}
        located = (Problem(reading.form_path(field), message) for field, message in refusal.problems)
        self.problems += [problem for problem in located if problem.field not in unread]

    def in_words(self, refusal: Refusal) -> list[str]:
        """Each problem after its field's label, as in `Items, row 3, Height: Is required.`"""
        reading = self._read[1]
        problems = [Problem(reading.form_path(field), message) for field, message in refusal.problems]
        explained = map(self._explained, problems[:MAX_PROBLEMS])
        return [f"{where}: {message}" if where else message for _, where, message in explained]

    def __str__(self) -> SafeString:
        errors, summary = defaultdict(list), []
        for problem in self.problems[:MAX_PROBLEMS]:
            path, where, message = self._explained(problem)
            errors[path].append(message)
            summary.append({"id": f"id_{self.prefix}{path}", "where": where, "message": message})
        for path in reversed(errors):
            self._turn_to(path)
        root = Layout(self.prefix, errors, self.rows_in_view, self.focus).arrange(self.shape, self.state)
        context = {
            "form": self,
            "root": root,
            "summary": summary,
            "problem_count": len(self.problems),
            "focus": _input_to_focus(root, self.focus),
            "packed": signing.dumps([self.state, self.rows_in_view], salt=self._salt, compress=True),
        }
        return render_to_string("schemaforms/form.html", context)

    __html__ = __str__

    @cached_property
    def _read(self) -> tuple[dict[str, Any], Reading]:
        reading = Reading()
        data = reading.data(self.shape, self.state, unshown=self.initial)
        for path, value in self.fixed.items():
            data = _with(data, path.split("."), value)
        if (kind := self.model.model_fields.get("kind")) and not kind.is_required():
            data = {"kind": kind.default} | data
        return data, reading

    @cached_property
    def _parsed(self) -> M | None:
        data, reading = self._read
        self.problems += reading.problems
        try:
            value = parse(self.model, data)
        except Refusal as refusal:
            self.add_refusal(refusal)
            return None
        return None if reading.problems else value

    @property
    def _salt(self) -> str:
        return f"schemaforms:{self.model.__module__}.{self.model.__name__}"

    def _ours(self, sent: Mapping[str, Any] | None) -> dict[str, Any]:
        items = (sent or {}).items()
        return {
            name.removeprefix(self.prefix): value for name, value in items if name.startswith(self.prefix)
        }

    def _unpacked(self, packed: str) -> tuple[Any, dict[str, int]]:
        try:
            state, rows_in_view = signing.loads(packed, salt=self._salt)
        except signing.BadSignature:
            raise BadRequest("This form is out of date. Reload the page.") from None
        return _fitted(self.shape, state, state_of(self.shape, self.initial)), rows_in_view

    def _act(self, typed: Mapping[str, str], uploads: Mapping[str, Any]) -> None:
        verb, path, place = (*self.action.split(":", 2), "", "")[:3]
        found = locate(self.shape, self.state, path)
        if not found or not found[0].is_list:
            return
        shape, holder, key = found
        if verb == "load" and shape.is_flat and (upload := uploads.get(path + FILE)):
            asked = path + OPTION
            options = {
                name.removeprefix(asked): text for name, text in typed.items() if name.startswith(asked)
            }
            self.loaded = path, (loaded := load_rows(shape, upload, options))
            holder[key] = holder[key] if loaded.rows is None else loaded.rows
        row = int(place) if place.isdecimal() and len(place) < 10 else 0
        self.rows_in_view[path] = row = edit_rows(shape, holder[key], verb, row)
        self.focus = join(path, row) if holder[key] and verb != "load" else path

    def _turn_to(self, path: str) -> None:
        steps = path.split(".")
        for depth, step in enumerate(steps):
            if step.isdecimal():
                self.rows_in_view[".".join(steps[:depth])] = int(step)

    def _explained(self, problem: Problem) -> tuple[str, str, str]:
        """The nearest path that the form shows, the field's place in words, and the message."""
        shape, shown_path, path, where = shape_of(self.model), "", "", []
        if found := locate(self.shape, self.state, problem.field):
            shape_at_fault = found[0]
        else:
            shape_at_fault = Shape("text")
        for step in filter(None, problem.field.split(".")):
            path = join(path, step)
            if locate(self.shape, self.state, path):
                shown_path = path
            if shape.is_list:
                shape = shape.row
                where.append(f"row {int(step) + 1}" if step.isdecimal() else step)
            else:
                shape = next((part for part in shape.parts if part.name == step), Shape("text", title=step))
                where.append(shape.title)
        return shown_path, ", ".join(where), reworded(shape_at_fault, problem.message)


def _plain(model: type[BaseModel], initial: BaseModel | Mapping[str, Any] | None) -> dict[str, Any]:
    """The initial values as JSON data. A whole input is parsed first, so that its shorthand is spelt out."""
    if isinstance(initial, Mapping):
        with suppress(Refusal):
            initial = parse(model, initial)
    return to_jsonable_python(initial or {})


def _with(data: Any, steps: list[str], value: Any) -> Any:
    if not steps:
        return value
    if data is None:
        return None
    return data | {steps[0]: _with(data.get(steps[0], {}), steps[1:], value)}


def _fitted(shape: Shape, carried: Any, fresh: Any) -> Any:
    """The state that a post carried, fitted to this form's shape, with `fresh` for what it lacks.

    A preview may show other sections than the form that posts to it.
    """
    if shape.kind != "group":
        return carried
    parts = {
        part.name: _fitted(part, carried[part.name], fresh[part.name])
        for part in shape.parts
        if part.name in carried
    }
    return fresh | {name: value for name, value in carried.items() if name in fresh} | parts


def _input_to_focus(root: Node, path: str) -> str:
    inside = (node for node in root.walk() if path and within(node.path, path))
    return next((node.id for node in inside if node.shape.is_scalar or node.shape.is_list), "")
