"""The pairs that limit a packing, and the subspaces that they leave free to rattle."""

import threading

import numpy as np

from grassview.analysis.cage import Cage
from grassview.base.arrays import Floats, Ints, Scalars
from grassview.base.checks import real_number
from grassview.base.errors import stop_if_cancelled
from grassview.geometry import Field, Metric, Packing, PackingLike, as_packing, squared_distances
from grassview.geometry.angles import angles_between_bases

CONTACT_TOLERANCE = 1e-6
_ROUGHEST = 1e-4
_LOOSEST = 1_000_000
_SWEEPS = 8


def _fitting_tolerance(table: Floats, least: float) -> float:
    """Rounded coordinates spread the contacts out, but leave a clear gap above them."""
    # The table holds each pair twice.
    near = np.sort(table[table <= least * 1.1])[::2]
    excess = np.maximum(np.append(near / least - 1, 0.1), 1e-9)
    jumps = np.where(excess[:-1] <= _ROUGHEST, excess[1:] / excess[:-1], 0)
    # The least pair has no excess by definition, which says nothing of the rounding.
    jumps[0] = 0
    if jumps.max() <= 100:
        return CONTACT_TOLERANCE
    return max(CONTACT_TOLERANCE, 2 * float(excess[jumps.argmax()]))


def _table_and_limit(packing: Packing, metric: Metric | str, tolerance: float | None) -> tuple[Floats, float]:
    table = squared_distances(packing, metric)
    np.fill_diagonal(table, np.inf)
    least = max(float(table.min()), 1e-28)
    if tolerance is None:
        tolerance = _fitting_tolerance(table, least)
    return table, least * (1 + real_number(tolerance, "tolerance", 0, _LOOSEST))


def contact_pairs(
    packing: PackingLike, metric: Metric | str = Metric.CHORDAL, tolerance: float | None = None
) -> Ints:
    """The pairs of subspaces that are at the least distance.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    metric : {"chordal", "geodesic", "max-angle"}
        The distance.
    tolerance : float, optional
        A pair is in contact if its squared distance is at most 1 + `tolerance` times the least. By
        default that is 10⁻⁶, widened to about 10⁻⁴ at most if the coordinates are rough.

    Returns
    -------
    ndarray of int, shape (K, 2)
        The indices i < j of each pair.

    Examples
    --------
    >>> import grassview as gv
    >>> gv.contact_pairs([[1, 0], [0, 1], [1, 1]]).tolist()
    [[0, 2], [1, 2]]
    """
    table, limit = _table_and_limit(as_packing(packing), metric, tolerance)
    return np.argwhere(np.triu(table <= limit, 1))


def _simplest(packing: Packing, metric: Metric | str) -> tuple[Packing, Metric]:
    """The same problem with n ≤ m/2. For lines every metric orders the pairs alike."""
    metric = Metric(metric)
    small = packing.reduced()
    return small, Metric.CHORDAL if small.n == 1 else metric


def rattlers(
    packing: PackingLike,
    metric: Metric | str = Metric.CHORDAL,
    tolerance: float | None = None,
    cancel: threading.Event | None = None,
) -> Ints:
    """The subspaces that a small move takes clear of all their contacts.

    A rattler holds nothing in place, so its neighbours are tried again without it. In a packing that is
    far from a local optimum, everything rattles.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    metric : {"chordal", "geodesic", "max-angle"}
        The distance.
    tolerance : float, optional
        A pair is in contact if its squared distance is at most 1 + `tolerance` times the least. By
        default that is 10⁻⁶, widened to about 10⁻⁴ at most if the coordinates are rough.
    cancel : threading.Event, optional
        Setting it ends the call with `grassview.base.errors.Cancelled`.

    Returns
    -------
    ndarray of int, shape (K,)
        Their indices, rising.

    Examples
    --------
    >>> import grassview as gv
    >>> len(gv.rattlers(gv.construct("lines-3-55")))
    15
    """
    packing, metric = _simplest(as_packing(packing), metric)
    table, limit = _table_and_limit(packing, metric, tolerance)
    touching = table <= limit
    held = np.array(touching.any(axis=1))
    waiting = set(np.flatnonzero(held).tolist())
    while waiting:
        stop_if_cancelled(cancel)
        index = waiting.pop()
        around = np.flatnonzero(touching[index] & held)
        if not len(around) or Cage(packing[index], packing.bases[around], metric).is_free(limit):
            held[index] = False
            waiting.update(around.tolist())
    return np.flatnonzero(~held)


def _centred(basis: Scalars, others: Scalars, metric: Metric) -> Scalars:
    before = metric.squared(angles_between_bases(basis, others))
    nearest = np.argsort(before)[: 20 + 4 * Field.of(basis).degree * basis.size]
    moved = Cage(basis, others[nearest], metric).centre()
    after = metric.squared(angles_between_bases(moved, others))
    return moved if after.min() >= before.min() else basis


def centre_rattlers(
    packing: Packing,
    metric: Metric | str = Metric.CHORDAL,
    tolerance: float | None = None,
    cancel: threading.Event | None = None,
) -> Packing:
    """A copy with each rattler moved to where it is farthest from its neighbours. The value never falls."""
    loose = rattlers(packing, metric, tolerance, cancel)
    small, metric = _simplest(packing, metric)
    bases = small.bases.copy()
    # Rattlers that share a cage make room for each other in turns.
    for _ in range(_SWEEPS):
        before = bases[loose]
        for index in loose:
            stop_if_cancelled(cancel)
            bases[index] = _centred(bases[index], np.delete(bases, index, axis=0), metric)
        if angles_between_bases(before, bases[loose]).max(initial=0) < 1e-9:
            break
    moved = Packing(bases) if small is packing else Packing(bases).complement()
    centred = packing.bases.copy()
    centred[loose] = moved.bases[loose]
    return Packing(centred)
