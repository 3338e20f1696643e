"""Money and decisions in words, for the pages and the reports."""

from reliability.decisions.whatif import Evaluation
from screening.decisions.studies import Study
from toolkit.web.tags import MISSING


def money(million: float | None) -> str:
    """Write millions of dollars to three significant figures: $4,500, $1.25 million or $3.1 billion."""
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
    sentences, missed = [], []
    best = "The cheapest way" if study.search_complete else "The cheapest way found"
    for target, way in study.cheapest.items():
        if not way or not way.evaluation:
            missed.append(target)
        elif way.measures:
            sentences.append(f"{best} to make it {target}: {way.name.lower()}, for {priced(way.evaluation)}.")
    if missed:
        tried = "at the sizes tried" if study.search_complete else "among those that could be tried"
        sentences.append(f"No combination of the measures, {tried}, makes it {' or '.join(missed)}.")
    return sentences or ["It is acceptable as it stands, so no measure is needed."]


def priced(way: Evaluation) -> str:
    """Write a cost with its caveats, as "$2 million (placeholder cost, assumed effect)"."""
    marks = ["placeholder cost"] * way.placeholder_cost + ["assumed effect"] * way.assumed_effect
    return money(way.cost_million) + (f" ({', '.join(marks)})" if marks else "")
