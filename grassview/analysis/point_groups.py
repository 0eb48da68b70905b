"""The groups of lines in R³, and of their planes, named as in Table 1 of the paper."""

from dataclasses import dataclass

import numpy as np

from grassview.analysis.symmetry import Symmetry, automorphism_group
from grassview.base.arrays import Floats, Ints
from grassview.geometry import PackingLike

_POLYHEDRAL = {12: ("3*2", "T"), 24: ("*432", "O"), 60: ("*532", "I")}


@dataclass(frozen=True, eq=False)
class PointGroup:
    """`orbifold` is like "2*5" or "3x", and `structure` like "±D10", with the rotation group's order.

    `axes` (A, 3) are the unit rotation axes, highest of `axis_orders` (A,) first. `mirrors` (M, 3) are the
    unit normals of the mirror planes.
    """

    orbifold: str
    structure: str
    axes: Floats
    axis_orders: Ints
    mirrors: Floats


def _rotations(symmetry: Symmetry) -> Floats:
    """Every rotation but I. They are told apart by their permutations, since rounding builds up."""
    members = np.flatnonzero(symmetry.permutations[0] >= 0)
    start = symmetry.permutations[0]
    generators = symmetry.generators * np.sign(np.linalg.det(symmetry.generators))[:, None, None]
    found = [np.eye(3)]
    seen = {hash(start[members].tobytes()): [0]}
    queue = [(start[members], found[0])]
    while queue:
        images, matrix = queue.pop(0)
        for permutation, generator in zip(symmetry.permutations, generators, strict=True):
            moved = permutation[images]
            product = matrix @ generator
            # Two rotations that permute the subspaces alike differ by a half turn, whose trace is −1.
            alike = seen.setdefault(hash(moved.tobytes()), [])
            if all(np.vdot(found[index], product) < 1 for index in alike):
                alike.append(len(found))
                found.append(product)
                queue.append((moved, product))
    return np.reshape(found[1:], (-1, 3, 3))


def _axes(rotations: Floats) -> tuple[Floats, Ints]:
    directions = np.linalg.svd(rotations - np.eye(3)).Vh[:, 2]
    # Distinct axes of a group with R rotations are at least π/R apart.
    same = np.cos(1 / (len(rotations) + 1))
    axes = []
    orders = []
    while len(directions):
        along = np.abs(directions @ directions[0]) > same
        axes.append(directions[0])
        orders.append(int(along.sum()) + 1)
        directions = directions[~along]
    ranking = np.argsort([-order for order in orders], kind="stable")
    return np.reshape(axes, (-1, 3))[ranking], np.array(orders, dtype=np.int64)[ranking]


def point_group(symmetry: Symmetry | PackingLike) -> PointGroup | None:
    """The name, axes and mirrors of the group of a packing in R³.

    Parameters
    ----------
    symmetry : Symmetry, Packing or array_like
        What `automorphism_group` returned, or a packing to find the group of.

    Returns
    -------
    PointGroup or None
        It has Conway's `orbifold` symbol, the group's `structure`, the unit rotation `axes` (A, 3)
        with their `axis_orders` (A,), and the normals of the `mirrors` (M, 3). None if the group is
        infinite or m ≠ 3.

    Examples
    --------
    >>> import grassview as gv
    >>> group = gv.point_group(gv.automorphism_group(gv.construct("cube")))
    >>> group.orbifold, len(group.axes), len(group.mirrors)
    ('*432', 13, 9)
    """
    if not isinstance(symmetry, Symmetry):
        symmetry = automorphism_group(symmetry)
    if symmetry.order is None or symmetry.generators.shape[-1] != 3:
        return None
    axes, orders = _axes(_rotations(symmetry))
    size = symmetry.order // 2
    k = int(orders.max(initial=1))
    digits = str(k) if k < 10 else f"({k})"
    if size == 1:
        family = "C"
        orbifold = "x"
    elif size == k:
        family = "C"
        orbifold = f"{digits}x" if k % 2 else f"{digits}*"
    elif size == 2 * k:
        family = "D"
        orbifold = f"2*{digits}" if k % 2 else f"*22{digits}"
    else:
        orbifold, family = _POLYHEDRAL[size]
    # The group holds −I, so the mirrors are the negatives of the half turns.
    return PointGroup(orbifold, f"±{family}{size}", axes, orders, axes[orders % 2 == 0])
