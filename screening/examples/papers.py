"""Platforms from the papers, as they stood when studied. Positions and Andrew's years are BSEE's."""

from typing import Any

# Block and name, year, depth in feet, latitude, longitude (ABS 2004, Tables E.1 and 3.6).
_LILI = (
    ("EI 176 A-VALVE", 1958, 80, 28.792, -91.760),
    ("EI 215 D01", 1983, 98, 28.650, -91.486),
    ("EI 231 CA", 1968, 111, 28.598, -91.455),
    ("EI 231 CB", 1971, 106, 28.602, -91.473),
    ("EI 252 C/L", 1964, 148, 28.520, -91.527),
    ("EI 273 A", 1970, 191, 28.413, -91.611),
    ("EI 275 A", 1964, 172, 28.440, -91.480),
    ("EI 276 B-AUX", 1971, 172, 28.445, -91.471),
    ("EI 295 A-PRD", 1972, 211, 28.344, -91.574),
    ("EI 309 C", 1969, 218, 28.297, -91.716),
    ("EI 314 A", 1973, 235, 28.256, -91.740),
    ("EI 322 A-PRD", 1978, 235, 28.290, -91.351),
    ("EI 324 A", 1990, 260, 28.236, -91.411),
    ("EI 330 A", 1971, 244, 28.238, -91.696),
    ("EI 330 B", 1971, 248, 28.223, -91.694),
    ("EI 337 A", 1982, 268, 28.178, -91.733),
    ("SS 204 A", 1968, 100, 28.529, -91.099),
    ("SS 269 A", 1965, 170, 28.331, -91.205),
)
# ABS 2004, Table 3.3. BSEE does not list ST 130 Q.
_ANDREW = (
    ("ST 151 K", 1964, 137, 28.616, -90.256),
    ("ST 130 Q", None, None, None, None),
    ("ST 151 H", 1964, 137, 28.617, -90.256),
    ("ST 130 A", 1958, 136, 28.686, -90.153),
    ("ST 177 B", 1965, 142, 28.513, -90.372),
    ("SS 139 T25", 1972, 62, 28.784, -90.768),
    ("ST 72 T21", 1972, 63, 28.789, -90.608),
)
_STORM_NOTE = (
    "From ABS (2004), as it stood before Hurricane {}; it may have been removed since. The position, and any "
    "year or depth that the report omits, are from BSEE's list. Its type is assumed."
)
_CASE_STUDIES: dict[str, dict[str, Any]] = {
    "bea-a": {
        "name": "Platform A",
        "group": "Bea (1993)",
        "year": 1970,
        "depth_ft": None,
        "region": "gulf-of-mexico",
        "legs": 8,
        "notes": "A drilling and production platform in the Main Pass area. The paper gives no position.",
    },
    "bea-b": {
        "name": "Platform B",
        "group": "Bea (1993)",
        "year": 1964,
        "depth_ft": 60,
        "region": "california",
        "legs": 12,
        "miles_to_land": 2,
        "manned": False,
        "notes": "Repaired and strengthened, and manned only at times. The paper gives no position.",
    },
    "staneff": {
        "name": "California 1953",
        "group": "Staneff et al. (1995)",
        "year": 1953,
        "depth_ft": None,
        "region": "california",
        "legs": 4,
        "manned": True,
        "notes": "The paper's hypothetical four-leg platform.",
    },
}


def platforms() -> dict[str, dict[str, Any]]:
    """Each example's facts, by its key: "ei-231-ca", "bea-a"."""
    found = {key: facts | {"type": "fixed"} for key, facts in _CASE_STUDIES.items()}
    for storm, rows in (("Lili", _LILI), ("Andrew", _ANDREW)):
        for label, year, depth_ft, latitude, longitude in rows:
            area, block, name = label.split()
            found[label.lower().replace(" ", "-").replace("/", "")] = {
                "group": f"Hurricane {storm}",
                "area": area,
                "block": block,
                "name": name,
                "type": "fixed",
                "region": "gulf-of-mexico",
                "year": year,
                "depth_ft": depth_ft,
                "latitude": latitude,
                "longitude": longitude,
                "notes": _STORM_NOTE.format(storm),
            }
    return found


def _scores(*scores: float) -> dict[str, float]:
    return dict(zip(("r1", "r2", "r3", "r4", "r5", "s1", "s2", "s3", "s4"), scores, strict=True))


_A_RATINGS = {"consequences": {"life": "very_low", "spill": "low", "economic": "high"}}
_B_ANSWERS = {"101": False, "201": False, "202": True, "203": True, "204": True, "205": True}
ASSESSMENTS: tuple[tuple[str, dict[str, Any], str], ...] = (
    (
        "staneff",
        {
            "factors": _scores(0.65, 0.9, 1, 1.25, 2.5, 1.25, 1.25, 1, 1.25),
            "answers": {"101": True, "102": False, "201": True, "301": True, "309": True},
        },
        "Staneff et al. (1995), Tables 4 and 5.",
    ),
    (
        "bea-a",
        {"factors": _scores(1, 1, 1, 1.5, 1.2, 1, 1, 1, 1), **_A_RATINGS},
        "Bea's (1993) scores. The consequence ratings are assumed for this example.",
    ),
    (
        "bea-b",
        {"level": 4, "annual_pf": 3e-3, "answers": _B_ANSWERS, "consequences": {"economic": "medium"}},
        "Bea's (1993) total probability, with marine growth managed and both kinds of uncertainty. "
        "The economic rating is assumed for this example.",
    ),
)
