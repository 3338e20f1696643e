"""The assumed scores, made worse where the deck's height or the inspections call for it.

What is known never betters an assumption: that takes a person's assessment.
"""

from reliability.screening.assumptions import FactorRule, Record
from reliability.screening.condition import suggest_r2
from reliability.screening.factors import Factor, exponent_of, spans_for
from reliability.screening.policy import Policy


def known_scores(record: Record, policy: Policy) -> dict[Factor, tuple[float, str]]:
    """The scores that a record's inspections and deck suggest, each with its reason."""
    found: dict[Factor, tuple[float, str]] = {}
    year = record.installed_year
    if evidence := record.condition:
        found["r2"] = suggest_r2(evidence, policy.condition, policy.bands, year), evidence.in_words()
    if record.deck_height_m is not None:
        percent = policy.deck.percent_of_required(record.deck_height_m, record.water_depth_m)
        score, most = round(100 / percent, 2), max(high for _, high in spans_for(policy.bands, "s2", year))
        reason = f"Its deck has {percent}% of the height needed to clear the reference crest"
        if score > most:
            reason += ", which is worse than the band can score"
        found["s2"] = min(score, most), reason if percent < 100 else "Its deck clears the reference crest"
    return found


def score_rules(record: Record, policy: Policy) -> dict[Factor, FactorRule]:
    """The rule for each factor. Where the record gives a worse score, the whole range moves with it."""
    rules = policy.assumptions.factor_rules(record)
    for factor, (score, reason) in known_scores(record, policy).items():
        assumed = rules[factor]
        moved: dict[str, object]
        if (score - assumed.likely) * exponent_of(factor) > 0:
            moved = {"reason": f"{reason}, but only an assessment can better the assumed score"}
        else:
            low, high = (round(end * score / assumed.likely, 3) for end in (assumed.low, assumed.high))
            ends = {"low": min(max(low, 0.001), score), "high": max(min(high, 100), score)}
            moved = {"likely": score, "reason": reason, **ends}
        rules[factor] = assumed.model_copy(update=moved)
    return rules
