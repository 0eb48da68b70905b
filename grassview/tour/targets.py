"""Choices of target planes. Each gives an (N, 2, m) array for `TourPath` to interpolate."""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import MAX_SUBSPACES
from grassview.geometry.angles import Geodesic
from grassview.geometry.packing import Packing, orthonormalize
from grassview.tour.path import NEGLIGIBLE


def _check_width(m: int) -> None:
    if m < 2:
        raise InputError(f"a tour needs at least 2 columns, not {m}")


def as_planes(packing: Packing) -> Packing:
    """The packing as planes. Lines in R³ stand for the planes normal to them."""
    if packing.n == 2:
        return packing
    if (packing.m, packing.n) == (3, 1):
        return packing.complement()
    raise InputError(
        f"a tour needs planes, or lines in R³, but this packing is in G({packing.m},{packing.n})"
    )


def still_targets() -> Floats:
    """The only plane that two columns have."""
    return np.eye(2)[None]


def packed_targets(packing: Packing, order: ArrayLike | None = None) -> Floats:
    """A packing's planes, in the `order` of a cycle, or as they stand if they are in one already."""
    bases = as_planes(packing).bases
    return bases if order is None else bases[np.asarray(order)]


def grand_targets(m: int, count: int = 100, seed: int | np.random.Generator = 0) -> Floats:
    """Independent uniform planes: Asimov's grand tour."""
    _check_width(m)
    if m == 2:
        return still_targets()
    return orthonormalize(np.random.default_rng(seed).standard_normal((count, 2, m)))


def little_targets(m: int) -> Floats:
    """Every pair of axes, each sharing an axis with the one before, up to the limit on subspaces."""
    _check_width(m)
    pairs = [(i, j) for i in range(m - 1) for j in range(i + 1, m)[:: -1 if i % 2 else 1]]
    if len(pairs) > MAX_SUBSPACES:
        raise InputError(
            f"a little tour of {m} columns has {len(pairs):,} planes; the limit is {MAX_SUBSPACES}"
        )
    return np.eye(m)[np.array(pairs)]


def local_targets(frame: Floats, angle: float = 0.4, count: int = 20, seed: int = 0) -> Floats:
    """`count` excursions of `angle` radians from `frame` in random directions, each coming back to it."""
    ways = (Geodesic(frame, far) for far in grand_targets(frame.shape[1], count, seed))
    return np.array([end for way in ways for end in (frame, way(angle / max(way.length, NEGLIGIBLE)))])


def widen(planes: Floats, columns: ArrayLike) -> Floats:
    """Planes of the k columns that are on in the (m,) mask, as planes of all m: (..., 2, k) → (..., 2, m)."""
    mask = np.asarray(columns, dtype=bool)
    if mask.sum() != planes.shape[-1]:
        raise InputError(f"the planes have {planes.shape[-1]} columns, but {mask.sum()} are switched on")
    wide = np.zeros((*planes.shape[:-1], len(mask)))
    wide[..., mask] = planes
    return wide
