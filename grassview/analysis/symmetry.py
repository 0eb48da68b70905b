"""The automorphism group of a packing: the matrices of O(m) that permute its subspaces."""

import threading
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from grassview.analysis.backtrack import Borderline, PermutationSearch
from grassview.analysis.intertwiner import Intertwiner, mismatch
from grassview.analysis.permutations import is_closed, orbits
from grassview.base.arrays import Floats, Ints
from grassview.base.checks import indices_within, real_number
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.geometry import Packing, PackingLike, as_real_packing, squared_distances

SYMMETRY_TOLERANCE = 2e-5
_LOOSEST = 1e-2
_NEAR_MISSES = 2


@dataclass(frozen=True, eq=False)
class Symmetry:
    """A group acting on generator matrices from the right. An infinite one has no generators or orbits.

    `generators` (K, m, m) are orthogonal, and generator k takes subspace i to within `error` of subspace
    `permutations[k, i]` (−1 for a subspace that was left out). `orbits` hold indices, from 0.
    """

    order: int | None
    generators: Floats
    permutations: Ints
    orbits: tuple[tuple[int, ...], ...]
    error: float
    tolerance: float


def _is_group(bases: Floats, permutations: list[Ints], finder: Intertwiner) -> bool:
    """Whether products of the generators are symmetries to the same tolerance, on a random walk."""
    element = np.arange(len(bases))
    for choices in np.random.default_rng(0).integers(len(permutations), size=(4, 2 * len(permutations) + 1)):
        for index in choices:
            element = permutations[index][element]
        if finder.matrix(element) is None:
            return False
    return True


def _attempt(
    part: Packing, members: Ints, size: int, tolerance: float, cancel: threading.Event | None
) -> Symmetry:
    m, n, _ = part.space
    table = squared_distances(part)
    # The group acts on a set, so a repeated subspace counts once.
    first, copy_of = np.unique(np.argmax(table <= n * tolerance**2, axis=1), return_inverse=True)
    bases = part.bases[first]
    finder = Intertwiner(bases, tolerance)
    if not finder.finite:
        return Symmetry(None, np.empty((0, m, m)), np.empty((0, size), dtype=np.int64), (), 0.0, tolerance)

    def poll() -> None:
        stop_if_cancelled(cancel)
        # Give up early: if a huge group just misses the tolerance, every element would be tried in turn.
        if finder.near_misses > _NEAR_MISSES:
            raise Borderline

    search = PermutationSearch(bases, table[np.ix_(first, first)], tolerance, poll)
    count, permutations, matrices = search.run(finder.matrix)
    if count > 1 and not (
        is_closed(len(first), search.base, permutations, poll) and _is_group(bases, permutations, finder)
    ):
        raise Borderline
    misses = finder.near_misses
    kernel = finder.kernel()
    if finder.near_misses > misses:
        raise Borderline
    matrices = kernel + matrices
    permutations = [np.arange(len(first))] * len(kernel) + permutations
    images = np.full((len(matrices), size), -1)
    images[:, members] = members[first[np.array(permutations)[:, copy_of]]]
    label = {point: k for k, orbit in enumerate(orbits(len(first), permutations)) for point in orbit}
    grouped: dict[int, list[int]] = {}
    for member, original in zip(members.tolist(), copy_of.tolist(), strict=True):
        grouped.setdefault(label[original], []).append(member)
    error = max(mismatch(bases, bases[p], g) for p, g in zip(permutations, matrices, strict=True))
    # Each generator of the kernel is an involution, independent of the others.
    order = count * 2 ** len(kernel)
    return Symmetry(order, np.array(matrices), images, tuple(map(tuple, grouped.values())), error, tolerance)


def automorphism_group(
    packing: PackingLike,
    *,
    without: ArrayLike = (),
    tolerance: float = SYMMETRY_TOLERANCE,
    cancel: threading.Event | None = None,
) -> Symmetry:
    """The group of the orthogonal matrices that permute the subspaces of a packing.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    without : array_like of int
        The indices of subspaces to leave out, such as the `rattlers`.
    tolerance : float
        The angle in radians by which a symmetry may miss, at most 0.01. When the coordinates are just
        about that inexact, those that pass need not form a group; other tolerances are then tried,
        looser ones first.
    cancel : threading.Event, optional
        Setting it ends the call with `grassview.base.errors.Cancelled`.

    Returns
    -------
    Symmetry
        Its `order` counts −I, and is None for an infinite group. The `generators` (K, m, m) act on
        rows from the right, as the `permutations` (K, N) of indices. `orbits` are tuples of indices.

    Examples
    --------
    >>> import grassview as gv
    >>> symmetry = gv.automorphism_group(gv.construct("rhombic-dodecahedron"))
    >>> symmetry.order, symmetry.orbits
    (48, ((0, 1, 2), (3, 4, 5, 6)))
    """
    packing = as_real_packing(packing, "the automorphism group")
    tolerance = real_number(tolerance, "tolerance")
    if not 0 < tolerance <= _LOOSEST:
        raise InputError(f"the tolerance must be above 0 and at most {_LOOSEST}, not {tolerance}")
    left_out = indices_within([without] if np.isscalar(without) else without, "without", packing.N)
    members = np.setdiff1d(np.arange(packing.N), left_out)
    if len(members) < 2:
        raise InputError("fewer than two subspaces are left to find the group of")
    part = packing.take(members).reduced()
    for factor in (1, 4, 16, 1 / 4, 1 / 16, 1e-3):
        tried = min(max(tolerance * factor, 1e-12), _LOOSEST)
        with suppress(Borderline):
            return _attempt(part, members, packing.N, tried, cancel)
    raise InputError(f"the near-symmetries form no group at tolerances around {tolerance:g}: try another")
