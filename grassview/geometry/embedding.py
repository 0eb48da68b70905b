"""Theorem 2 of the paper: subspaces as points of a sphere, whose straight distances are d_c."""

from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.geometry.packing import Packing
from grassview.geometry.pairs import squared_distances

_MAX_NUMBERS = 50_000_000


def embedding_dimension(m: int) -> int:
    return (m - 1) * (m + 2) // 2


def embedding_radius(m: int, n: int) -> float:
    return float(np.sqrt(n * (m - n) / (2 * m)))


def embed(packing: Packing) -> Floats:
    """The (N, D) points (P − nI/m)/√2, D = (m − 1)(m + 2)/2, on a sphere about the origin.

    The coordinates are the entries above the diagonal, then the diagonal in a basis of zero sum.
    """
    from scipy.linalg import helmert

    m, _, N = packing.space
    if N * m * m > _MAX_NUMBERS:
        raise InputError(f"{N} points in dimension {embedding_dimension(m):,} are too many numbers to list")
    projections = packing.bases.mT @ packing.bases
    rows, columns = np.triu_indices(m, 1)
    diagonal = np.diagonal(projections, axis1=1, axis2=2) @ helmert(m).T / np.sqrt(2)
    return np.hstack([projections[:, rows, columns], diagonal])


@dataclass(frozen=True, eq=False)
class Components:
    """The embedded points about their mean, in the least dimension that holds them.

    `points` is (N, dimension), with columns in order of falling `variances`.
    """

    points: Floats
    variances: Floats

    @property
    def dimension(self) -> int:
        return len(self.variances)


def principal_components(packing: Packing, tolerance: float = 1e-6) -> Components:
    """Directions in which the points' standard deviation is below `tolerance` are dropped."""
    m, _, N = packing.space
    if embedding_dimension(m) <= N and N * m * m <= _MAX_NUMBERS:
        points = embed(packing)
        left, lengths, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    else:
        # The distances determine the points, and are fewer than their coordinates.
        table = squared_distances(packing)
        table -= table.mean(axis=0)
        squares, left = np.linalg.eigh((table - table.mean(axis=1, keepdims=True)) / 2)
        lengths = np.sqrt(np.maximum(-squares, 0))
    kept = lengths > tolerance * np.sqrt(N)
    points = left[:, kept] * lengths[kept]
    # A fixed choice of sign keeps a moving picture from flipping.
    points *= np.where(np.random.default_rng(0).standard_normal(N) @ points < 0, -1, 1)
    return Components(points, lengths[kept] ** 2 / N)
