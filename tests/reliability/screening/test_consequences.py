from itertools import permutations

import pytest

from reliability.screening.consequences import CATEGORIES, RATINGS, Utility, class_of, tabular_cf
from reliability.screening.policy import shipped_policy
from reliability.screening.questions import walk

STANEFF_TABLE_3 = """
555 5.000 554 4.933 553 4.867 552 4.800 551 4.733 544 4.667 543 4.600 542 4.533 541 4.467 533 4.400
532 4.333 531 4.267 522 4.200 521 4.133 511 4.067 444 4.000 443 3.900 442 3.800 441 3.700 433 3.600
432 3.500 431 3.400 422 3.300 421 3.200 411 3.100 333 3.000 332 2.833 331 2.667 322 2.500 321 2.333
311 2.167 222 2.000 221 1.667 211 1.333 111 1.000
"""

# Staneff's Table 2, written out path by path.
PATHS = {
    "life": ["101n very_low", "101y 102y high", "101y 102n very_high"],
    "spill": [
        "201y very_high",
        "201n 202y 203n very_high",
        "201n 202y 203y 204n very_low",
        "201n 202y 203y 204y 205y low",
        "201n 202y 203y 204y 205n very_high",
        "201n 202n 204n very_low",
        "201n 202n 204y 205y low",
        "201n 202n 204y 205n very_high",
    ],
    "economic": [
        *(
            f"{start} {end}"
            for start in ("301y", "301n 302y 305n", "301n 302y 305y 306y")
            for end in ("309y very_high", "309n 310y very_high", "309n 310n high")
        ),
        "301n 302n 303y medium,high,very_high",
        "301n 302n 303n 304y medium,high,very_high",
        "301n 302n 303n 304n low",
        "301n 302y 305y 306n 307y high,very_high",
        "301n 302y 305y 306n 307n 308y high,very_high",
        "301n 302y 305y 306n 307n 308n medium",
    ],
}


def test_all_35_rows_of_table_3_in_any_order():
    cells = STANEFF_TABLE_3.split()
    rows = dict(zip(cells[::2], map(float, cells[1::2]), strict=True))
    assert len(rows) == 35
    for scores, cf in rows.items():
        for order in permutations(scores):
            ratings = {c: RATINGS[int(score) - 1] for c, score in zip(CATEGORIES, order, strict=True)}
            assert tabular_cf(ratings) == pytest.approx(cf, abs=5e-4)


def every_path(tree, answers):
    path = walk(tree, answers)
    if path.open is None:
        steps = [f"{id}{'y' if answer else 'n'}" for id, answer in answers.items()]
        return [" ".join([*steps, ",".join(path.ratings)])]
    return [found for answer in (True, False) for found in every_path(tree, answers | {path.open.id: answer})]


@pytest.mark.parametrize("category", CATEGORIES)
def test_every_path_through_the_trees(category):
    assert sorted(every_path(shipped_policy().questions.trees()[category], {})) == sorted(PATHS[category])


@pytest.mark.parametrize(
    ("cf", "rating"), [(0, "very_low"), (1, "very_low"), (1.01, "low"), (4, "high"), (4.01, "very_high")]
)
def test_a_class_includes_its_upper_end(cf, rating):
    assert class_of(cf) == rating


def test_utility_is_continuous_where_aversion_is_neutral():
    assert Utility(aversion=1 + 1e-13, weight=1).of(2) == pytest.approx(0.6)
