import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview import InputError, Packing, least_squared_distance, optimize, projection_matrix, resize
from grassview.geometry import Field
from grassview.search.groups import (
    build,
    cyclic_recipe,
    heisenberg_factors,
    prescribed_group,
    random_recipe,
    unitary_forms,
)
from grassview.search.orbits import balanced_sums, direct_sum
from grassview.search.real_form import real_vectors

OCTAHEDRON = [[1, 0], [0, 1], [1, 1], [1, -1], [1, 1j], [1, -1j]]


def search(*cell, **settings):
    return optimize(*cell, field="complex", jobs=1, **{"starts": 60} | settings)


def coherence(packing):
    vectors = packing.bases[:, 0]
    return np.abs(vectors @ vectors.conj().T - np.eye(packing.N)).max()


def shift_and_clock(m):
    return np.array([np.roll(np.eye(m), 1, 0), np.diag(np.exp(2j * np.pi * np.arange(m) / m))])


@pytest.mark.parametrize(
    ("cell", "value"),
    [((2, 1, 4), 2 / 3), ((4, 1, 40), 2 / 3), ((3, 2, 9), 3 / 4), ((4, 2, 16), 16 / 15), ((6, 3, 5), 15 / 8)],
)
def test_it_reaches_bounds_that_no_real_packing_does(cell, value):
    result = search(*cell)
    assert (result.stopped, result.packing.space, result.packing.bases.dtype) == ("bound", cell, complex)
    assert least_squared_distance(result.packing) == pytest.approx(value, abs=1e-11)


def test_an_optimum_where_every_pair_has_a_right_angle():
    """Six planes are orthogonal in the Plücker embedding, which is where the distance is not smooth."""
    assert search(4, 2, 6, metric="max-angle").value == pytest.approx(np.pi**2 / 4, abs=1e-7)


def test_the_geodesic_metric_has_optima_of_its_own():
    chordal = search(4, 2, 7).packing
    assert search(4, 2, 7, metric="geodesic", starts=4).value > 1.02 * least_squared_distance(
        chordal, "geodesic"
    )


def test_the_energy_of_lines_in_two_dimensions_is_thomsons_on_a_sphere_of_diameter_one():
    assert search(2, 1, 12, objective="energy", starts=3).value == pytest.approx(2 * 49.165253058)


@pytest.mark.parametrize("strategy", ["annealing", "symmetric", "symmetric-annealing", "neighbours"])
def test_each_explorer_finds_the_sic(strategy):
    assert coherence(search(4, 1, 16, strategies=[strategy]).packing) == pytest.approx(5**-0.5, abs=1e-9)


def test_it_repeats_and_a_target_ends_it_in_mid_descent():
    first, second = (search(3, 1, 14, starts=12, seed=3) for _ in range(2))
    assert first.packing == second.packing
    early = search(3, 1, 14, target=0.55)
    assert early.stopped == "target" and 0.55 <= early.value < first.value - 1e-3


def test_kept_lines_may_be_real_or_complex():
    for kept in (np.eye(2), Packing(OCTAHEDRON[3:5]).bases[:, 0]):
        packing = search(2, 1, 6, keep=kept).packing
        assert np.array_equal(packing.bases[:2, 0], kept)
        assert least_squared_distance(packing) == pytest.approx(0.5)


def test_a_real_start_leaves_the_real_space():
    start = Packing([[1, 0], [0, 1], [1, 1], [1, -1]])
    assert search(2, 1, 4, start=start, starts=1).value == pytest.approx(2 / 3)


def test_resizing_fills_the_hole_of_an_octahedron():
    whole = Packing(OCTAHEDRON)
    grown = resize(whole.take(range(5)), 6)
    assert_allclose(projection_matrix(grown.bases), projection_matrix(whole.bases), atol=1e-4)


@pytest.mark.parametrize(
    "terms", [{"start": Packing(OCTAHEDRON)}, {"keep": OCTAHEDRON[4:]}, {"group": [[1, 0], [0, 1j]]}]
)
def test_a_real_search_refuses_what_is_complex(terms):
    with pytest.raises(InputError, match=r"field (is|to) complex"):
        optimize(2, 1, 4, **terms)


def test_a_prescribed_group_counts_up_to_phases_and_is_kept():
    generators = shift_and_clock(5) * np.exp(1j)
    assert len(prescribed_group(generators, 5, Field.COMPLEX)[0]) == 25
    result = search(5, 1, 25, group=generators)
    assert coherence(result.packing) == pytest.approx(6**-0.5, abs=1e-10)
    vectors = result.packing.bases[:, 0]
    assert_allclose(np.abs(vectors @ generators @ vectors.conj().T).max(axis=2), 1)
    with pytest.raises(InputError, match="generator 1 of the group is not a unitary"):
        search(2, 1, 4, group=[[1, 1j], [0, 1]])


@pytest.mark.parametrize("order", [4, 9, 12, 21, 24])
def test_recipes_act_on_complex_lines_as_their_tables_say(order, rng):
    forms = [form for _ in range(3) for form in unitary_forms(random_recipe(order, rng))]
    heisenberg = [
        unitary_forms(cyclic_recipe(2))[0]._replace(heisenberg=each) for each in heisenberg_factors(12, 40)
    ]
    assert (2, 2) in heisenberg_factors(12, 40)
    vector = real_vectors(Packing.random(12, 1, 2, rng, field="complex")[0][0])
    for recipe in forms + heisenberg:
        table = build(recipe).table
        a, b = rng.integers(len(table), size=(2, 50))
        matrices = direct_sum(recipe, balanced_sums(recipe, 12, False)[0]).elements
        in_turn = (vector @ (matrices[a] @ matrices[b])).view(complex)
        at_once = (vector @ matrices[table[a, b]]).view(complex)
        assert_allclose(np.abs(np.vecdot(in_turn, at_once)), 1)


def test_a_real_search_loads_no_complex_kernel():
    code = """
import grassview
from grassview.base.compiling import _parts
grassview.optimize(3, 1, 9, starts=9, jobs=1)
print([name for name, part in _parts.items() if part.loaded])
"""
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "restore_stabilizers" in loaded and "complex" not in loaded
