"""Money and decisions in words, for the pages and the reports."""

from fleet.web.tags import MISSING
from screening.decisions.study import Study


def money(million: float | None) -> str:
    """Three significant figures: $4,500, $1.25 million or $3.1 billion."""
    if million is None:
        return MISSING
    dollars = float(f"{abs(million) * 1e6:.3g}")
    sign = "−" if million < 0 and dollars >= 0.5 else ""
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if dollars >= size:
            return f"{sign}${dollars / size:,.10g}\N{NO-BREAK SPACE}{word}"
    return f"{sign}${dollars:,.0f}"


def search_sentences(study: Study) -> list[str]:
    """What the search found, for each verdict that the platform has yet to reach."""
    sentences = []
    for target, way in study.cheapest.items():
        if not way or not way.evaluation:
            tried = "" if study.search_complete else " that was tried"
            sentences.append(f"No combination of the measures{tried} makes it {target}.")
        elif way.measures:
            cost = _priced(way.evaluation.cost_million, way.evaluation.placeholder_cost)
            best = "The cheapest way" if study.search_complete else "The cheapest way found"
            sentences.append(f"{best} to make it {target}: {way.name.lower()}, for {cost}.")
    if not sentences:
        return ["It is acceptable as it stands, so no measure is needed."]
    return [
        *sentences,
        f"Removing it would cost {_priced(study.removal.cost_million, study.removal.placeholder_cost)}.",
    ]


def _priced(million: float, placeholder: bool) -> str:
    return money(million) + (" (placeholder)" if placeholder else "")
