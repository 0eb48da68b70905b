"""Distances between all the pairs of a packing."""

import numpy as np

from grassview.base.arrays import Floats, Ints, adjoint
from grassview.geometry.angles import angles_between_bases
from grassview.geometry.metric import Metric
from grassview.geometry.packing import Packing, PackingLike, as_packing

# Numbers in one temporary array, which bounds the memory of the largest packings.
_CHUNK = 2_000_000
# Below this, n − ‖ABᵀ‖² has lost too many digits to cancellation.
_CLOSE = 1e-4


def pair_angles(packing: Packing, first: Ints, second: Ints) -> Floats:
    """The (K, n) principal angles between subspaces `first[k]` and `second[k]`."""
    bases = packing.bases
    angles = np.empty((len(first), packing.n))
    size = max(1, _CHUNK // (packing.n * packing.m))
    for low in range(0, len(first), size):
        part = slice(low, low + size)
        angles[part] = angles_between_bases(bases[first[part]], bases[second[part]])
    return angles


def _chordal_table(packing: Packing) -> Floats:
    m, n, N = packing.space
    rows = packing.bases.reshape(N * n, m)
    table = np.empty((N, N))
    size = max(1, _CHUNK // (N * n * n))
    for low in range(0, N, size):
        products = (rows[low * n : (low + size) * n] @ adjoint(rows)).reshape(-1, n, N, n)
        table[low : low + size] = n - np.einsum("iajb,iajb->ij", products, products.conj()).real
    first, second = np.nonzero(np.triu(table < _CLOSE, 1))
    table[first, second] = Metric.CHORDAL.squared(pair_angles(packing, first, second))
    upper = np.triu(table, 1)
    return upper + upper.T


def squared_distances(packing: PackingLike, metric: Metric | str = Metric.CHORDAL) -> Floats:
    """The squared distance of every pair of subspaces.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    metric : {"chordal", "geodesic", "max-angle"}
        The distance.

    Returns
    -------
    ndarray, shape (N, N)
        Symmetric, with zeros on the diagonal.

    Examples
    --------
    >>> import grassview as gv
    >>> gv.squared_distances([[1, 0], [1, 1], [0, 1]]).round(6)
    array([[0. , 0.5, 1. ],
           [0.5, 0. , 0.5],
           [1. , 0.5, 0. ]])
    """
    packing = as_packing(packing)
    metric = Metric(metric)
    if metric is Metric.CHORDAL:
        return _chordal_table(packing)
    first, second = np.triu_indices(packing.N, 1)
    table = np.zeros((packing.N, packing.N))
    table[first, second] = metric.squared(pair_angles(packing, first, second))
    return table + table.T


def least_squared_distance(packing: PackingLike, metric: Metric | str = Metric.CHORDAL) -> float:
    """The value of a packing: the least squared distance between two of its subspaces.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    metric : {"chordal", "geodesic", "max-angle"}
        The distance.

    Returns
    -------
    float

    Examples
    --------
    >>> import grassview as gv
    >>> round(gv.least_squared_distance(gv.construct("icosahedral-6")), 6)
    1.2
    """
    packing = as_packing(packing)
    metric = Metric(metric)
    chordal = _chordal_table(packing)
    np.fill_diagonal(chordal, np.inf)
    if metric is Metric.CHORDAL:
        return float(chordal.min())

    def least(first: Ints, second: Ints) -> float:
        return float(metric.squared(pair_angles(packing, first, second)).min())

    # For a given d_c, equal angles make the other distances least, which rules out most pairs.
    k = packing.grassmannian.reduced().n
    ceiling = least(np.arange(packing.N), chordal.argmin(axis=1))
    equal_angle = np.sqrt(ceiling / k if metric is Metric.GEODESIC else ceiling)
    possible = chordal <= k * np.sin(equal_angle) ** 2 + 1e-9
    return least(*np.nonzero(np.triu(possible, 1)))


def min_angle_deg(packing: PackingLike) -> float:
    """The least angle between two lines, in degrees.

    For other subspaces, the angle of a pair is its largest principal angle.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).

    Returns
    -------
    float
        From 0 to 90.

    Examples
    --------
    >>> import grassview as gv
    >>> round(gv.min_angle_deg(gv.construct("icosahedron")), 4)
    63.4349
    """
    return float(np.degrees(np.sqrt(least_squared_distance(packing, Metric.MAX_ANGLE))))
