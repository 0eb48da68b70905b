"""Small tools that the definitions share."""

import bisect
import itertools
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import MAX_COORDINATES, MAX_SUBSPACES
from grassview.geometry import orthonormalize

TAU = (1 + 5**0.5) / 2
_SAME = 1e-6


class _SubspaceSet:
    """Distinct subspaces in order of arrival, looked up by the length of one fixed vector's shadow."""

    def __init__(self, m: int) -> None:
        self.bases: list[Floats] = []
        self._keys: list[tuple[float, int]] = []
        self._probe = orthonormalize(np.random.default_rng(0).standard_normal(m))[0]

    def add(self, basis: Floats) -> None:
        key = float(np.linalg.norm(basis @ self._probe))
        low = bisect.bisect(self._keys, (key - _SAME, 0))
        high = bisect.bisect(self._keys, (key + _SAME, 0))
        for _, index in self._keys[low:high]:
            if np.abs(basis - basis @ self.bases[index].T @ self.bases[index]).max() < _SAME:
                return
        if len(self.bases) >= min(MAX_SUBSPACES, MAX_COORDINATES // basis.size):
            raise InputError(f"there are more than {len(self.bases)} subspaces, the limit in this space")
        bisect.insort(self._keys, (key, len(self.bases)))
        self.bases.append(basis)


def orbit(subspaces: ArrayLike, matrices: Iterable[Floats] = ()) -> Floats:
    """The distinct images (N, n, m) of (K, n, m) subspaces, or (K, m) lines, under A ↦ Ag."""
    seeds = np.asarray(subspaces, dtype=float)
    matrices = list(matrices)
    found = _SubspaceSet(seeds.shape[-1])
    for basis in orthonormalize(seeds[:, None] if seeds.ndim == 2 else seeds):
        found.add(basis)
    # The list grows while it is walked.
    for basis in found.bases:
        for matrix in matrices:
            found.add(basis @ matrix)
    return np.array(found.bases)


def diameters(vectors: ArrayLike) -> Floats:
    """One unit vector for each distinct line through the (K, m) `vectors`."""
    return orbit(vectors)[:, 0]


def signs(count: int, product: int | None = None) -> Floats:
    """All rows of `count` signs, or those with the given product."""
    rows = np.array(list(itertools.product((1.0, -1.0), repeat=count)))
    return rows if product is None else rows[rows.prod(axis=1) == product]


def on_blocks(m: int, blocks: Iterable[Iterable[int]], entries: Floats) -> Floats:
    """Vectors of R^m that hold a row of `entries` on one block of coordinates, and are 0 elsewhere."""
    return np.concatenate([entries @ np.eye(m)[list(block)] for block in blocks])


def cycled(vectors: ArrayLike) -> Floats:
    """A stack with all the cyclic shifts of its coordinates."""
    return np.concatenate([np.roll(vectors, k, axis=-1) for k in range(np.shape(vectors)[-1])])


def ring(angles: Floats, radius: float = 1.0) -> Floats:
    """Points of the unit sphere at the given longitudes, on the northern circle of that radius."""
    height = np.full(len(angles), np.sqrt(1 - radius**2))
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), height])


def in_own_span(vectors: Floats) -> Floats:
    """(K, m) vectors in orthonormal coordinates of the space that they span."""
    return vectors @ np.linalg.svd(vectors, full_matrices=False).Vh[: np.linalg.matrix_rank(vectors)].T


def from_gram(gram: NDArray) -> NDArray:
    """Rows with the given real or Hermitian Gram matrix, in as few dimensions as its rank."""
    values, vectors = np.linalg.eigh(gram)
    return vectors[:, values > 1e-9] * np.sqrt(values[values > 1e-9])


def realified(vectors: ArrayLike) -> Floats:
    """(..., d) complex → (..., 2d) real, as Re z₁, Im z₁, Re z₂, …"""
    return np.ascontiguousarray(vectors, dtype=complex).view(float)


def complex_lines(vectors: NDArray) -> Floats:
    """The real planes span(z, iz): (N, d) → (N, 2, 2d)."""
    return realified(np.stack([vectors, 1j * vectors], axis=1))
