"""The shipped policies, as plain data. docs/methods/screening.md gives their sources."""

import math
from typing import Any

Document = dict[str, Any]


def _rows(columns: str, *rows: tuple[Any, ...]) -> list[Document]:
    return [dict(zip(columns.split(), row, strict=False)) for row in rows]


_BAND = "factor guideline low high from_year to_year"
_STORM_EFFECTS = ("r5", "Storm waves", 1.0, 1.5)
_QUAKE_EFFECTS = ("r5", "Earthquakes", 1.0, 4.0)


def _bands(*load_effects: tuple[Any, ...]) -> list[Document]:
    return _rows(
        _BAND,
        ("r1", "Designed 1947–1959", 0.5, 0.8, 1947, 1959),
        ("r1", "Designed 1960–1964", 0.6, 1.2, 1960, 1964),
        ("r1", "Designed 1965–1975", 0.7, 1.3, 1965, 1975),
        ("r1", "Designed 1976–1993", 0.9, 1.5, 1976, 1993),
        ("r2", "Poor: much corrosion, dents, fouling or scour", 0.3, 0.8),
        ("r2", "Good", 0.8, 1.0),
        ("r2", "Excellent", 1.0, 1.2),
        ("r3", "Changes have lowered the capacity", 0.5, 0.9),
        ("r3", "No changes", 1.0, 1.0),
        ("r3", "Changes have raised the capacity", 1.1, 1.5),
        ("r4", "Low, as a caisson", 1.0, 1.1),
        ("r4", "Moderate, as four legs with non-ductile bracing", 1.2, 1.3),
        ("r4", "High, as eight legs with ductile bracing", 1.4, 1.5),
        ("r4", "Very high: ductile bracing, and capacity to spare", 1.6, 2.0),
        *load_effects,
        ("s1_wave", "(Reference wave height / design wave height)²", 1.0, 1.5),
        ("s1_drag", "Reference drag / design drag, with spreading, shielding and current", 1.0, 1.5),
        ("s2", "Required / present elevation of the lowest deck", 1.0, 1.5),
        ("s3", "Present / design area under load, with marine growth", 0.5, 1.5),
        ("s4", "Present / design weight", 0.5, 2.0),
    )


_QUESTION = "id text yes no stands_for fact"
_CONTRACTS = "Would losing it break supply contracts?"
_COSTLY = "Would it be costly to replace?"
QUESTIONS = {
    "life": _rows(
        _QUESTION,
        ("101", "Is it permanently manned?", "102", "very_low", "manned", "manned"),
        ("102", "Is the crew evacuated before severe storms?", "high", "very_high", "evacuated"),
    ),
    "spill": _rows(
        _QUESTION,
        ("201", "Does it store crude?", "very_high", "202", "stores_crude"),
        ("202", "Has it any producing wells?", "203", "204", "producing_wells"),
        ("203", "Do the wells' subsurface safety valves work?", "204", "very_high", "well_valves_work"),
        ("204", "Has it any risers?", "205", "very_low", "has_risers"),
        ("205", "Do the risers' emergency shutdown valves work?", "low", "very_high", "riser_valves_work"),
    ),
    "economic": _rows(
        _QUESTION,
        ("301", "Is its production significant?", "309", "302", "significant_production"),
        ("302", "Does it serve several functions?", "305", "303", "several_functions"),
        ("303", _CONTRACTS, "medium..very_high", "304", "breaks_contracts"),
        ("304", _COSTLY, "medium..very_high", "low", "costly_to_replace"),
        ("305", "Is it linked to other platforms?", "306", "309", "linked_to_others"),
        ("306", "Would losing it seriously affect those platforms?", "309", "307", "affects_others"),
        ("307", _CONTRACTS, "high..very_high", "308", "breaks_contracts"),
        ("308", _COSTLY, "high..very_high", "medium", "costly_to_replace"),
        ("309", _CONTRACTS, "very_high", "310", "breaks_contracts"),
        ("310", _COSTLY, "very_high", "high", "costly_to_replace"),
    ),
}

