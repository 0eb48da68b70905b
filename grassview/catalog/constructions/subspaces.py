"""Subspaces that meet the simplex and orthoplex bounds, from section 5 of the paper."""

import itertools

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.catalog.constructions.vectors import complex_lines, cycled, on_blocks, orbit, realified, signs


def eisenstein_9() -> Floats:
    """The shortest vectors of E₆* over the Eisenstein integers are the unit multiples of these nine."""
    return complex_lines(cycled([[1, -np.exp(2j * np.pi * k / 3), 0] for k in range(3)]))


def simplex_7_3() -> Floats:
    e = np.eye(7)
    squares = np.array([1, 2, 4])
    return cycled(e[squares] + np.sqrt(2) * signs(3, 1)[:, :, None] * e[3 * squares % 7])


def simplex_8_2() -> Floats:
    patterns = np.array([[0, 1, 1, 1], [1, 0, 1, -1], [1, -1, 0, 1], [1, 1, -1, 0]])[:, None]
    powers = np.exp(2j * np.pi / 7 * np.outer(range(7), (0, 1, 2, 4)))
    return realified(np.stack([np.abs(patterns) * powers, 1j * patterns * powers], axis=2)).reshape(28, 2, 8)


def orthoplex_70() -> Floats:
    """Two 4-spaces under even sign changes and L₂(7), on coordinates labelled ∞, 0, …, 6."""
    e = np.eye(8)
    seeds = [e[[0, 1, 2, 4]], on_blocks(8, [(0, 1), (2, 4), (3, 7), (5, 6)], np.ones((1, 2)))]
    moves = [[0, 2, 3, 4, 5, 6, 7, 1], [1, 0, 7, 4, 3, 6, 5, 2], [0, 1, 3, 5, 7, 2, 4, 6]]
    return orbit(seeds, [np.diag([-1.0, -1, 1, 1, 1, 1, 1, 1]), *e[moves]])


def shor_sloane(m: int) -> Floats:
    """The two eigenspaces of each symmetric matrix e_x ↦ (−1)^(b·x) e_(x+a) but the identity."""
    if m < 2 or m & (m - 1):
        raise InputError(f"m must be one of 2, 4, 8, 16, …, not {m}")
    check_space(m, m // 2, m * m + m - 2)
    e = np.eye(m)
    x = np.arange(m)
    found = []
    for a, b in itertools.product(range(m), repeat=2):
        if (a or b) and (a & b).bit_count() % 2 == 0:
            matrix = (-1.0) ** np.bitwise_count(b & x)[:, None] * e[x ^ a]
            for doubled in (e + matrix, e - matrix):
                # Rows x and x + a are equal up to sign, so one of each pair is kept.
                found.append(doubled[(x <= x ^ a) & doubled.any(axis=1)])
    return np.array(found)
