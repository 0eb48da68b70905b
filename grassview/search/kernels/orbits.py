"""Choosing a random union of orbits with a given number of subspaces.

A subspace of C^m is here the real one of twice its dimension in R^2m, which multiplying by i maps to itself.
"""

import numpy as np
from numba import types

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.jit import entry_kernel, kernel
from grassview.search.kernels.chance import SEED, Seed, jolt, uniform

_SAME = 1e-7


@kernel
def _turn(out: Floats, basis: Floats, matrix: Floats) -> None:
    for a in range(basis.shape[0]):
        for k in range(basis.shape[1]):
            entry = 0.0
            for j in range(basis.shape[1]):
                entry += basis[a, j] * matrix[j, k]
            out[a, k] = entry


@kernel
def _coincide(A: Floats, B: Floats) -> bool:
    overlap = 0.0
    for a in range(len(A)):
        for b in range(len(A)):
            cosine = 0.0
            for k in range(A.shape[1]):
                cosine += A[a, k] * B[b, k]
            overlap += cosine * cosine
    return overlap > len(A) - _SAME


@kernel
def _invariant_subspace(basis: Floats, elements: Floats, subgroup: Bools, degree: int, seed: Seed) -> bool:
    """Fill `basis` with eigenspaces of a random matrix that commutes with the subgroup, if any fit."""
    n, m = basis.shape
    commuting = np.zeros((m, m))
    image = np.empty((n, m))
    for a in range(n):
        for k in range(m):
            basis[a, k] = jolt(seed) + jolt(seed) + jolt(seed)
    if degree == 2:
        # With each vector comes i times it, so that the matrix commutes with i as well.
        for a in range(0, n, 2):
            for k in range(0, m, 2):
                basis[a + 1, k] = -basis[a, k + 1]
                basis[a + 1, k + 1] = basis[a, k]
    for g in range(len(elements)):
        if subgroup[g]:
            _turn(image, basis, elements[g])
            for a in range(n):
                for j in range(m):
                    for k in range(m):
                        commuting[j, k] += image[a, j] * image[a, k]
    values, vectors = np.linalg.eigh(commuting)
    gap = 1e-9 * values[m - 1]
    taken = np.zeros(m)
    filled = 0
    rank = 0
    while rank < m and values[m - 1 - rank] > gap:
        rank += 1
    for _ in range(6 * n):
        low = high = m - 1 - int(uniform(seed) * rank)
        while low > 0 and values[low] - values[low - 1] < gap:
            low -= 1
        while high < m - 1 and values[high + 1] - values[high] < gap:
            high += 1
        if taken[low] == 0 and filled + high - low < n:
            taken[low] = 1
            for column in range(low, high + 1):
                for k in range(m):
                    basis[filled, k] = vectors[k, column]
                filled += 1
            if filled == n:
                return True
    return False


_MATRICES = types.float64[:, :, ::1]
_INDICES = types.int64[:, ::1]
_MASKS = types.boolean[:, ::1]


@entry_kernel(
    _MATRICES, _INDICES, _MASKS, _MATRICES, _INDICES, _MASKS, types.int64, SEED, seconds=4, allocates=True
)
def place_orbits(
    bases: Floats,
    origins: Ints,
    fixed: Bools,
    elements: Floats,
    table: Ints,
    subgroups: Bools,
    degree: int,
    seed: Seed,
) -> bool:
    """Try to fill the (N, n, m) `bases` with whole orbits, most of them as long as the group allows.

    Subspace i is then the image of subspace origins[i, 0] under element origins[i, 1], and
    fixed[i, g] says whether g fixes subspace i, for those that begin an orbit.
    """
    N, n, m = bases.shape
    image = np.empty((n, m))
    order = len(table)
    count = 0
    longest = 1
    failures = 0
    # At least this many are left for short orbits.
    spare = int(0.7 * N * uniform(seed) ** 4)
    # Now and then every orbit is short, as when all the lines lie in mirrors.
    short = spare > 0.6 * N
    while count < N and failures < 12 + 2 * n:
        choice = 0
        if short or longest + spare > N - count:
            short = True
            choice = len(subgroups) - 1 - int(uniform(seed) * len(subgroups))
        failures += 1
        if not _invariant_subspace(bases[count], elements, subgroups[choice], degree, seed):
            continue
        stabilizer = 0
        for g in range(order):
            _turn(image, bases[count], elements[g])
            fixed[count, g] = _coincide(bases[count], image)
            stabilizer += fixed[count, g]
        size = order // stabilizer
        longest = max(longest, size)
        new = size * stabilizer == order and size <= N - count
        for other in range(count):
            new = new and not _coincide(bases[count], bases[other])
        if not new:
            continue
        first = count
        seen = np.zeros(order)
        for g in range(order):
            if seen[g] == 0 and count < first + size:
                for h in range(order):
                    seen[table[h, g]] += fixed[first, h]
                if g:
                    _turn(bases[count], bases[first], elements[g])
                origins[count, 0] = first
                origins[count, 1] = g
                count += 1
        failures = 0
    return count == N
