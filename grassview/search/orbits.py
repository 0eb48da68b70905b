"""Packings that a group maps to themselves."""

from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.search.groups import Group
from grassview.search.kernels.orbits import place_orbits


@dataclass(frozen=True, eq=False)
class Action:
    """A group, and the (order, m, m) orthogonal matrices by which it acts on row vectors."""

    group: Group
    elements: Floats


@dataclass(frozen=True, eq=False)
class Orbits:
    """Subspace i is subspace `sources[i]` turned by element `turns[i]`. The sources come first."""

    action: Action
    sources: Ints
    turns: Ints
    stabilizers: Ints  # (K, 2): a source in a short orbit, and an element that fixes it


def random_action(group: Group, m: int, rng: np.random.Generator) -> Action:
    """A random sum of irreducible representations. Good packings tend to repeat few of them."""
    pieces = group.irreducibles
    if group.centre_involution and m % 2 == 0 and rng.random() < 0.5:
        # Where an element acts as −1, the subspaces see a projective representation of the quotient.
        pieces = [piece for piece in pieces if piece[group.centre_involution, 0, 0] < 0]
    sizes = [piece.shape[1] for piece in pieces]
    repeats = rng.exponential(rng.choice((0.3, 1.0)), (len(pieces), m)).cumsum(axis=1)
    due = (repeats + np.arange(m) * 0.5 * rng.random()) / np.array(sizes)[:, None]
    elements, filled = np.zeros((len(group), m, m)), 0
    for which in (due.argsort(axis=None) // m).tolist():
        end = filled + sizes[which]
        if end <= m:
            elements[:, filled:end, filled:end], filled = pieces[which], end
        if filled == m:
            break
    for k in range(filled, m):
        elements[:, k, k] = 1
    return Action(group, elements)


def random_orbits(action: Action, n: int, N: int, seed: np.ndarray) -> tuple[Floats, Orbits] | None:
    """N random subspaces that the action permutes, or None if this try did not come to exactly N."""
    group, m = action.group, action.elements.shape[1]
    bases, origins = np.empty((N, n, m)), np.empty((N, 2), dtype=np.int64)
    fixed = np.zeros((N, len(group)), dtype=bool)
    if not place_orbits(bases, origins, fixed, action.elements, group.table, group.subgroups, seed):
        return None
    order = np.argsort(origins[:, 1] != 0, kind="stable")
    sources = order.argsort()[origins[order, 0]]
    fixing = fixed[order[: sources.max() + 1]]
    scalar = np.abs(np.einsum("gii->g", action.elements)) > m - 1e-9
    return bases[order], Orbits(action, sources, origins[order, 1], np.argwhere(fixing & ~scalar))
