"""Packings that a group maps to themselves."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.search.groups import Group, Recipe, build
from grassview.search.kernels.orbits import place_orbits

_SAMPLED = 48
_KEPT = 6


@dataclass(frozen=True, eq=False)
class Representation:
    """A group, and the (order, m, m) orthogonal matrices by which it acts on row vectors."""

    group: Group
    elements: Floats


@dataclass(frozen=True, eq=False)
class Orbits:
    """Subspace i is subspace `sources[i]` turned by element `turns[i]`. The sources come first."""

    representation: Representation
    sources: Ints
    turns: Ints
    stabilizers: Ints  # (K, 2): a source in a short orbit, and an element that fixes it


@lru_cache(maxsize=4096)
def balanced_sums(recipe: Recipe, m: int, projective: bool) -> Ints:
    """Faithful representations on R^m, smallest characters first. Each is a row that counts the irreducibles.

    An element with a large character moves subspaces only a little, which good packings rarely allow.
    With `projective` one element acts as −1, so that the subspaces feel a group of half the order.
    """
    group = build(recipe)
    pieces = group.irreducibles
    sizes = np.array([piece.shape[1] for piece in pieces])
    characters = np.array([np.einsum("gii->g", piece) for piece in pieces])
    allowed = (characters[:, group.centre_involution] < 0) | (not projective)
    rng = np.random.default_rng(0)
    rows = np.arange(_SAMPLED)
    counts = np.zeros((_SAMPLED, len(pieces)), dtype=np.int64)
    # Each sample adds irreducibles until it has dimension m, and prefers those that it has used least.
    for _ in range(m):
        fits = allowed & (sizes <= (m - counts @ sizes)[:, None])
        urge = fits * sizes * rng.exponential(size=counts.shape) / (1 + 3 * counts * np.sqrt(len(pieces) / m))
        counts[rows, urge.argmax(axis=1)] += fits.any(axis=1)
    counts = counts[counts @ sizes == m]
    spread = np.sort(np.abs(counts @ characters).round(6), axis=1)
    faithful = (spread > m - 1e-3).sum(axis=1) == 1 + projective
    # Those with the same characters, up to order and sign, are nearly always the same up to symmetry.
    spread, first = np.unique(spread[faithful], axis=0, return_index=True)
    return counts[faithful][first[np.argsort((spread**4).sum(axis=1), kind="stable")[:_KEPT]]]


def direct_sum(recipe: Recipe, counts: Ints) -> Representation:
    group = build(recipe)
    pieces = [group.irreducibles[k] for k in np.repeat(np.arange(len(counts)), counts).tolist()]
    m = sum(piece.shape[1] for piece in pieces)
    elements = np.zeros((len(group), m, m))
    low = 0
    for piece in pieces:
        high = low + piece.shape[1]
        elements[:, low:high, low:high] = piece
        low = high
    return Representation(group, elements)


def random_orbits(
    representation: Representation, n: int, N: int, seed: np.ndarray
) -> tuple[Floats, Orbits] | None:
    """N random subspaces that the representation permutes, or None if this try did not come to exactly N."""
    group = representation.group
    m = representation.elements.shape[1]
    bases = np.empty((N, n, m))
    origins = np.empty((N, 2), dtype=np.int64)
    fixed = np.zeros((N, len(group)), dtype=bool)
    if not place_orbits(bases, origins, fixed, representation.elements, group.table, group.subgroups, seed):
        return None
    # The members that begin an orbit go first.
    order = np.argsort(origins[:, 1] != 0, kind="stable")
    sources = order.argsort()[origins[order, 0]]
    fixing = fixed[order[: sources.max() + 1]]
    scalar = np.abs(np.einsum("gii->g", representation.elements)) > m - 1e-9
    return bases[order], Orbits(representation, sources, origins[order, 1], np.argwhere(fixing & ~scalar))
