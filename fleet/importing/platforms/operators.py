"""The organizations that a list names, by their present names or their former ones."""

from typing import Any

from fleet.accounts.models import User, fold_name
from fleet.accounts.rules import present_names
from reliability.schema import Refusal
from toolkit.tables.limits import listed, shown


class Operators:
    """The names of the organizations that one user may see."""

    def __init__(self, user: User) -> None:
        self._present = present_names(user)
        self._own = None if user.sees_everything or not user.organization else user.organization.name
        self._met: dict[str, str] = {}

    def present(self, name: str) -> str:
        """The present name of the organization that has or had this one. An unknown name stays as it is."""
        return self._present.get(fold_name(name), name)

    def exists(self, name: str) -> bool:
        return fold_name(name) in self._present

    def settle(self, record: dict[str, Any]) -> None:
        """Give a row its operator's present name. An operator's own row that names another is refused."""
        if not (name := record.get("operator", self._own)):
            return
        if name not in self._met:
            self._met[name] = self.present(name)
        record["operator"] = self._met[name]
        if self._own and record["operator"] != self._present.get(fold_name(self._own)):
            raise Refusal(
                f"You can import only the platforms of {self._own}. Report a sale on its Record tab.",
                "operator",
            )

    def notes(self) -> list[str]:
        """A sentence on the former names that were met, if any."""
        former = [
            f"{shown(was)} is now {shown(now)}"
            for was, now in self._met.items()
            if fold_name(was) != fold_name(now)
        ]
        return [f"Former names of organizations were recognized: {listed(former)}."] * bool(former)
