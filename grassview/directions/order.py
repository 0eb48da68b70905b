"""Ordering a shell so that a scan which is cut short is still well conditioned.

The usual way takes next the direction that those so far repel least. Such orders set a par for the
condition number of each prefix at each order of spherical harmonics. A beam search then tries to get under
par everywhere. It works from the end, taking away one direction at a time.
"""

import threading
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.errors import stop_if_cancelled
from grassview.directions.measures import even_harmonics, harmonic_count, pair_energies, supported_orders

# No sequence is best for all fits at once. Order 4 counts most: it is the lowest that sees crossing fibres,
# and the one that a short scan can still support.
_WEIGHTS = {2: 0.15, 4: 1.0, 6: 0.2, 8: 0.2}
# How many of a prefix's most crowded directions are tried as its last.
_BRANCHES = 5


def _log_conditions(grams: Floats, order: int) -> Floats:
    """From Gram matrices of harmonics in rising degree, whose leading block is that of a lower order."""
    size = harmonic_count(order)
    values = np.linalg.eigvalsh(grams[:, :size, :size])
    return 0.5 * np.log(values[:, -1] / np.maximum(values[:, 0], 1e-12))


def _cost(log_conditions: Floats, par: Floats, order: int) -> Floats:
    """Lower is always better, but coming near par or above it counts several times as much."""
    excess = (log_conditions - par) / (np.minimum(par, 1.5) + 0.1)
    near_par = np.maximum(excess + 0.1, 0)
    return _WEIGHTS[order] * (excess + 6 * near_par + 40 * near_par**2)


def _outer(harmonics: Floats) -> Floats:
    return harmonics[:, :, None] * harmonics[:, None, :]


def _prefix_conditions(harmonics: Floats, orders: list[int]) -> Floats:
    """(orders, N): the log of the condition number up to each place, or 0 if that is too few for the fit."""
    grams = np.cumsum(_outer(harmonics), axis=0)
    logs = np.zeros((len(orders), len(harmonics)))
    for fit, order in enumerate(orders):
        first = harmonic_count(order) - 1
        logs[fit, first:] = _log_conditions(grams[first:], order)
    return logs


def _greedy_order(pairs: Floats, first: list[int]) -> Ints:
    sequence: list[int] = []
    repulsion = np.zeros(len(pairs))
    for place in range(len(pairs)):
        line = first[place] if place < len(first) else int(repulsion.argmin())
        sequence.append(line)
        repulsion += pairs[line]
        repulsion[line] = np.inf
    return np.array(sequence)


@dataclass(frozen=True)
class _Beam:
    """Prefixes of one length, each with the directions that come after it. The first axis is the prefix."""

    tails: Ints
    keys: Ints  # equal for equal prefixes, in whatever order their tails are
    grams: Floats
    crowding: Floats  # each direction's energy with the rest of the prefix; −∞ if it cannot be taken away
    energies: Floats
    costs: Floats  # summed over the prefix and all the longer ones


def _beam_order(
    pairs: Floats,
    harmonics: Floats,
    pars: dict[int, Floats],
    fixed: int,
    rng: np.random.Generator,
    cancel: threading.Event | None,
) -> Ints:
    count = len(pairs)
    width = int(np.clip(400_000 // count**2, 2, 300))
    line_keys = rng.integers(2**62, size=count)
    beam = _Beam(
        tails=np.zeros((1, 0), dtype=np.int64),
        keys=np.zeros(1, dtype=np.int64),
        grams=(harmonics.T @ harmonics)[None],
        crowding=np.where(np.arange(count) < fixed, -np.inf, pairs.sum(axis=0))[None],
        energies=np.zeros(1),
        costs=np.zeros(1),
    )
    for length in range(count - 1, fixed - 1, -1):
        stop_if_cancelled(cancel)
        branches = min(length + 1 - fixed, max(_BRANCHES, width // len(beam.costs)))
        by_cost = np.argsort(beam.costs, kind="stable")
        parents = np.repeat(by_cost, branches)
        lines = np.argsort(-beam.crowding[by_cost], axis=1, kind="stable")[:, :branches].ravel()
        keys, cheapest = np.unique(beam.keys[parents] ^ line_keys[lines], return_index=True)
        parents = parents[cheapest]
        lines = lines[cheapest]

        orders = supported_orders(length)
        size = harmonic_count(max(orders, default=0))
        grams = beam.grams[parents, :size, :size] - _outer(harmonics[lines, :size])
        costs = beam.costs[parents]
        for order in orders:
            costs += _cost(_log_conditions(grams, order), pars[order][length - 1], order)
        energies = beam.energies[parents] - beam.crowding[parents, lines]

        # Energy decides between equals, as it must for prefixes that are too short for any fit.
        best = np.lexsort([energies, costs])[:width]
        crowding = beam.crowding[parents[best]] - pairs[lines[best]]
        crowding[np.arange(len(best)), lines[best]] = -np.inf
        tails = np.column_stack([lines[best], beam.tails[parents[best]]])
        beam = _Beam(tails, keys[best], grams[best], crowding, energies[best], costs[best])
    return np.concatenate([np.arange(fixed), beam.tails[0]])


def prefix_order(
    directions: Floats, rng: np.random.Generator, fixed: int = 0, cancel: threading.Event | None = None
) -> Ints:
    """A permutation of the (N, 3) unit vectors whose every prefix is well spread. The first `fixed` stay."""
    count = len(directions)
    orders = supported_orders(count - 1)
    kept = list(range(fixed))
    pairs = pair_energies(directions)
    usual = _greedy_order(pairs, kept)
    if not orders or count - fixed < 2:
        return usual
    harmonics = even_harmonics(directions, orders[-1])
    firsts = fixed + rng.permutation(count - fixed)[: max(2, 1000 // count)]
    sequences = [usual, *(_greedy_order(pairs, [*kept, first]) for first in firsts)]
    logs = [_prefix_conditions(harmonics[sequence], orders) for sequence in sequences]
    pars = dict(zip(orders, np.min(logs, axis=0), strict=True))
    sequences.append(_beam_order(pairs, harmonics, pars, fixed, rng, cancel))
    logs.append(_prefix_conditions(harmonics[sequences[-1]], orders))
    totals = [
        sum(_cost(each[fit], pars[order], order).sum() for fit, order in enumerate(orders)) for each in logs
    ]
    return sequences[int(np.argmin(totals))]
