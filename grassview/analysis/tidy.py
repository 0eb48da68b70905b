"""Turning a packing to a frame in which its coordinates are simple."""

import itertools
import threading
from collections.abc import Iterable, Iterator

import numpy as np

from grassview.analysis.point_groups import point_group
from grassview.analysis.symmetry import Symmetry, automorphism_group
from grassview.base.arrays import Floats
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.base.wording import shown
from grassview.geometry import Packing, PackingLike, as_real_packing, squared_distances

_EQUAL = 1e-5
_FIRSTS = 6


def _eigenframe(m: int, operators: Iterable[Floats]) -> Floats:
    """Rows that split R^m by the eigenspaces of each symmetric operator within those of the last.

    Two projections give their principal vectors, and commuting operators their common axes.
    """
    blocks = [np.eye(m)]
    for operator in operators:
        finer = []
        for block in blocks:
            values, vectors = np.linalg.eigh(-block @ operator @ block.T)
            finer += np.split(vectors.T @ block, np.flatnonzero(np.diff(values) > _EQUAL) + 1)
        blocks = finer
        if len(blocks) == m:
            break
    return np.vstack(blocks)


def _axis_frame(packing: Packing, symmetry: Symmetry) -> Floats | None:
    """In R³, the main axis upright and another across it.

    The groups 3*2 and *532 have their simplest coordinates along three perpendicular axes of half turns.
    """
    group = point_group(symmetry)
    if group is None or not len(group.axes):
        return None
    axes = group.mirrors if group.orbifold in ("3*2", "*532") else group.axes
    across = axes[np.abs(axes @ axes[0]) < 1e-3]
    bases = [axes[:1], *across[:1, None], *packing.bases]
    return _eigenframe(3, (basis.T @ basis for basis in bases))[[1, 2, 0]]


def _candidates(packing: Packing, symmetry: Symmetry) -> Iterator[Floats]:
    """Frames to choose from. Each begins at one subspace, and takes the others in some order from there."""
    bases = packing.bases
    table = squared_distances(packing).round(6)
    firsts = [orbit[0] for orbit in sorted(symmetry.orbits, key=len)] or range(packing.N)
    turns = [g + g.T for g in symmetry.generators]
    for first in firsts[:_FIRSTS]:
        overlaps = np.linalg.svdvals(bases @ bases[first].T) ** 2
        # This is zero for the subspaces whose projections commute with the first's.
        clash = (overlaps * (1 - overlaps)).sum(axis=1).round(6)
        for key in (table[first], -table[first], clash):
            order = [first, *np.argsort(key, kind="stable")]
            for leading in ([], turns, turns[::-1]) if len(turns) > 1 else ([],):
                projections = (bases[index].T @ bases[index] for index in order)
                yield _eigenframe(packing.m, itertools.chain(leading, projections))
        yield _eigenframe(packing.m, _commuting(bases, first))


def _commuting(bases: Floats, first: int) -> Iterator[Floats]:
    """Projections that all commute with one another, and then the rest."""
    left = np.roll(bases, -first, axis=0)
    while len(left):
        projection = left[0].T @ left[0]
        yield projection
        overlaps = left[1:] @ projection @ left[1:].mT
        left = left[1:][np.abs(overlaps - overlaps @ overlaps).max(axis=(1, 2), initial=0) < _EQUAL]
    yield from (basis.T @ basis for basis in bases)


def _echelon(bases: Floats) -> Floats:
    """Bases that depend on the subspaces alone: each row is the longest shadow of an axis on what is left."""
    rest = bases.copy()
    rows = []
    for _ in range(bases.shape[1]):
        axis = np.linalg.norm(rest, axis=1).round(9).argmax(axis=1)
        weights = np.take_along_axis(rest, axis[:, None, None], axis=2)
        weights /= np.linalg.norm(weights, axis=1, keepdims=True)
        rows.append(weights.mT @ rest)
        rest -= weights @ rows[-1]
    return np.concatenate(rows, axis=1)


def natural_frame(
    packing: Packing, symmetry: Symmetry | None = None, cancel: threading.Event | None = None
) -> Floats:
    """A rotation (m, m) whose rows are symmetry axes or principal vectors, chosen for sparse coordinates."""
    if symmetry is None:
        symmetry = automorphism_group(packing, cancel=cancel)
    if not isinstance(symmetry, Symmetry):
        raise InputError(f"symmetry must be what automorphism_group returns, not {shown(symmetry)}")
    if (symmetry.generators.shape[-1], symmetry.permutations.shape[-1]) != (packing.m, packing.N):
        raise InputError(f"the symmetry is that of another packing than these {packing.describe()}")

    def clutter(frame: Floats) -> float:
        stop_if_cancelled(cancel)
        sizes = np.abs(_echelon(packing.bases @ frame.T)).round(5)
        # The first term rewards zeros, and the second having few different numbers.
        return round(float(np.sqrt(sizes).mean() + 0.1 * np.log(len(np.unique(sizes)))), 4)

    frame = _axis_frame(packing, symmetry)
    if frame is None:
        frame = min(_candidates(packing, symmetry), key=clutter)
    frame[-1] *= np.sign(np.linalg.det(frame))
    return frame


def tidy(
    packing: PackingLike, symmetry: Symmetry | None = None, cancel: threading.Event | None = None
) -> Packing:
    """The same packing, turned so that its coordinates are simple.

    The new axes are symmetry axes or principal vectors, chosen for many zeros and few different numbers.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    symmetry : Symmetry, optional
        The packing's `automorphism_group`, if it is known already.
    cancel : threading.Event, optional
        Setting it ends the call with `grassview.base.errors.Cancelled`.

    Returns
    -------
    Packing
        With the same distances, in the same order.

    Examples
    --------
    >>> import grassview as gv
    >>> lines = gv.tidy([[1, 2, 2], [2, 1, -2], [2, -2, 1]])
    >>> sorted(lines.bases[:, 0].round(6).sum(axis=0).tolist())
    [1.0, 1.0, 1.0]
    """
    packing = as_real_packing(packing, "tidying")
    bases = _echelon(packing.bases @ natural_frame(packing, symmetry, cancel).T)
    return Packing(np.where(np.abs(bases) < 1e-15, 0.0, bases))
