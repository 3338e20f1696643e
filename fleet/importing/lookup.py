"""Which of the user's platforms a table's row means, by its key or its name."""

import re
from collections import defaultdict
from typing import Any

from fleet.accounts.models import Organization, User, fold_name
from fleet.platforms.keys import other_keys_of, qualified
from fleet.platforms.models import Platform, label_of
from reliability.schema import Refusal
from toolkit.tables.limits import shown


class PlatformLookup:
    """The platforms that a user may see, indexed by key and by name."""

    def __init__(self, user: User) -> None:
        self.keyed: dict[str, list[Platform]] = defaultdict(list)
        self.named: dict[str, list[Platform]] = defaultdict(list)
        needed = ("key", "name", "area", "block", "installed", "removed", "retired", "is_example")
        visible = Platform.objects.visible_to(user)
        others = other_keys_of(visible)
        operators = dict(Organization.objects.visible_to(user).values_list("pk", "name"))
        for platform in visible.only("operator", *needed):
            operator = operators.get(platform.operator_id or 0)
            for key in filter(None, (platform.key, *others.get(platform.pk, ()))):
                self.keyed[key].append(platform)
                # Where two operators use one key, this says whose is meant.
                if operator and (full := qualified(key, operator)) != platform.key:
                    self.keyed[full].append(platform)
            for name in {_folded(platform.name), _folded(platform.label)}:
                self.named[name].append(platform)

    def platform_of(self, values: dict[str, Any]) -> Platform:
        """The one platform that a row's key or name means. No match, or several, is a refusal."""
        if key := values.get("key"):
            return self._with_key(key, values.get("platform", ""))
        if "platform" not in values:
            raise Refusal("Give the platform’s key or name.", "key")
        name = label_of(values.get("area", ""), values.get("block", ""), values["platform"])
        found = self.named.get(_folded(name)) or self.keyed.get(name, [])
        found = [each for each in found if not (each.is_example or each.retired)] or found
        if len(found) != 1:
            why = f"{len(found):,} platforms are" if found else "None of your platforms is"
            raise Refusal(f"{why} named {shown(name)}. Give its key.", "platform")
        return found[0]

    def _with_key(self, key: str, name: str) -> Platform:
        if not (found := self.keyed.get(key)):
            raise Refusal(f"You have no platform with the key {shown(key)}.", "key")
        if (
            len(found) > 1
            and len(found := [each for each in found if each in self.named.get(_folded(name), ())]) != 1
        ):
            example = qualified(key, str(self.keyed[key][0].operator))
            raise Refusal(
                f"Several platforms have the key {shown(key)}. Give the name, or one like {shown(example)}.",
                "key",
            )
        return found[0]


def _folded(name: str) -> str:
    """The name folded for comparing, with hyphens and underscores as spaces: people write "EI-231-A" too."""
    return fold_name(re.sub("[-_]", " ", name))
