import math

import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.catalog import atlas
from grassview.catalog.published import BEST_LISTED_DATE, game_of_sloanes, grassbox, reference_rows
from grassview.geometry import Field, best_bound, bounds, orthoplex_bound, simplex_bound
from grassview.geometry.bounds import closed_form_bounds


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
        ((2, 1, 6), 1 / 4, "equal spacing"),
        ((4, 1, 60), math.sin(math.radians(36)) ** 2, "Böröczky"),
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


@pytest.mark.parametrize(("table", "rounding"), [(grassbox, 1e-10), (game_of_sloanes, 1e-8)])
def test_no_listed_complex_packing_breaks_a_bound(table, rounding):
    for cell, listing in table().items():
        assert listing.value <= best_bound(*cell, field="complex").value + rounding, cell


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ((3, 1, 40), 0.1693),
        ((3, 1, 60), 0.1157),
        ((4, 1, 30), 0.4917),
        ((4, 2, 24), 0.8889),
        ((4, 2, 50), 0.7073),
    ],
)
def test_linear_programming_bounds_are_shipped(cell, value):
    assert best_bound(*cell, computed=False).value == pytest.approx(value, abs=1e-4)


def test_a_bound_for_fewer_subspaces_serves_beyond_the_table():
    assert best_bound(4, 2, 150, computed=False) == best_bound(4, 2, 100)


@pytest.mark.parametrize("N", [6, 40, 5000])
def test_fejes_toth_agrees_with_its_usual_form(N):
    cosine = (math.tan(math.pi / 6 * N / (N - 1)) ** -2 - 1) / 2
    named = {name: value for value, name in closed_form_bounds(3, 1, N)}
    assert named["Fejes Tóth"] == pytest.approx(1 - cosine**2, rel=1e-10)


@pytest.mark.parametrize(
    ("m", "N", "value", "name"),
    [
        (3, 9, 3 / 4, "simplex"),
        (3, 12, 2 / 3, "orthoplex"),
        (4, 40, 2 / 3, "Levenshtein"),
        (2, 12, (1 - 5**-0.5) / 2, "Fejes Tóth"),
        (6, 8, 1 - (8 * (1 + 3**0.5) / 4 - 1) ** -2, "Bukh–Cox"),
    ],
)
def test_complex_bounds(m, N, value, name):
    assert best_bound(m, 1, N, field="complex") == (pytest.approx(value, rel=1e-12), name)


@pytest.mark.parametrize(
    "cell", [(3, 5, 4), (3, 1, 1), (3, 3, 4), (3, 0, 4), (1, 1, 2), (3, 1, 2.5), (3, "1", 4), (3, 1, 10**400)]
)
def test_cells_without_packings_are_refused(cell):
    for bound in (best_bound, simplex_bound):
        with pytest.raises(InputError):
            bound(*cell)


def test_odd_but_valid_arguments():
    with pytest.raises(InputError, match="n must be between"):
        orthoplex_bound(3, 5)
    assert simplex_bound(*np.int8([100, 50, 100])) == pytest.approx(2500 / 99)
    # Caps of radius θ/2 cover at most π/√12 of the sphere.
    assert best_bound(3, 1, 10**12).value == pytest.approx(4 * math.pi / math.sqrt(3) / 1e12, rel=1e-9, abs=0)


def test_the_complex_formulas_give_the_lower_bounds_of_the_game_of_sloanes():
    """The board leaves out Fejes Tóth's bound, which is stronger in C²."""
    for row in reference_rows("game_of_sloanes_2026-01-19.csv"):
        m, N = int(row["m"]), int(row["N"])
        least = min(
            value for value, name in closed_form_bounds(m, 1, N, Field.COMPLEX) if name != "Fejes Tóth"
        )
        assert math.sqrt(1 - least) == pytest.approx(float(row["lower_bound"]), abs=6e-9), row
        assert math.sqrt(1 - best_bound(m, 1, N, field="complex").value) <= float(row["coherence"]) + 6e-9


@pytest.mark.parametrize("field", Field)
def test_no_cell_of_the_atlas_waits_for_its_bound(field, monkeypatch):
    monkeypatch.setattr(bounds, "_computed", {})
    assert [cell for cell in atlas.shipped_index(field=field) if bounds.can_tighten(*cell, field)] == []