_SCORE = "factor low likely high reason to_year structure from_legs from_depth_m"
_LATER = 2200
_ASSUMED_SCORES = _rows(
    _SCORE,
    ("r1", 0.5, 0.65, 0.8, "The middle of the band for 1947–1959", 1959),
    ("r1", 0.6, 0.9, 1.2, "The middle of the band for 1960–1964", 1964),
    ("r1", 0.7, 1.0, 1.3, "The middle of the band for 1965–1975", 1975),
    ("r1", 0.9, 1.2, 1.5, "The middle of the band for 1976–1993", 1993),
    (
        "r1",
        1.2,
        1.35,
        1.5,
        "Designed to the reference code or later: the upper half of the last band",
        _LATER,
    ),
    ("r1", 0.5, 1.0, 1.5, "Its year is not known, so any era is possible"),
    ("r2", 0.7, 0.9, 1.1, "Good condition, until an inspection says otherwise"),
    ("r3", 0.9, 1.0, 1.1, "No known changes to the structure"),
    ("r4", 1.0, 1.05, 1.1, "A caisson has no second load path", None, "caisson"),
    ("r4", 1.0, 1.1, 1.2, "A well protector is lightly braced", None, "well_protector"),
    ("r4", 1.4, 1.45, 1.5, "Eight legs or more", None, None, 8),
    ("r4", 1.15, 1.25, 1.35, "Three to seven legs", None, None, 3),
    ("r4", 1.0, 1.05, 1.1, "One or two legs", None, None, 1),
    ("r4", 1.2, 1.3, 1.5, "Four or eight legs are both common at this depth", None, "fixed", None, 30),
    ("r4", 1.1, 1.25, 1.4, "Taken as a four-leg jacket", None, "fixed"),
    ("r4", 1.0, 1.2, 1.5, "Its type is not known; taken as a steel jacket"),
    ("r5", 1.0, 1.2, 1.4, "The value for Bea's Platform A, a conventional jacket"),
    ("s1_wave", 1.1, 1.3, 1.5, "Designs of this age used a wave well below today's", 1964),
    ("s1_wave", 1.0, 1.15, 1.3, "Designs of this age used a wave somewhat below today's", 1975),
    ("s1_wave", 1.0, 1.0, 1.1, "Designed for about today's reference wave", _LATER),
    ("s1_wave", 1.0, 1.2, 1.5, "Its year is not known"),
    ("s1_drag", 1.0, 1.05, 1.15, "Designed before the 1993 wave-force procedure", 1993),
    ("s1_drag", 1.0, 1.0, 1.05, "Designed after the 1993 wave-force procedure", _LATER),
    ("s1_drag", 1.0, 1.05, 1.15, "Its year is not known"),
    ("s2", 1.0, 1.2, 1.4, "Decks of this age are often low", 1964),
    ("s2", 1.0, 1.1, 1.2, "Decks of this age are sometimes low", 1975),
    ("s2", 1.0, 1.0, 1.1, "The deck is taken to clear the reference wave", _LATER),
    ("s2", 1.0, 1.15, 1.4, "Its year is not known"),
    ("s3", 0.9, 1.0, 1.1, "No known change to the loaded area"),
    ("s4", 0.9, 1.0, 1.1, "No known change to the weight"),
)

_ANSWER = "question chance_yes structure from_depth_m"


