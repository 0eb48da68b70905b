"""Packings that the atlas starts from, beyond those of `known_packings`. A search rarely finds them."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np
from scipy.optimize import least_squares

from grassview import Packing, construct
from grassview.base.arrays import Floats


def weyl_heisenberg_planes(d: int) -> Packing:
    """d² equiangular complex lines in C^d, which as planes in R^2d meet the simplex bound.

    They are the shifts and modulations of one vector, so only that vector has to be found.
    """
    waves = np.exp(2j * np.pi * np.outer(range(d), range(d)) / d)

    def orbit(parts: Floats) -> np.ndarray:
        vector = (parts[:d] + 1j * parts[d:]) / np.linalg.norm(parts)
        return np.concatenate([waves * np.roll(vector, shift) for shift in range(d)])

    def errors(parts: Floats) -> Floats:
        vectors = orbit(parts)
        return np.abs(vectors[1:] @ vectors[0].conj()) ** 2 - 1 / (d + 1)

    rng = np.random.default_rng(d)
    while True:
        fit = least_squares(errors, rng.standard_normal(2 * d), ftol=1e-15, xtol=1e-15, gtol=1e-15)
        if np.abs(fit.fun).max() < 1e-14:
            vectors = orbit(fit.x)
            return Packing(np.stack([vectors.view(float), (1j * vectors).view(float)], axis=1))


def _distinct_lines(vectors: Floats) -> Floats:
    units = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    repeated = np.tril(np.abs(units @ units.T) > 1 - 1e-9, -1).any(axis=1)
    return units[~repeated]


def _in_their_span(vectors: Floats) -> Floats:
    return vectors @ np.linalg.svd(vectors).Vh[: np.linalg.matrix_rank(vectors)].T


def roots_and_weights(rank: int) -> Packing:
    """The shortest vectors of the lattice E₆ or E₇ and of its dual: 63 or 91 lines.

    The roots are those of E₈ perpendicular to one root, or to two at 60°. The other roots, projected, give
    the dual's vectors.
    """
    roots = construct("roots", "E8").bases[:, 0]
    neighbour = np.flatnonzero(np.isclose(np.abs(roots @ roots[0]), 0.5))[0]
    projected = roots @ np.linalg.svd(roots[[0, neighbour][: 8 - rank]]).Vh[8 - rank :].T
    return Packing(_distinct_lines(projected[np.linalg.norm(projected, axis=1) > 0.1]))


def triples_and_axes() -> Packing:
    """86 lines in R⁶: those with one or with three coordinates ±1, and the rest 0."""
    vectors = np.array([each for each in product((-1, 0, 1), repeat=6) if np.count_nonzero(each) in (1, 3)])
    return Packing(_distinct_lines(vectors))


def hexads_and_simplex() -> tuple[Floats, Floats]:
    """In R¹¹, 66 lines from the hexads of S(5, 6, 12), and the 12 vertices of a simplex.

    Two rows of a Hadamard matrix of order 12 agree on a hexad.
    """
    residues = np.array([1 if k in {x * x % 11 for x in range(1, 11)} else -1 for k in range(11)])
    hadamard = np.ones((12, 12))
    hadamard[1:, 1:] = [np.roll(residues, shift) for shift in range(11)]
    hexads = [first * second for first, second in combinations(hadamard, 2)]
    vectors = _distinct_lines(_in_their_span(np.vstack([hexads, np.eye(12) - 1 / 12])))
    return vectors[:66], vectors[66:]


def seed_packings() -> Iterator[Packing]:
    yield construct("orthoplex-70")
    yield weyl_heisenberg_planes(6)
    yield weyl_heisenberg_planes(7)
    yield roots_and_weights(6)
    yield roots_and_weights(7)
    yield triples_and_axes()
    hexads, simplex = hexads_and_simplex()
    yield Packing(np.vstack([hexads, simplex]))
    # In R¹² each vertex of the simplex can be tilted two ways. These 90 lines are only a start for a search.
    tilted = [np.column_stack([simplex, np.full(12, slope)]) for slope in (0.7, -0.7)]
    yield Packing(np.vstack([np.pad(hexads, ((0, 0), (0, 1))), *tilted]))
