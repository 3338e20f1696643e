"""One assessment, step by step, with enough figures to check it on a calculator."""

import math
from collections.abc import Iterator

from reliability.screening.acceptance import beta_of
from reliability.screening.consequences import CATEGORY_TITLES, Utility, unfloored_cf, value_of
from reliability.screening.factors import TITLES, bands_for, exponent_of
from screening.assessments import explanations
from screening.assessments.models import Assessment
from screening.assessments.page_context import input_rows
from screening.assessments.rating_sources import rating_sources
from screening.reports import wording
from screening.verdicts import verdict_words
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.tables import grid
from toolkit.pdf.text import SMALL, paragraph
from toolkit.web.tags import number, probability

_FACTORS_BY_TITLE = {title: factor for factor, title in TITLES.items()}


def calculation(assessment: Assessment) -> Story:
    """Print where an assessment's inputs came from, then the five steps to its verdict."""
    is_automatic = assessment.origin == Assessment.Origin.REGISTER
    how = "taken from the register" if is_automatic else f"given by {wording.who(assessment.author)}"
    again = f" They were judged again on {wording.moment(assessment.created_at)}." * bool(
        assessment.replaces_id
    )
    yield paragraph(
        f"Its inputs were {how} on {wording.moment(assessment.evidence_at)}.{again} "
        f"Policy: {assessment.policy}."
    )
    if assessment.note:
        yield paragraph(f"Note: {assessment.note}")
    steps = {
        "Reserve strength": _strength,
        "Consequences of failure": _ratings,
        "The consequences combined": _combination,
        "The RSR required": _required,
        "Verdict": _verdict,
    }
    for place, (title, step) in enumerate(steps.items(), 1):
        yield from blocks.subsection(f"Step {place}. {title}")
        yield from step(assessment)


def _strength(assessment: Assessment) -> Story:
    if scores := assessment.result["factors"]:
        yield grid(["Factor", "Score", "Source", "Basis"], list(_score_rows(assessment)), (0, 2, 3))
        above, below = (
            " × ".join(
                f"{score:g}" for factor, score in sorted(scores.items()) if exponent_of(factor) == side
            )
            for side in (1, -1)
        )
        yield paragraph(
            "The capacity factors (R) multiply the RSR, and the load factors (S) divide it (Bea 1993).\n"
            f"RSR = ({above}) / ({below}) = {assessment.rsr:.3f}"
        )
        return
    by_analysis = assessment.origin == Assessment.Origin.ANALYSIS
    source = "an analysis in Mudline" if by_analysis else f"work entered by {wording.who(assessment.author)}"
    if pf := assessment.inputs.get("annual_pf"):
        yield paragraph(
            f"At Level {assessment.level}, {source} gives a notional probability of failure of "
            f"{probability(pf)} "
            f"a year, so β = {beta_of(pf):.3f}. By the relation in step 4, that counts as "
            f"RSR = {assessment.rsr:.3f}."
        )
    else:
        yield paragraph(f"At Level {assessment.level}, {source} gives RSR = {assessment.rsr:.3f}.")


def _score_rows(assessment: Assessment) -> Iterator[list[str]]:
    bands, year = assessment.policy.policy.bands, assessment.inputs.get("record", {}).get("installed_year")
    for title, score, rule, reason, source in input_rows(assessment)["scores"]:
        if rule:
            yield [title, f"{score:g}", "Assumed", f"{rule['reason']} ({rule['low']:g}–{rule['high']:g})"]
            continue
        factor = _FACTORS_BY_TITLE[title]
        own = [] if factor == "s1" else bands_for(bands, factor, year)
        basis = " Or: ".join(f"{b.guideline.rstrip('.')}." for b in own if b.low <= score <= b.high)
        if factor in assessment.result["outside_bands"]:
            basis = "Outside its band."
        yield [
            title,
            f"{score:g}",
            source or "Entered",
            f"{basis} Reason given: {reason}".strip() if reason else basis,
        ]


def _ratings(assessment: Assessment) -> Story:
    inputs = assessment.inputs
    if assessment.origin == Assessment.Origin.ANALYSIS and (
        inputs.get("answers") or inputs.get("consequences")
    ):
        yield paragraph("An analysis rates no consequences. It takes those last accepted for the platform.")
    yield grid(["Question", "Answer", "Source"], [list(row) for row in rating_sources(assessment)], (0, 1, 2))


