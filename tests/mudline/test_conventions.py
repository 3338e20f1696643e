"""The rules of docs/architecture.md that neither import-linter nor mypy can check."""

import re
from pathlib import Path

import pytest
from django.conf import settings
from django.urls import URLResolver
from rest_framework.mixins import DestroyModelMixin

from mudline import urls
from tests.fixtures.commands import ROOT

SOURCES = {
    path.relative_to(ROOT): path.read_text(encoding="utf-8")
    for root in ("mudline", "screening", "fleet", "toolkit")
    for path in (ROOT / root).rglob("*.py")
}


def matching(pattern):
    return {path for path, text in SOURCES.items() if re.search(pattern, text, re.MULTILINE)}


def views_in(patterns):
    for entry in patterns:
        yield from views_in(entry.url_patterns) if isinstance(entry, URLResolver) else [entry.callback]


def test_every_apps_routes_are_listed():
    entries = [entry for entry in (*urls.urlpatterns, *urls.api) if isinstance(entry, URLResolver)]
    listed = {Path(entry.urlconf_name.__file__) for entry in entries if not entry.namespace}
    assert listed == {ROOT / path for path in matching(r"^urlpatterns\b") if path.parts[0] != "mudline"}


def test_every_package_whose_modules_are_found_by_name_is_installed():
    found_by_name = {"models", "handlers", "imports", "presenters", "signals", "templatetags"}
    apps = {
        ".".join(path.parts[:depth])
        for path in SOURCES
        for depth, part in enumerate(path.with_suffix("").parts)
        if part in found_by_name
    }
    assert apps <= set(settings.INSTALLED_APPS)


def test_receivers_are_in_signals_modules():
    assert {path.name for path in matching(r"@receiver|[a-z_]+(?<!sqlite3)(?<!connection)\.connect\(")} == {
        "signals.py"
    }


def test_no_page_or_route_deletes_a_record_itself():
    assert not [path for path in matching(r"\.delete\(\)") if re.search(r"views|api\.py", str(path))]
    destroyers = {
        view.cls for view in views_in(urls.api) if issubclass(getattr(view, "cls", object), DestroyModelMixin)
    }
    assert destroyers
    for view in destroyers:
        inherited = (view.destroy, view.perform_destroy)
        assert inherited != (DestroyModelMixin.destroy, DestroyModelMixin.perform_destroy), view


@pytest.mark.parametrize(
    ("pattern", "home"),
    [
        (r"Provisionally \{", "screening/verdicts.py"),
        (r"raise EditConflict", "toolkit/conflicts.py"),
        (r"while \w+ := list\(islice\(", "toolkit/batching.py"),
    ],
)
def test_each_thing_has_one_home(pattern, home):
    assert matching(pattern) == {Path(home)}
