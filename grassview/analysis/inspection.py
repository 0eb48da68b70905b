"""What can be said of a packing from its distances and angles."""

import threading
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats, Ints, adjoint
from grassview.base.checks import positive_number, real_number
from grassview.base.errors import stop_if_cancelled
from grassview.geometry import (
    Bound,
    Metric,
    PackingLike,
    as_packing,
    best_bound,
    least_squared_distance,
    squared_distances,
)
from grassview.geometry.bounds import orthoplex_bound
from grassview.geometry.pairs import pair_angles

TOLERANCE = 1e-6
_BATCH = 20_000


@dataclass(frozen=True)
class Summary:
    """`least` has the least squared distance in every metric. `bound` and `gap` are in `metric`.

    - `simplex`: every pair has the same chordal distance.
    - `orthoplex`: the embedded points are vertices of an orthoplex, at right angles or opposite.
    - `equiangular`: every pair has the same principal angles.
    - `equi_isoclinic`: and those are all equal.
    - `tight_frame`: the projections sum to a multiple of the identity.
    """

    metric: Metric
    least: dict[Metric, float]
    bound: Bound
    gap: float
    simplex: bool
    orthoplex: bool
    equiangular: bool
    equi_isoclinic: bool
    tight_frame: bool

    @property
    def properties(self) -> list[str]:
        """The names of those that hold."""
        held = {
            "simplex": self.simplex,
            "orthoplex": self.orthoplex,
            "equiangular": self.equiangular,
            "equi-isoclinic": self.equi_isoclinic,
            "tight frame": self.tight_frame,
        }
        return [name for name, holds in held.items() if holds]


def summarize(
    packing: PackingLike, metric: Metric | str = Metric.CHORDAL, tolerance: float = TOLERANCE
) -> Summary:
    """A packing's least distances, its gap to the bound, and its regularities.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    metric : {"chordal", "geodesic", "max-angle"}
        The distance that `bound` and `gap` are for.
    tolerance : float
        How far numbers may differ and still count as equal.

    Returns
    -------
    Summary
        `least` maps each metric to the least squared distance, and `bound` has a `value` and a
        `name`. `properties` lists those of simplex, orthoplex, equiangular, equi-isoclinic and tight
        frame that hold.

    Examples
    --------
    >>> import grassview as gv
    >>> summary = gv.summarize(gv.construct("octahedral-18"))
    >>> round(summary.least["chordal"], 6), summary.bound.name, summary.properties
    (1.0, 'orthoplex', ['orthoplex', 'tight frame'])
    """
    packing = as_packing(packing)
    metric = Metric(metric)
    tolerance = real_number(tolerance, "tolerance", least=0)
    m, n, N = packing.space
    k = packing.grassmannian.reduced().n
    first, second = np.triu_indices(N, 1)
    chordal = squared_distances(packing)[first, second]
    least = {Metric.CHORDAL: float(chordal.min())}
    least[Metric.GEODESIC] = least_squared_distance(packing, Metric.GEODESIC)
    least[Metric.MAX_ANGLE] = (
        least[Metric.GEODESIC] if k == 1 else least_squared_distance(packing, Metric.MAX_ANGLE)
    )
    simplex = bool(np.ptp(chordal) <= tolerance < chordal.min())
    equiangular = isoclinic = False
    if simplex:
        # For n > m/2 the first 2n − m angles are zero in every packing.
        angles = pair_angles(packing, first, second)[:, -k:]
        equiangular = bool(np.ptp(angles, axis=0).max() <= tolerance)
        isoclinic = bool(np.ptp(angles) <= tolerance)
    adjacent = orthoplex_bound(m, n)
    misses = np.minimum(np.abs(chordal - adjacent), np.abs(chordal - 2 * adjacent))
    orthoplex = bool(misses.max() <= tolerance)
    rows = packing.bases.reshape(-1, m)
    tight = bool(np.abs(np.linalg.eigvalsh(adjoint(rows) @ rows) * m / (N * n) - 1).max() <= tolerance)
    bound = best_bound(m, n, N, metric, field=packing.field)
    gap = max(0.0, bound.value - least[metric])
    return Summary(metric, least, bound, gap, simplex, orthoplex, equiangular, isoclinic, tight)


def _clusters(labels: Ints, values: Floats, tolerance: float) -> Ints:
    """Split each class at gaps in `values`. A run with no gap is cut too, or dense angles would chain."""
    order = np.lexsort((values, labels))
    ordered = values[order]
    cuts = np.append(True, (np.diff(labels[order]) > 0) | (np.diff(ordered) > tolerance))
    run_starts = ordered[cuts][np.cumsum(cuts) - 1]
    offsets = (ordered - run_starts) // (2 * tolerance)
    cuts[1:] |= np.diff(offsets) != 0
    refined = np.empty_like(labels)
    refined[order] = np.cumsum(cuts) - 1
    return refined


def angle_sets(
    packing: PackingLike, tolerance: float = TOLERANCE, cancel: threading.Event | None = None
) -> tuple[Floats, Ints]:
    """The distinct sets of principal angles among the pairs of a packing.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    tolerance : float
        Angles that differ by less, in radians, count as equal.
    cancel : threading.Event, optional
        Setting it ends the call with `grassview.base.errors.Cancelled`.

    Returns
    -------
    angles : ndarray, shape (K, n)
        In radians, those of the nearest pairs first.
    counts : ndarray of int, shape (K,)
        How many pairs have each.

    Examples
    --------
    >>> import grassview as gv
    >>> import numpy as np
    >>> angles, counts = gv.angle_sets(gv.construct("cuboctahedron"))
    >>> np.degrees(angles).round(6).tolist(), counts.tolist()
    ([[60.0], [90.0]], [12, 3])
    """
    packing = as_packing(packing)
    tolerance = positive_number(tolerance, "tolerance")
    first, second = np.triu_indices(packing.N, 1)
    angles = np.empty((len(first), packing.n))
    for low in range(0, len(first), _BATCH):
        stop_if_cancelled(cancel)
        part = slice(low, low + _BATCH)
        angles[part] = pair_angles(packing, first[part], second[part])
    labels = np.zeros(len(first), dtype=np.int64)
    for column in angles.T:
        stop_if_cancelled(cancel)
        labels = _clusters(labels, column, tolerance)
    counts = np.bincount(labels)
    means = np.column_stack([np.bincount(labels, column) for column in angles.T]) / counts[:, None]
    order = np.argsort(Metric.CHORDAL.squared(means).round(9), kind="stable")
    return means[order], counts[order]