def _combination(assessment: Assessment) -> Story:
    result, rules = assessment.result, assessment.policy.policy.combination
    ratings, how = result["consequences"], result["combination"]
    cf = unfloored_cf(ratings, how, rules)
    if how == "utility":
        curves: dict[str, Utility] = {name: getattr(rules, name) for name in CATEGORY_TITLES}
        utilities = {name: curve.of(value_of(ratings[name])) for name, curve in curves.items()}
        figures = {
            title: (
                value_of(ratings[name]),
                curves[name].aversion,
                curves[name].weight,
                round(utilities[name], 4),
            )
            for name, title in CATEGORY_TITLES.items()
        }
        headings = ["Category", "Rating (x)", "Risk aversion (b)", "Weight (k)", "Utility (U)"]
        yield grid(headings, [[title, *(f"{x:g}" for x in row)] for title, row in figures.items()])
        weighted = sum(curve.weight * utilities[name] for name, curve in curves.items())
        total = sum(curve.weight for curve in curves.values())
        yield paragraph(
            "U = 1 − b/(b − 1) × (1 − b^(−x/5)), or 1 − x/5 where b is 1 (Staneff, Ibbs and Bea 1995).\n"
            f"Cf = 5 − 5 × Σ kU / Σ k = 5 − 5 × {weighted:.4f} / {total:g} = {cf:.3f}"
        )
    elif how == "tabular":
        yield paragraph(
            "The gravest rating sets the unit interval, and the other two the place within it "
            f"(Staneff, Ibbs and Bea 1995, Table 3).\nCf = {cf:.3f}"
        )
    else:
        yield paragraph(f"Each category is judged on its own, so the gravest rating governs.\nCf = {cf:.3f}")
    if assessment.cf > cf + 1e-9:
        yield paragraph(f"Loss of life is rated very high, so the policy raises Cf to {assessment.cf:g}.")


def _required(assessment: Assessment) -> Story:
    policy, required = assessment.policy.policy, assessment.result["required_rsr"]
    lines, relation, factor = (
        policy.guidelines,
        policy.relation,
        policy.guidelines.level_factor(assessment.level),
    )
    names, decades = ("acceptable", "marginal"), assessment.cf / lines.cf_per_decade
    columns = {"Line": [name.capitalize() for name in names]}
    if lines.placed:
        yield paragraph(f"The policy’s lines were placed by hand, and are read at Cf {assessment.cf:.3f}.")
    else:
        yield paragraph(
            f"The consequence measure is CM = 10^(Cf / {lines.cf_per_decade:g}) = "
            f"${lines.cost_million(assessment.cf):,.2f} million. Each line tolerates a notional "
            "yearly probability of "
            "failure Pf = 10^−(slope × log CM + intercept), whose reliability index is β."
        )
        guides = [getattr(lines, name) for name in names]
        pfs = [10 ** -guide.exponent(decades) for guide in guides]
        columns |= {
            "Slope": [f"{guide.slope:g}" for guide in guides],
            "Intercept": [f"{guide.intercept:g}" for guide in guides],
            "Pf": [probability(pf) for pf in pfs],
            "β": [number(beta_of(pf), 3) for pf in pfs],
        }
    yield paragraph(
        f"By the policy’s uncertainties, RSR = {math.exp(relation.log_rsr_at_even_odds):.4f} × "
        f"exp({relation.sigma:.4f} × β). A simpler level knows less, so its factor asks for more."
    )
    columns |= {
        "RSR": [number(required[name] / factor, 3) for name in names],
        f"Level {assessment.level} factor": [f"{factor:.4g}"] * 2,
        "Required RSR": [number(required[name], 3) for name in names],
    }
    yield grid(list(columns), list(zip(*columns.values(), strict=True)))


def _verdict(assessment: Assessment) -> Story:
    result = assessment.result
    verdict = verdict_words(assessment.verdict, assessment.provisional)
    yield paragraph(f"{verdict}. {explanations.verdict_sentence(result)}")
    yield paragraph(
        f"Second opinion, which does not change the verdict: {explanations.second_opinion(result)}"
    )
    if code := result["code_rsr"]:
        yield paragraph(f"For comparison, {code['name']}: RSR {code['rsr']:g}.", SMALL)
    yield from (paragraph(f"Warning: {warning}") for warning in result["warnings"])
