"""Turning and renumbering one packing so that it lies as near as possible to another.

The best alignment is hard to find in general. This tries the rotations that carry a closest pair on to
each near pair of the other packing, and improves the most promising by iterated assignment. That finds
the exact match between congruent packings of lines in R³ or C² or planes in R⁴, and a good one elsewhere.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from grassview.base.arrays import Floats, Ints, Scalars, adjoint, squared_moduli
from grassview.geometry.packing import Packing, nearest_orthonormal
from grassview.geometry.space import Field

_MOST_STARTS = 1600
_SCORED_MEMBERS = 16
# Multiplications to spend on trying rotations, and as many again on improving them.
_WORK = 6e7


@dataclass(frozen=True, eq=False)
class Alignment:
    """Subspace k of the aligned packing is subspace `order[k]` of the given one, turned by `rotation`.

    Complex numbers may be `conjugated` first, which is the reflection that no unitary matrix gives.
    """

    order: Ints
    rotation: Scalars | None = None
    conjugated: bool = False

    def __call__(self, packing: Packing) -> Packing:
        bases = packing.bases[self.order].conj() if self.conjugated else packing.bases[self.order]
        return Packing(bases if self.rotation is None else bases @ self.rotation)


def rebased(bases: Scalars, reference: Scalars) -> Scalars:
    """The same (..., n, m) subspaces, each in the basis that is nearest to its counterpart's."""
    turns = nearest_orthonormal(reference @ adjoint(bases))
    unturned = np.abs(turns - np.eye(bases.shape[-2])).max(axis=(-2, -1), keepdims=True) < 1e-12
    return np.where(unturned, bases, turns @ bases)


def _closeness(first: Scalars, second: Scalars) -> Floats:
    """n − d_c² between each of (..., I, n, m) and each of (J, n, m) subspaces, as (..., I, J)."""
    J, n, m = second.shape
    products = squared_moduli(first.reshape(-1, m) @ adjoint(second.reshape(-1, m)))
    return products.reshape(*first.shape[:-1], J, n).sum(axis=(-3, -1))


def _pair_frames(bases: Scalars, count: int, rng: np.random.Generator) -> Scalars:
    """For the `count` nearest ordered pairs, the (m, m) frame that each fixes. Any free part is random."""
    N, _, m = bases.shape
    closeness = _closeness(bases, bases)
    np.fill_diagonal(closeness, -1)
    nearest = np.argpartition(-closeness, count - 1, axis=None)[:count]
    first, second = np.unravel_index(nearest, (N, N))
    principal = adjoint(np.linalg.svd(bases[first] @ adjoint(bases[second])).U) @ bases[first]
    rows = [principal, rebased(bases[second], principal), rng.standard_normal((count, m, m))]
    q, r = np.linalg.qr(np.concatenate(rows, axis=1)[:, :m].mT)
    # LAPACK makes the diagonal real, even for complex matrices.
    return (q * np.where(np.diagonal(r, axis1=1, axis2=2).real < 0, -1, 1)[:, None]).mT


def _frame_signs(m: int, n: int) -> Floats:
    """(K, m): the signs that a pair leaves open, of its frame's principal vectors and last row."""
    patterns = []
    for *second_and_third, last in product((1, -1), repeat=min(n, 3)):
        own = np.concatenate([[1], second_and_third, np.ones(n)])[:n]
        signs = np.concatenate([own, own, np.ones(m)])[:m]
        patterns.append(signs * np.append(np.ones(m - 1), last if m > 2 * n else 1))
    return np.unique(patterns, axis=0)


def _promising_rotations(bases: Scalars, reference: Scalars) -> list[Scalars]:
    N, n, m = bases.shape
    rng = np.random.default_rng(0)
    scored = bases[rng.permutation(N)[:_SCORED_MEMBERS]]
    signs = _frame_signs(m, n)
    starts = min(_MOST_STARTS, _WORK / (m**3 + len(scored) * N * n * n * m))
    pairs = int(min(starts / len(signs), N * (N - 1), 12 * N))
    if pairs < 1:
        return []
    sources = signs[:, :, None] * _pair_frames(bases, 1, rng)
    rotations = (adjoint(sources)[:, None] @ _pair_frames(reference, pairs, rng)).reshape(-1, m, m)
    scores = _closeness(scored @ rotations[:, None], reference).max(axis=2).sum(axis=1)
    improved = int(np.clip(_WORK / (50 * N * N * n * n * m), 1, 12))
    return list(rotations[np.argsort(-scores)[:improved]])


def _assign(bases: Scalars, reference: Scalars, classes: Ints | None) -> tuple[Ints, float]:
    from scipy.optimize import linear_sum_assignment

    closeness = _closeness(reference, bases)
    if classes is not None:
        closeness[classes[:, None] != classes] = -np.inf
    places, order = linear_sum_assignment(closeness, maximize=True)
    return order, float(closeness[places, order].sum())


def _improve(
    bases: Scalars, reference: Scalars, rotation: Scalars, classes: Ints | None
) -> tuple[float, Alignment]:
    """Renumber for the rotation, and turn for the numbering, until neither gains."""
    m = bases.shape[2]
    order, score = _assign(bases @ rotation, reference, classes)
    for _ in range(12 if len(bases) <= 200 else 1):
        turned = bases[order] @ rotation
        targets = rebased(reference, turned)
        rotation = rotation @ nearest_orthonormal(adjoint(turned.reshape(-1, m)) @ targets.reshape(-1, m))
        before = score
        order, score = _assign(bases @ rotation, reference, classes)
        if score < before + 1e-9:
            break
    return score, Alignment(order, rotation)


def align(
    packing: Packing,
    reference: Packing,
    *,
    rotate: bool = True,
    classes: Ints | None = None,
    hint: Alignment | None = None,
) -> Alignment:
    """The alignment of `packing` with the least sum of d_c² to the subspaces of `reference` that was found.

    A subspace takes only the place of one with the same entry in `classes`. The rotation of `hint`, an
    alignment that suited a similar packing, is among those tried.
    """
    if not rotate:
        return Alignment(_assign(packing.bases, reference.bases, classes)[0])
    packing = packing.reduced()
    reference = reference.reduced()
    first = np.eye(packing.m) if hint is None or hint.rotation is None else hint.rotation
    found = []
    for conjugated in (False, True) if packing.field is Field.COMPLEX else (False,):
        bases = packing.bases.conj() if conjugated else packing.bases
        for rotation in [first, *_promising_rotations(bases, reference.bases)]:
            score, alignment = _improve(bases, reference.bases, rotation, classes)
            found.append((score, replace(alignment, conjugated=conjugated)))
    best = max(score for score, _ in found)
    return next(alignment for score, alignment in found if score > best - 1e-9)
