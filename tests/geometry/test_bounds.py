import math

import pytest

from grassview.catalog.published import BEST_LISTED_DATE, reference_rows
from grassview.geometry import best_bound


@pytest.mark.parametrize(
    ("space", "value", "name"),
    [
        ((4, 2, 10), 10 / 9, "simplex"),
        ((4, 2, 18), 1, "orthoplex"),
        ((7, 1, 28), 8 / 9, "simplex"),
        ((8, 2, 3), 2, "diameter"),
        ((8, 6, 3), 2, "diameter"),
        ((7, 1, 63), 3 / 4, "Levenshtein"),
        ((7, 6, 63), 3 / 4, "Levenshtein"),
        ((4, 1, 6), 8 / 9, "Bukh–Cox"),
    ],
)
def test_known_bounds(space, value, name):
    assert best_bound(*space) == (pytest.approx(value), name)


def test_other_metrics():
    assert best_bound(4, 2, 6, "geodesic").value == pytest.approx(2.6824, abs=5e-5)
    assert best_bound(3, 1, 6, "max-angle").value == pytest.approx(math.atan(2) ** 2)
    assert best_bound(4, 2, 6, "max-angle").value == pytest.approx(math.pi**2 / 4)


def test_no_listed_packing_breaks_a_bound():
    for row in reference_rows(f"best_known_{BEST_LISTED_DATE}.csv"):
        assert float(row["dc2"]) <= best_bound(int(row["m"]), int(row["n"]), int(row["N"])).value + 1e-12
