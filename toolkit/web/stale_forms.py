"""The conflict notice of an edit form. A form that is out of date is merged, shown again, and not saved.

    @one_save_at_a_time(Note)
    def edit(request, pk):
        form = guard(NoteForm(request.POST or None, instance=note), "note", by=note.author)
        if form.is_valid(): ...

The form carries the values that it was opened with, so its record needs no version. `{{ form }}` or
`parts/form_errors.html` draws the notice. A `SchemaForm` has a `guard` method that does the same.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django import forms
from django.core import signing
from django.core.exceptions import BadRequest
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, QueryDict

from toolkit.conflicts import Conflict, Difference, merge
from toolkit.units import length_unit
from toolkit.web.forms import LengthField
from toolkit.web.tags import MISSING

OPENED = "opened_with"
F = TypeVar("F", bound=forms.BaseForm)
View = Callable[..., HttpResponse]


def one_save_at_a_time(model: type[Model]) -> Callable[[View], View]:
    """Decorate a view so that a post holds the lock of the row `pk`, from reading it to saving it."""

    def decorate(view: View) -> View:
        @wraps(view)
        def locked(request: HttpRequest, **route: Any) -> HttpResponse:
            if request.method != "POST" or "pk" not in route:
                return view(request, **route)
            with transaction.atomic():
                list(model._default_manager.filter(pk=route["pk"]).select_for_update(no_key=True).only("pk"))
                return view(request, **route)

        return locked

    return decorate


def sealed(values: dict[str, Any]) -> str:
    """The values that a form is opened with, as the text of a hidden field."""
    return signing.dumps(values, salt=OPENED, compress=True)


def unsealed(text: str | None) -> dict[str, Any]:
    """What `sealed` was given. A post without the field says nothing of what its sender saw."""
    try:
        return signing.loads(text, salt=OPENED) if text else {}
    except signing.BadSignature:
        raise BadRequest("This form is out of date. Reload the page.") from None


def guard(form: F, noun: str, by: object = None) -> F:
    """Give a form the conflict notice. Its initial values must be the stored ones, and it not yet validated.

    If they changed after it was opened, it takes those changes that its editor did not type over, and is
    invalid this once. `by` is who saved last.
    """
    fields = {each.name: each for each in form if not each.field.disabled and not each.is_hidden}
    stored = {name: _as_sent(each, each.field.prepare_value(each.initial)) for name, each in fields.items()}
    # In metres, as the reader's unit may change.
    lengths = {name: each.initial for name, each in fields.items() if isinstance(each.field, LengthField)}
    seal = sealed(stored | lengths)
    form.fields[OPENED] = forms.CharField(widget=forms.HiddenInput, required=False, initial=seal)
    if not form.is_bound:
        return form
    opened = unsealed(form.data.get(form.add_prefix(OPENED)))
    for name in lengths.keys() & opened.keys():
        opened[name] = _as_sent(fields[name], fields[name].field.prepare_value(opened[name]))
    typed = {
        name: opened.get(name) if _is_omitted(each) else _as_sent(each, each.data)
        for name, each in fields.items()
    }
    taken, clashes = merge(opened, stored, typed)
    form.data = data = cast(QueryDict, form.data).copy()
    for name, texts in (taken | {OPENED: [seal]}).items():
        data.setlist(form.add_prefix(name), texts)
    differences = [
        Difference(
            f"{each.label} ({length_unit()})" if name in lengths else str(each.label),
            _in_words(each, opened[name]),
            _in_words(each, stored[name]),
            _in_words(each, typed[name]) if name in clashes else None,
        )
        for name, each in fields.items()
        if name in taken or name in clashes
    ]
    if differences:
        cast(Any, form).conflict = Conflict(noun, by, differences)
        form.add_error(None, f"Someone else changed this {noun} after you opened it.")
    return form


def version_posted(form: forms.BaseForm, name: str) -> int | None:
    """The version that a page drawn by 0.1.0 posts in place of the values that it was opened with."""
    text = form.data.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else None


def _is_omitted(bound: forms.BoundField) -> bool:
    return bound.field.widget.value_omitted_from_data(bound.form.data, bound.form.files, bound.html_name)


def _as_sent(bound: forms.BoundField, value: Any) -> list[str]:
    """A field's value as the texts that a browser would post for it."""
    widget = bound.field.widget
    if isinstance(widget, forms.CheckboxInput):
        return ["on"] if value else []
    if isinstance(widget, forms.NullBooleanSelect):
        return [str(widget.format_value(value))]
    if isinstance(value, list | tuple) or getattr(widget, "allow_multiple_selected", False):
        return sorted(map(str, value or ()))
    return ["" if value is None else str(value).replace("\r\n", "\n").strip()]


def _in_words(bound: forms.BoundField, texts: Any) -> str:
    widget = bound.field.widget
    if isinstance(widget, forms.CheckboxInput):
        return "Yes" if texts else "No"
    labels = {str(code): str(label) for code, label in getattr(widget, "choices", ())}
    return "; ".join(labels.get(text, text) for text in texts if text) or MISSING
