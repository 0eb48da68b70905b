"""Theorem 2 of the paper: subspaces as points of a sphere, whose straight distances are d_c."""

from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.checks import real_number
from grassview.base.errors import InputError
from grassview.base.limits import MAX_LISTED_NUMBERS
from grassview.geometry.packing import PackingLike, as_packing
from grassview.geometry.pairs import squared_distances
from grassview.geometry.space import Field


def embed(packing: PackingLike) -> Floats:
    """Subspaces as points of a sphere, whose straight distances are their chordal distances.

    This is Theorem 2 of Conway, Hardin and Sloane: the projection P goes to (P − nI/m)/√2.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).

    Returns
    -------
    ndarray, shape (N, D)
        With D = (m − 1)(m + 2)/2. The coordinates are the entries above the diagonal, and then the
        diagonal in a basis of zero sum. In C^m, D = m² − 1: the real parts of those entries come first,
        and then their imaginary parts.

    Examples
    --------
    >>> import grassview as gv
    >>> import numpy as np
    >>> points = gv.embed(gv.construct("icosahedron"))
    >>> points.shape
    (6, 5)
    >>> print(np.sum((points[0] - points[1]) ** 2).round(6))
    0.8
    """
    from scipy.linalg import helmert

    packing = as_packing(packing)
    m, _, N = packing.space
    if N * m * m > MAX_LISTED_NUMBERS:
        dimension = packing.grassmannian.embedding_dimension
        raise InputError(f"{N} points in dimension {dimension:,} are too many numbers to list")
    projections = packing.bases.mT @ packing.bases.conj()
    rows, columns = np.triu_indices(m, 1)
    diagonal = np.diagonal(projections, axis1=1, axis2=2).real @ helmert(m).T / np.sqrt(2)
    entries = projections[:, columns, rows]
    parts = [entries] if packing.field is Field.REAL else [entries.real, entries.imag]
    return np.hstack([*parts, diagonal])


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


def principal_components(packing: PackingLike, tolerance: float = 1e-6) -> Components:
    """The points of `embed`, about their mean and in the least dimension that holds them.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    tolerance : float
        Directions in which the points' standard deviation is below this are dropped.

    Returns
    -------
    Components
        Its `points` have shape (N, `dimension`), with columns in order of falling `variances`.

    Examples
    --------
    >>> import grassview as gv
    >>> gv.principal_components(gv.construct("binocular", 5)).dimension
    4
    """
    packing = as_packing(packing)
    m, _, N = packing.space
    tolerance = real_number(tolerance, "tolerance", least=0)
    if packing.grassmannian.embedding_dimension <= N and N * m * m <= MAX_LISTED_NUMBERS:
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
