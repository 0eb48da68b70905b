import threading
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from grassview import Packing, atlas_packing, construct, least_squared_distance, simplex_bound
from grassview.analysis import existence
from grassview.analysis.existence import prove_simplex
from grassview.analysis.kantorovich import verified_radius
from grassview.analysis.simplex_equations import SimplexEquations
from grassview.base.errors import Cancelled


def jacobian(equations, bases):
    return existence._jacobian(equations, bases).toarray()


@pytest.fixture(scope="module")
def solved():
    """The equations of 12 planes in R⁶, a solution, and a right inverse there."""
    equations = SimplexEquations(6, 2, 12)
    bases = existence._solve(equations, atlas_packing(6, 2, 12, own=False).bases, None)
    return equations, bases, np.linalg.pinv(jacobian(equations, bases))


def test_derivatives_are_exact_in_integers(rng):
    equations = SimplexEquations(5, 2, 5)
    point, direction = rng.integers(-99, 99, (2, 5, 2, 5)).astype(object)
    values, rows, columns = equations.derivatives(point)
    slope = np.zeros(equations.shape[0], dtype=object)
    np.add.at(slope, rows, values * direction.ravel()[columns])
    # This difference formula is exact up to degree 4.
    at = {step: equations.sides(point + step * direction) for step in (-2, -1, 1, 2)}
    assert (12 * slope == 8 * (at[1] - at[-1]) - (at[2] - at[-2])).all()


def test_the_curvature_bound_holds_in_the_worst_direction():
    equations = SimplexEquations(6, 2, 5)
    # Equal coordinates give every second derivative the same sign, so that none cancels.
    flat = np.full((5, 2, 6), np.sqrt(1.25 / 6))
    change = jacobian(equations, flat) - jacobian(equations, flat - 1e-6)
    assert 0.99 < np.abs(change).sum(axis=1).max() / 1e-6 / equations.curvature() <= 1


def test_the_kept_equations_give_every_distance(solved, rng):
    equations, bases, _ = solved
    moved = existence._solve(equations, bases + 0.05 * rng.standard_normal(bases.shape), None)
    overlaps = [np.sum((a @ b.T) ** 2) for a, b in combinations(moved, 2)]
    assert 2 - np.array(overlaps) == pytest.approx(simplex_bound(6, 2, 12), abs=1e-12)


@pytest.mark.parametrize(
    "fault", ["a pair too few", "an even cycle", "a wrong overlap", "a frame entry too few", "a wrong length"]
)
def test_equations_that_do_not_imply_the_rest_are_noticed(fault):
    equations = SimplexEquations(6, 2, 6)
    assert equations.imply_the_rest()
    if fault == "a pair too few":
        equations.pairs = [each[1:] for each in equations.pairs]
    elif fault == "an even cycle":
        dropped = {(0, 1), (1, 2), (2, 3), (0, 3), (0, 4), (0, 5)}
        equations.pairs = list(np.transpose(sorted(set(combinations(range(6), 2)) - dropped)))
    elif fault == "a wrong overlap":
        equations.overlap += Fraction(1, 10**30)
        equations.targets[-9:] = [equations.overlap] * 9
    elif fault == "a frame entry too few":
        equations.column_pairs = [each[:-1] for each in equations.column_pairs]
        del equations.targets[-10]
    else:
        equations.targets[0] = Fraction(2)
    assert not equations.imply_the_rest()


def test_the_radius_reaches_the_solution(solved, rng):
    equations, bases, inverse = solved
    assert verified_radius(equations, bases, inverse) < 1e-11
    off = bases + 1e-12 * rng.standard_normal(bases.shape)
    step = inverse @ (equations.sides(off) - np.array(equations.targets, dtype=float))
    assert np.abs(step).max() < verified_radius(equations, off, inverse) < 1e-7


def test_the_verifier_trusts_neither_the_point_nor_the_inverse(solved, rng):
    equations, bases, inverse = solved
    assert verified_radius(equations, bases + 1e-5 * rng.standard_normal(bases.shape), inverse) is None
    lacking = inverse * (np.arange(inverse.shape[1]) != 7)
    for wrong in (2.01 * inverse, -inverse, 0 * inverse, lacking, 2**20 * inverse, np.nan * inverse):
        assert verified_radius(equations, bases, wrong) is None


def test_a_shaken_simplex_is_restored(rng):
    shaken = Packing(atlas_packing(6, 2, 12).bases + 1e-4 * rng.standard_normal((12, 2, 6)))
    restored = existence.nearest_simplex(shaken)
    assert least_squared_distance(restored) == pytest.approx(simplex_bound(6, 2, 12), abs=1e-12)
    assert existence.nearest_simplex(atlas_packing(4, 2, 9)) is None


def test_27_planes_in_ten_dimensions():
    proof = prove_simplex(atlas_packing(10, 2, 27))
    assert (proof.proved, proof.method) == (True, "Newton–Kantorovich")
    assert "generic" not in proof.reason


def test_a_symmetric_packing_is_moved_first():
    proof = prove_simplex(construct("eisenstein-9"))
    assert proof.proved and "generic" in proof.reason


@pytest.mark.parametrize("cell", [(7, 2, 18), (9, 2, 25), (10, 2, 28)])
def test_near_misses_fail_however_lenient_the_solver(cell, monkeypatch):
    packing = atlas_packing(*cell)
    assert simplex_bound(*cell) - least_squared_distance(packing) < 1e-6
    assert not prove_simplex(packing).proved
    monkeypatch.setattr(existence, "_SOLVED", 1e-3)
    assert "singular" in prove_simplex(packing).reason


def test_lines_are_proved_by_their_signs():
    assert prove_simplex(atlas_packing(15, 1, 36)).method == "sign matrix"
    assert prove_simplex(atlas_packing(7, 6, 28)).proved
    assert not prove_simplex(atlas_packing(7, 1, 27)).proved
    # The right signs for R⁷, in the wrong space.
    assert not prove_simplex(Packing(np.pad(atlas_packing(7, 1, 28).bases, [(0, 0), (0, 0), (0, 1)]))).proved


def test_limits():
    assert "too many" in prove_simplex(Packing.random(40, 5, 100, 0)).reason
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        prove_simplex(atlas_packing(6, 2, 12), cancel)
