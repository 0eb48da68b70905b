"""Choices of target planes. Each gives an (N, d, m) array for `TourPath` to interpolate."""

import math

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import MAX_SUBSPACES
from grassview.geometry.angles import Geodesic
from grassview.geometry.packing import Packing, PackingLike, as_real_packing, orthonormalize
from grassview.tour.path import NEGLIGIBLE


def _check_width(m: int, d: int) -> None:
    if m < d:
        raise InputError(f"a tour needs at least {d} columns, not {m}")


def as_planes(packing: Packing, d: int = 2) -> Packing:
    """The packing as subspaces of dimension d. Their complements may stand for them, as lines do in R³."""
    if packing.n == d:
        return packing
    if packing.m - packing.n == d:
        return packing.complement()
    raise InputError(
        f"a tour needs subspaces of dimension {d}, or their complements, "
        f"but this packing is in G({packing.m},{packing.n})"
    )


def still_targets(d: int = 2) -> Floats:
    """The only plane that d columns have."""
    return np.eye(d)[None]


def packed_targets(packing: PackingLike, order: ArrayLike | None = None, d: int = 2) -> Floats:
    """A packing's planes, in the `order` of a cycle, or as they stand if they are in one already."""
    bases = as_planes(as_real_packing(packing, "a tour"), d).bases
    return bases if order is None else bases[np.asarray(order)]


def grand_targets(m: int, count: int = 100, seed: int | np.random.Generator = 0, d: int = 2) -> Floats:
    """Independent uniform planes: Asimov's grand tour."""
    _check_width(m, d)
    if m == d:
        return still_targets(d)
    return orthonormalize(np.random.default_rng(seed).standard_normal((count, d, m)))


def _subsets(first: int, m: int, d: int) -> list[tuple[int, ...]]:
    """The d-subsets of first, …, m − 1, in an order in which each differs from the last in one member."""
    if d == 0:
        return [()]
    subsets = []
    for least in range(first, m - d + 1):
        rests = _subsets(least + 1, m, d - 1)
        subsets += [(least, *rest) for rest in rests[:: -1 if (least - first) % 2 else 1]]
    return subsets


def little_targets(m: int, d: int = 2) -> Floats:
    """Every choice of d axes, up to the limit on subspaces. Each shares all but one with the one before."""
    _check_width(m, d)
    if (count := math.comb(m, d)) > MAX_SUBSPACES:
        raise InputError(f"a little tour of {m} columns has {count:,} planes; the limit is {MAX_SUBSPACES}")
    return np.eye(m)[np.array(_subsets(0, m, d))]


def local_targets(frame: Floats, angle: float = 0.4, count: int = 20, seed: int = 0) -> Floats:
    """`count` excursions of `angle` radians from `frame` in random directions, each coming back to it."""
    d, m = frame.shape
    ways = (Geodesic(frame, far) for far in grand_targets(m, count, seed, d))
    return np.array([end for way in ways for end in (frame, way(angle / max(way.length, NEGLIGIBLE)))])


def widen(planes: Floats, columns: ArrayLike) -> Floats:
    """Planes of the k columns that are on in the (m,) mask, as planes of all m: (..., d, k) → (..., d, m)."""
    mask = np.asarray(columns, dtype=bool)
    if mask.sum() != planes.shape[-1]:
        raise InputError(f"the planes have {planes.shape[-1]} columns, but {mask.sum()} are switched on")
    wide = np.zeros((*planes.shape[:-1], len(mask)))
    wide[..., mask] = planes
    return wide
