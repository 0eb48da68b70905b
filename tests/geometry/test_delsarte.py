import threading
from fractions import Fraction

import numpy as np
import pytest
from scipy.special import eval_jacobi, eval_legendre

from grassview.base.errors import Cancelled
from grassview.geometry import Field, Space, best_bound, bounds
from grassview.geometry.bernstein import doubtful_point
from grassview.geometry.delsarte import compute_bound, find_flaw, linear_programming_bound
from grassview.geometry.zonal import partitions, zonal_polynomials


@pytest.fixture(autouse=True)
def nothing_remembered(monkeypatch):
    monkeypatch.setattr(bounds, "_computed", {})


@pytest.mark.parametrize(("field", "alpha", "beta"), [("real", 1, -0.5), ("complex", 3, 0)])
def test_zonal_polynomials_of_lines_are_jacobi_polynomials(field, alpha, beta):
    y = np.linspace(0, 1, 50)[:, None]
    k = np.arange(1, 41)
    expected = eval_jacobi(k, alpha, beta, 2 * y - 1) / eval_jacobi(k, alpha, beta, 1)
    assert zonal_polynomials(Space(5, 1, field), 40).values(y) == pytest.approx(expected, abs=1e-12)


def test_in_four_dimensions_they_are_products_of_legendre_polynomials(rng):
    angles = rng.uniform(0, np.pi / 2, (30, 2))
    left = np.cos(angles[:, :1] - angles[:, 1:])
    right = np.cos(angles[:, :1] + angles[:, 1:])
    j, k = np.array([(a + b, a - b) for a, b in partitions(2, 14)[1:]]).T
    expected = eval_legendre(j, left) * eval_legendre(k, right)
    expected += eval_legendre(k, left) * eval_legendre(j, right)
    values = zonal_polynomials(Space(4, 2), 14).values(np.cos(angles) ** 2)
    assert values == pytest.approx(expected / 2, abs=1e-12)


@pytest.mark.parametrize("space", [Space(5, 2), Space(9, 2), Space(5, 2, Field.COMPLEX)], ids=str)
def test_zonal_polynomials_of_planes_are_orthogonal(space):
    """With their leading terms, that defines them. The weight is the density of the principal angles."""
    ticks, weights = np.polynomial.legendre.leggauss(90)
    u, v = (each.ravel() for each in np.meshgrid((ticks + 1) / 2, (ticks + 1) / 2))
    angles = np.pi / 2 * np.column_stack([u * v, u])
    y = np.cos(angles) ** 2
    d = space.field.degree
    density = (np.cos(angles) ** (d - 1) * np.sin(angles) ** (d * (space.m - 3) - 1)).prod(axis=1)
    density *= (y[:, 0] - y[:, 1]) ** d * u * np.outer(weights, weights).ravel()
    values = np.column_stack([np.ones(len(y)), zonal_polynomials(space, 10).values(y)])
    gram = values.T @ (values * density[:, None])
    lengths = np.sqrt(np.diag(gram))
    assert gram / np.outer(lengths, lengths) == pytest.approx(np.eye(len(gram)), abs=1e-6)


@pytest.mark.parametrize("space", [Space(5, 2), Space(4, 2, Field.COMPLEX)], ids=str)
def test_they_are_positive_definite_on_random_planes(space, rng):
    bases = np.linalg.qr(space.random_generators(120, rng).mT).Q
    cosines = np.linalg.svd(bases.conj().mT[:, None] @ bases, compute_uv=False)
    kernels = zonal_polynomials(space, 4).values(cosines.reshape(-1, 2) ** 2).T.reshape(-1, 120, 120)
    assert np.linalg.eigvalsh(kernels).min() > -1e-10


def test_a_bump_that_no_grid_would_see_is_found():
    square = np.array([[[0, 0], [0, 1]], [[1, 0], [1, 1]]], dtype=object) * Fraction(1)

    def bump(height):
        """height − 10²⁰·((3x − 1)² + (7y − 5)²)"""
        polynomial = -(10**20) * np.array([[26, -70, 49], [-6, 0, 0], [9, 0, 0]], dtype=object)
        polynomial[0, 0] += height
        return polynomial

    assert doubtful_point(bump(-1), square) is None
    assert doubtful_point(bump(1), square) == pytest.approx([1 / 3, 5 / 7], abs=1e-9)


def test_a_zero_on_the_edge_is_not_negative():
    polynomial = np.array([-1, 3], dtype=object)
    assert doubtful_point(polynomial, np.array([[0], [Fraction(1, 3)]], dtype=object)) is not None
    assert doubtful_point(polynomial, np.array([[0], [Fraction(333, 1000)]], dtype=object)) is None


@pytest.mark.parametrize(("space", "N", "simplex"), [(Space(3, 1), 6, 0.8), (Space(4, 2), 10, 10 / 9)])
def test_the_first_polynomial_proves_the_simplex_bound_and_no_more(space, N, simplex):
    zonal = zonal_polynomials(space, 4)
    weights = np.eye(len(zonal.exact))[0]
    assert find_flaw(zonal, weights, N, simplex + 1e-15) is None
    assert find_flaw(zonal, weights, N, simplex - 1e-15) is not None


@pytest.mark.parametrize(
    ("space", "N", "attained"),
    [(Space(8, 1), 120, 3 / 4), (Space(4, 1), 60, (5 - 5**0.5) / 8), (Space(4, 1, Field.COMPLEX), 40, 2 / 3)],
)
def test_where_the_program_is_tight_it_stops_just_above_the_packing(space, N, attained):
    assert attained < linear_programming_bound(space, N, 0.9) < attained * (1 + 5e-5)


@pytest.mark.parametrize("cell", [(3, 1, 40), (4, 2, 24), (5, 2, 60)])
def test_shipped_values_are_found_again(cell):
    found = linear_programming_bound(Space(*cell[:2]), cell[2], 1.0 if cell[0] < 5 else 1.2)
    assert found == pytest.approx(best_bound(*cell).value, rel=5e-5)


def test_a_computed_bound_is_remembered_but_can_be_left_out():
    before = best_bound(5, 4, 300)
    assert bounds.can_tighten(5, 4, 300) and not bounds.can_tighten(5, 1, 100)
    after = compute_bound(5, 4, 300)
    assert after.value < 0.7 * before.value
    assert best_bound(5, 1, 300) == after and not bounds.can_tighten(5, 1, 300)
    assert best_bound(5, 1, 300, computed=False) == before


def test_a_space_too_large_for_a_program_keeps_its_formulas():
    assert compute_bound(2000, 1, 10**7) == best_bound(2000, 1, 10**7)


def test_a_cancelled_computation_leaves_nothing():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        compute_bound(4, 2, 300, cancel=cancel)
    assert bounds.can_tighten(4, 2, 300)