def _assumptions(*life: tuple[Any, ...]) -> Document:
    answers = _rows(
        _ANSWER,
        ("101", 0.01, "caisson"),
        ("101", 0.02, "well_protector"),
        *life,
        ("201", 0.01, "caisson"),
        ("201", 0.05),
        ("202", 0.7),
        ("203", 0.95),
        ("204", 0.9),
        ("205", 0.95),
        ("301", 0.03, "caisson"),
        ("301", 0.05, "well_protector"),
        ("301", 0.6, None, 60),
        ("301", 0.25),
        ("302", 0.02, "caisson"),
        ("302", 0.05, "well_protector"),
        ("302", 0.3),
        ("303", 0.05),
        ("304", 0.03, "caisson"),
        ("304", 0.05, "well_protector"),
        ("304", 0.6, None, 30),
        ("304", 0.2),
        ("305", 0.7),
        ("306", 0.4),
        ("307", 0.1),
        ("308", 0.4),
        ("309", 0.2),
        ("310", 0.7, None, 120),
        ("310", 0.4),
    )
    return {"factors": _ASSUMED_SCORES, "answers": answers}


def _guidelines(cf_per_decade: float, *factors: float) -> Document:
    rates_and_sigmas = ((0.01, 0.3), (0.05, 0.2), (0.1, 0.15), (0.5, 0.0))
    levels = [(factor, *rest) for factor, rest in zip(factors, rates_and_sigmas, strict=True)]
    return {
        "cf_per_decade": cf_per_decade,
        "acceptable": {"slope": 0.74, "intercept": 1.12},
        "marginal": {"slope": 0.60, "intercept": 0.95},
        "levels": _rows("factor false_positive_rate sigma", *levels),
    }


_UTILITIES = {
    "life": {"aversion": 10, "weight": 7},
    "spill": {"aversion": 5, "weight": 5},
    "economic": {"aversion": 1, "weight": 3},
}
_NOT_EVACUATED = _assumptions(("101", 0.7), ("102", 0.1))

_GULF: Document = {
    "name": "gulf-of-mexico",
    "title": "Gulf of Mexico",
    "relation": {"sigma_load": 0.6, "sigma_resistance": 0.2, "return_period_years": 100},
    "guidelines": _guidelines(1.25, 1.5, 1.2, 1.1, 1),
    "code_rsr": {"name": "API RP 2A, manned and not evacuated", "rsr": 1.6},
    "bands": _bands(_STORM_EFFECTS),
    "questions": QUESTIONS,
    "deck": {},
    "combination": _UTILITIES | {"life_floor": 4.0},
    "assumptions": _assumptions(("101", 0.6, None, 60), ("101", 0.25), ("102", 0.97)),
}
_NORTH_SEA: Document = _GULF | {
    "name": "north-sea",
    "title": "North Sea",
    "relation": {"sigma_load": 0.3, "sigma_resistance": 0.2, "return_period_years": 100},
    "code_rsr": None,
    "assumptions": _NOT_EVACUATED,
    "deck": {"crest_m": 18.5},
}
_CALIFORNIA: Document = _NORTH_SEA | {
    "name": "ca-ims",
    "title": "California (CA IMS)",
    "relation": {"sigma_load": 0.3, "sigma_resistance": 0.1, "return_period_years": 100},
    "guidelines": _guidelines(0.8, 1, 1, 1, 1),
    "bands": _bands(_STORM_EFFECTS, _QUAKE_EFFECTS),
    "combination": _UTILITIES,
    "deck": {"crest_m": 10.5},
}
_CAMPECHE: Document = _NORTH_SEA | {
    "name": "bay-of-campeche",
    "title": "Bay of Campeche (earthquakes)",
    "hazard": "earthquake",
    "relation": {
        "sigma_load": 1.2,
        # De León and Ortega state the total, 1.21.
        "sigma_resistance": round(math.sqrt(1.21**2 - 1.2**2), 6),
        "return_period_years": 200,
        "k": 2.57,
        "resistance_bias": 1.4,
        "load_factor": 0.95,
    },
    "code_rsr": {"name": "Mexico's code, high consequence", "rsr": 1.9},
    "bands": _bands(_QUAKE_EFFECTS),
    "deck": {},
}

SHIPPED: dict[str, Document] = {p["name"]: p for p in (_GULF, _NORTH_SEA, _CALIFORNIA, _CAMPECHE)}
