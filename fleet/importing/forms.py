"""The form that uploads a file, and the settings posted from its preview."""

from typing import Any

from django import forms

from fleet.accounts.models import User
from fleet.importing.kinds import Kind, all_kinds
from fleet.importing.mappings import REMEMBERED
from toolkit.tables.limits import MAX_BYTES
from toolkit.tables.settings import Options
from toolkit.web.forms import offer

OPTION_PREFIX = "set-"


def kinds_for(user: User) -> list[Kind]:
    """The kinds of file that the user may import."""
    return [kind for kind in all_kinds().values() if kind.allows(user)]


class UploadForm(forms.Form):
    file = forms.FileField(
        help_text=f"CSV, xlsx, JSON, GIS points or tracks, zipped or not, up to {MAX_BYTES // 2**20} MB."
    )
    kind = forms.ChoiceField(label="What it holds", required=False)

    def __init__(self, *args: Any, user: User, **options: Any) -> None:
        super().__init__(*args, **options)
        choices = [("", "Recognize it"), *((kind.name, kind.title) for kind in kinds_for(user))]
        offer(self.fields["kind"], choices)


def options_in(posted: Options, before: Options) -> dict[str, str]:
    """The settings that the user chose on the preview. The reader checks their names and values."""
    if "forget" in posted:
        return {}
    chosen = {
        name.removeprefix(OPTION_PREFIX): value
        for name, value in posted.items()
        if name.startswith(OPTION_PREFIX) and value and "\0" not in name + value
    }
    if (for_all := posted.get("for-all")) in ("keep", "replace"):
        chosen = {name: value for name, value in chosen.items() if not name.startswith("typed:")} | {
            "typed": for_all
        }
    if before.get(REMEMBERED) == "yes" and chosen:
        chosen[REMEMBERED] = "yes"
    # Another file, sheet or encoding has other headings.
    if any(chosen.get(name) != before.get(name) for name in ("file", "sheet", "encoding")):
        return {
            name: value
            for name, value in chosen.items()
            if not name.startswith(("column:", "unit:", "word:"))
        }
    return chosen
