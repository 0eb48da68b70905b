"""Choosing the end of each line that a scan uses, so that a shell covers the whole sphere evenly.

Eddy-current correction wants opposite gradients to balance. Signs are first chosen to keep the signed
points apart, and then a few are turned over to bring their sum close to zero.
"""

from itertools import combinations

import numpy as np

from grassview.base.arrays import Floats, Ints

# With up to this many lines, every choice of signs is tried.
_EXHAUSTIVE = 26
# A sum of unit vectors this short is balanced enough, and spread decides between such choices.
_SHORT_SUM = 0.03
_MATCHES = 40


def _coupling(directions: Floats) -> Floats:
    """J such that sᵀJs, for signs s, is the energy of the signed points up to a scale and a constant."""
    cosines = np.clip(directions @ directions.T, -0.9999, 0.9999)
    coupling = 1 / np.sqrt(1 - cosines) - 1 / np.sqrt(1 + cosines)
    np.fill_diagonal(coupling, 0)
    return coupling


def _spread_signs(coupling: Floats, fixed: int, tries: int, rng: np.random.Generator) -> Floats:
    """(tries, N) signs of low energy, from annealing that many random choices side by side."""
    count = len(coupling)
    signs = rng.choice([-1.0, 1.0], (count, tries))
    signs[:fixed] = 1
    sweeps = int(np.clip(12_000 // count, 8, 100))
    # The coupling of close neighbours grows as √N.
    for temperature in np.sqrt(count) * np.geomspace(0.3, 0.01, sweeps):
        noise = temperature * rng.logistic(size=(count, tries))
        for line in range(fixed, count):
            signs[line] = np.where(coupling[line] @ signs > noise[line], -1, 1)
    return signs.T


def _subsets(size: int, most: int) -> Floats:
    """A row of 0 and 1 for each way to pick up to `most` of `size` things."""
    picks = [pick for k in range(most + 1) for pick in combinations(range(size), k)]
    masks = np.zeros((len(picks), size))
    for row, pick in enumerate(picks):
        masks[row, list(pick)] = 1
    return masks


def _nearly_balanced(directions: Floats, signs: Floats, halves: list[Ints], masks: list[Floats]) -> Floats:
    """The variants of `signs` with the shortest sums, among those that turn over a subset of each half.

    A nearest-neighbour search pairs the subsets, so the work is that of listing each half's.
    """
    from scipy.spatial import KDTree

    signed = directions * signs[:, None]
    left, right = (2 * mask @ signed[half] for half, mask in zip(halves, masks, strict=True))
    misses, partners = KDTree(right).query(signed.sum(axis=0) - left)
    best = np.argsort(misses, kind="stable")[:_MATCHES]
    variants = np.tile(signs, (len(best), 1))
    variants[:, halves[0]] *= 1 - 2 * masks[0][best]
    variants[:, halves[1]] *= 1 - 2 * masks[1][partners[best]]
    return variants


def balanced_signs(directions: Floats, rng: np.random.Generator, fixed: int = 0) -> Floats:
    """+1 or −1 for each of the (N, 3) unit vectors. The first `fixed` keep +1."""
    free = np.arange(fixed, len(directions))
    unchanged = np.ones((1, len(directions)))
    if not free.size:
        return unchanged[0]
    coupling = _coupling(directions)
    if len(free) <= _EXHAUSTIVE:
        starts = unchanged
        most = len(free)
    else:
        starts = _spread_signs(coupling, fixed, 32, rng)
        most = 3 if len(free) <= 50 else 2
    halves = np.array_split(rng.permutation(free)[:160], 2)
    masks = [_subsets(len(half), most) for half in halves]
    choices = np.vstack([unchanged, *(_nearly_balanced(directions, each, halves, masks) for each in starts)])
    sums = np.linalg.norm(choices @ directions, axis=1)
    choices = choices[sums <= max(_SHORT_SUM, sums.min() + 1e-9)]
    energies = np.sum(choices @ coupling * choices, axis=1)
    # The first of equals wins, so signs that cannot be bettered stay as they are.
    return choices[np.argmax(energies <= energies.min() + 1e-9)]
