"""The choices made in reading a file, each of which its user can see and overrule."""

from collections.abc import Mapping
from dataclasses import dataclass

from reliability.schema import Refusal
from toolkit.tables.limits import shown

Options = Mapping[str, str]
"""A user's choices by setting, such as {"dates": "dmy", "unit:length_m": "ft"}."""


@dataclass
class Setting:
    """One choice in how a file is read: what the file suggests, and what the user chose."""

    name: str
    label: str
    choices: Mapping[str, str]
    found: str | None
    """What the file itself suggests."""
    chosen: str | None
    question: str = ""
    """The ambiguity that must be settled before the file can be used."""

    @property
    def value(self) -> str | None:
        return self.chosen or self.found

    @property
    def found_label(self) -> str:
        return self.choices.get(self.found or "", "")


class Settings(dict[str, Setting]):
    """The settings met while reading one file, by name, with the user's `options` for them."""

    def __init__(self, options: Options) -> None:
        super().__init__()
        self.options = options

    def offer(
        self,
        name: str,
        label: str,
        choices: Mapping[str, str],
        found: str | None = None,
        *,
        chosen: str | None = None,
    ) -> Setting:
        """Add a setting unless it is there, and return it. An option not among `choices` is refused."""
        chosen = chosen or self.options.get(name) or None
        if chosen and chosen not in choices:
            raise Refusal(f"{shown(chosen)} should be one of: {', '.join(choices)}.", name)
        return self.setdefault(name, Setting(name, label, choices, found, chosen))

    def ask(self, name: str, question: str) -> None:
        """Mark an offered setting as one that the user must choose. Its first question stands."""
        self[name].question = self[name].question or question

    @property
    def questions(self) -> list[Setting]:
        """The settings that the user must choose before the file can be used."""
        return [setting for setting in self.values() if setting.question]
