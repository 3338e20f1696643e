"""The platforms that the dashboard's filters pick, with all that is shown of them as a whole."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cached_property
from hashlib import sha256
from typing import Any, Self

import numpy as np
from django.db.models import QuerySet

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from reliability.schema import Problem, Refusal
from screening.dashboard.cache import cached_by
from screening.dashboard.fleet_rows import NO_SCORE, RISK_COLUMNS, Rows, rows_of
from screening.dashboard.ranking import MEASURES, Place, Ranking
from screening.dashboard.summary import Summary, summarize
from screening.register.filters import FleetFilter, with_standing
from screening.register.views import with_row_details
from screening.risk.figures import FleetFigures, figures_of
from screening.risk.in_force import basis_in_force
from screening.risk.models import NoFigure, PlatformRisk
from toolkit.batching import batches
from toolkit.web.tags import day


class Selection:
    """The platforms that one user's filters pick, ranked by the measure that `rank_by` names.

    A filter that cannot be read picks none.
    """

    def __init__(self, user: User, query: Mapping[str, str]) -> None:
        self.user, self.rank_by = user, query.get("rank_by") or ""
        self.filterset = FleetFilter(query, Platform.objects.visible_to(user), user=user)

    def checked(self) -> Self:
        """Raise `Refusal` for a filter or a measure that cannot be read."""
        problems = [Problem(name, " ".join(messages)) for name, messages in self.filterset.errors.items()]
        if self.rank_by and self.rank_by not in MEASURES:
            problems.append(Problem("rank_by", f"Should be one of {', '.join(MEASURES)}."))
        elif not problems and self.day and self.rank_by not in ("", "shortfall"):
            problems.append(Problem("rank_by", "A past day can be ranked only by shortfall."))
        if problems:
            raise Refusal.of(problems)
        return self

    @property
    def platforms(self) -> QuerySet:
        """The platforms, joined to their standing as `shown`."""
        return self.filterset.qs

    @property
    def day(self) -> date | None:
        """The day that the filters look back to, or None for today."""
        return self.filterset.day if self.filterset.is_valid() else None

    @cached_property
    def rows(self) -> Rows:
        return rows_of(self.platforms, self.day)

    @cached_property
    def summary(self) -> Summary:
        return summarize(self.rows)

    @cached_property
    def figures(self) -> FleetFigures | None:
        """Their yearly risk together; None where none of them has a figure."""
        if not np.isfinite(self.rows["annual_chance"]).any():
            return None
        content = [sha256(self.rows[name].tobytes()).digest() for name in ("id", "destroyed", *RISK_COLUMNS)]
        return cached_by((content, basis_in_force()), lambda: figures_of(self.filterset))

    @cached_property
    def leads_with_risk(self) -> bool:
        """Whether at least half of those with a score have a figure. Otherwise the verdicts lead."""
        scored = np.count_nonzero((self.rows["verdict"] != NO_SCORE) & ~self.rows["destroyed"])
        return bool(self.figures and 2 * self.figures.platforms >= scored)

    @property
    def measure(self) -> str:
        """What they are ranked by: a key of `MEASURES`."""
        if self.figures and self.rank_by in MEASURES:
            return self.rank_by
        return "expected_loss_million" if self.leads_with_risk else "shortfall"

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.rows, self.measure)

    @property
    def has_a_first_50(self) -> bool:
        """Whether a platform's chance of belonging in the first 50 says anything."""
        # The bar is 0 where no more than 50 have any risk to speak of.
        return bool(self.figures and self.figures.bars.get(self.measure))

    def platforms_at(self, places: Iterable[Place]) -> Iterator[Any]:
        """Yield the platforms at these places.

        Each has its `place`; its standing as `shown`, or None; its risk as `yearly`, which is empty where it
        has none; and `in_first`, its chance of belonging in the first 50 of these.
        """
        visible = with_row_details(with_standing(Platform.objects.visible_to(self.user), self.day))
        unknown = PlatformRisk(no_figure=NoFigure.GONE)
        for batch in batches(places):
            found: dict[int, Any] = visible.defer("risk__facts", "risk__packed").in_bulk(
                [p.id for p in batch]
            )
            batch = [place for place in batch if place.id in found]
            risks = [unknown if self.day else getattr(found[place.id], "risk", unknown) for place in batch]
            for place, risk, in_first in zip(batch, risks, self._chances_in_first(risks), strict=True):
                platform = found[place.id]
                platform.place, platform.yearly, platform.in_first = place, risk, in_first
                platform.shown = getattr(platform, "shown", None)
                yield platform

    def _chances_in_first(self, risks: list[PlatformRisk]) -> list[float | None]:
        if self.figures and self.has_a_first_50:
            return self.figures.chances_in_first(risks, self.measure)
        return [None] * len(risks)

    def filters_in_words(self) -> list[str]:
        """Each filter that is set, as "Label: value"."""
        form, said = self.filterset.form, []
        for name, value in form.cleaned_data.items():
            if value not in (None, "") and name != "ordering":
                choices = {str(code): words for code, words in getattr(form.fields[name], "choices", ())}
                text = day(value) if isinstance(value, date) else choices.get(str(value).lower(), value)
                said.append(f"{form[name].label}: {text}")
        return said
