"""Where a row's key goes, when its platform does not have it yet."""

from collections import defaultdict
from typing import Any

from fleet.accounts.models import fold_name
from fleet.importing.platforms.overlay import Overlay
from fleet.importing.platforms.rows import Listed, Record
from fleet.platforms.editing import OTHER_KEY
from fleet.platforms.keys import KEY_TAKEN, publisher_of, qualified
from fleet.platforms.models import Change, OtherKey, Platform
from reliability.schema import Refusal
from toolkit.batching import batches


class NewKeys:
    """Gives out keys for one import. A platform's own key is unique on the site; its others are not."""

    def __init__(self, overlay: Overlay, rows: list[Listed]) -> None:
        self.overlay, self.shared = overlay, 0
        self.holders: dict[str, set[str]] = defaultdict(set)
        """The folded names of the operators that use each key."""
        for id, keys in overlay.keys.items():
            for key in keys:
                self.holders[key].add(fold_name(overlay.stored[id].get("operator", "")))
        self.barred: set[str] = set()
        if not overlay.user.sees_everything:
            self._note_unseen(
                {row.record["key"] for row in rows if "key" in row.record} - self.holders.keys()
            )

    def _note_unseen(self, keys: set[str]) -> None:
        """Note the keys of other operators' platforms. Nothing else is learnt of those."""
        own = self.overlay.user.organization
        assert own
        for batch in batches({*keys, *(qualified(key, own.name) for key in keys)}):
            held: list[tuple[int, Any]] = [
                *Platform.objects.filter(key__in=batch).values_list("pk", "key"),
                *OtherKey.objects.filter(key__in=batch).values_list("platform", "key"),
            ]
            sold = set()
            for ids in batches({id for id, _ in held}):
                sales = Change.objects.filter(platform__in=ids, fields__has_key="operator").values_list(
                    "platform", "fields"
                )
                sold |= {
                    id
                    for id, fields in sales
                    if fields and self.overlay.operators.exists(fields["operator"][0] or "")
                }
            for id, key in held:
                self.holders[key].add("")
                # A seller's old list must not bring back what it has sold.
                if id in sold or publisher_of(key):
                    self.barred.add(key)

    def give(self, row: Listed, stored: Record) -> Record:
        """The key and the other key to add to the row's platform, whose record so far is `stored`."""
        key, operator = row.record["key"], (stored | row.record).get("operator", "")
        if key in self.barred:
            raise Refusal(KEY_TAKEN, "key")
        users, folded = self.holders[key], fold_name(operator)
        if not users:
            users.add(folded)
            return {OTHER_KEY if "key" in stored else "key": key}
        if not operator or folded in users:
            return {}
        users.add(folded)
        self.shared += 1
        if "key" in stored or self.holders[own := qualified(key, operator)]:
            return {OTHER_KEY: key}
        self.holders[own].add(folded)
        return {"key": own, OTHER_KEY: key}

    def notes(self) -> list[str]:
        """A sentence on the keys that other operators use too, if any."""
        note = (
            f"Keys that another operator uses too: {self.shared:,}. Each still finds its own platform, "
            "whose key on this site starts with its operator’s name."
        )
        return [note] * bool(self.shared)
