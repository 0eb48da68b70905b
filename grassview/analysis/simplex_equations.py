"""The polynomial equations of a packing that meets the simplex bound, with the redundant ones left out.

The unknowns are the entries of N matrices Xᵢ of shape (n, m), and there are three kinds of equation:

    orthonormal rows    XᵢXᵢᵀ = I                 on and above the diagonal
    tight frame         Σ XᵢᵀXᵢ = (Nn/m)·I        on and above the diagonal, but for the last entry
    equal overlaps      ‖XᵢXⱼᵀ‖² = n − bound      for all pairs but (0, j) and (1, 2)

docs/proofs.md derives the rest from these. Each left side is a homogeneous polynomial with integer
coefficients. The methods take floats or Python integers, so the same code finds a point and verifies it.
"""

from collections import Counter
from fractions import Fraction
from itertools import chain, combinations, combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Ints


class SimplexEquations:
    """For N ≥ 3. Equation k says that `sides(X)[k]`, of degree `degrees[k]`, equals `targets[k]`."""

    def __init__(self, m: int, n: int, N: int) -> None:
        self.m = m
        self.n = n
        self.N = N
        self.overlap = Fraction(n * (N * n - m), m * (N - 1))
        # Each kind is two arrays of indices: of rows in the stack of all Xᵢ, of columns, or of subspaces.
        within = np.triu_indices(n)
        self.row_pairs = [(n * np.arange(N)[:, None] + each).ravel() for each in within]
        self.column_pairs = [each[:-1] for each in np.triu_indices(m)]
        self.pairs = [each[N:] for each in np.triu_indices(N, 1)]
        self.targets = [Fraction(int(a == b)) for a, b in zip(*self.row_pairs, strict=True)]
        self.targets += [Fraction(N * n * int(a == b), m) for a, b in zip(*self.column_pairs, strict=True)]
        self.degrees = np.repeat([2, 4], [len(self.targets), len(self.pairs[0])])
        self.targets += [self.overlap] * len(self.pairs[0])
        self.shape = len(self.targets), N * n * m

    def _products(self, bases: NDArray) -> NDArray:
        """XᵢXⱼᵀ for each kept pair."""
        first, second = self.pairs
        return bases[first] @ bases[second].mT

    def sides(self, bases: NDArray) -> NDArray:
        rows = bases.reshape(-1, self.m)
        lengths = (rows[self.row_pairs[0]] * rows[self.row_pairs[1]]).sum(axis=1)
        frame = (rows.T @ rows)[tuple(self.column_pairs)]
        overlaps = (self._products(bases) ** 2).sum(axis=(1, 2))
        return np.concatenate([lengths, frame, overlaps])

    def derivatives(self, bases: NDArray) -> tuple[NDArray, Ints, Ints]:
        """The Jacobian of `sides`, as values with their equations and unknowns. Repeated places add up."""
        rows = bases.reshape(-1, self.m)
        places = np.arange(rows.size).reshape(rows.shape)
        blocks = places.reshape(self.N, -1)
        a, b = self.row_pairs
        c, d = self.column_pairs
        i, j = self.pairs
        twice = 2 * self._products(bases)
        by_first = (twice @ bases[j]).reshape(len(i), blocks.shape[1])
        by_second = (twice.mT @ bases[i]).reshape(len(i), blocks.shape[1])
        # For each kind, a table with one row to an equation.
        values = [
            np.hstack([rows[b], rows[a]]),
            np.hstack([rows.T[d], rows.T[c]]),
            np.hstack([by_first, by_second]),
        ]
        unknowns = [
            np.hstack([places[a], places[b]]),
            np.hstack([places.T[c], places.T[d]]),
            np.hstack([blocks[i], blocks[j]]),
        ]
        counts = np.concatenate([np.full(len(table), table.shape[1]) for table in values])
        equations = np.repeat(np.arange(self.shape[0]), counts)
        return np.concatenate(values, axis=None), equations, np.concatenate(unknowns, axis=None)

    def curvature(self) -> int:
        """A bound on Σ |∂²f/∂x∂y| for every equation f, wherever no row has a squared length above 5/4."""
        return max(15 * self.m * self.n**2, 2 * self.N * self.n)

    def imply_the_rest(self) -> bool:
        """Check each step by which the equations that were left out follow from those that were kept."""
        m, n, N = self.m, self.n, self.N
        targets = iter(self.targets)
        lengths = {pair: next(targets) for pair in zip(*self.row_pairs, strict=True)}
        frame = {pair: next(targets) for pair in zip(*self.column_pairs, strict=True)}
        overlaps = {pair: next(targets) for pair in zip(*self.pairs, strict=True)}

        # 1. Every Xᵢ has orthonormal rows, so Pᵢ = XᵢᵀXᵢ is a projection, and Σ Pᵢ has the trace Nn.
        rows = [(i * n + a, i * n + b) for i in range(N) for a, b in _upper_triangle(n)]
        if lengths != {(a, b): a == b for a, b in rows}:
            return False

        # 2. That trace gives the one missing entry of Σ Pᵢ, and the sum is a multiple of the identity.
        frame[m - 1, m - 1] = Fraction(N * n) - sum(frame.get((a, a), 0) for a in range(m - 1))
        multiple = frame[m - 1, m - 1]
        if frame != {(a, b): multiple * (a == b) for a, b in _upper_triangle(m)}:
            return False

        # 3. So the overlaps of one subspace with the others add up to what they would if all were equal.
        if set(overlaps.values()) - {self.overlap} or (N - 1) * self.overlap != n * multiple - n:
            return False

        # 4. The errors of the missing overlaps thus sum to 0 at each subspace. That must force them to 0.
        missing = set(combinations(range(N), 2)) - set(overlaps)
        return _only_zero_balances(missing) and n - self.overlap == Fraction(n * (m - n) * N, m * (N - 1))


def _upper_triangle(size: int) -> list[tuple[int, int]]:
    return list(combinations_with_replacement(range(size), 2))


def _only_zero_balances(edges: set[tuple[int, int]]) -> bool:
    """True if numbers on these edges that sum to 0 at every vertex must all be 0.

    An edge that is alone at one of its ends carries 0. Without such edges a triangle may remain, where
    a + b = b + c = c + a = 0.
    """
    degrees = Counter(chain.from_iterable(edges))
    rest = [edge for edge in edges if min(degrees[edge[0]], degrees[edge[1]]) > 1]
    return len(rest) == len(set(chain.from_iterable(rest))) == 3
