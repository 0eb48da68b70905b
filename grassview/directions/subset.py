"""Picking the best spread few of a shell's directions."""

import math
import threading

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.errors import Named, stop_if_cancelled
from grassview.directions.measures import pair_energies


class Objective(Named):
    """What makes directions well spread."""

    ENERGY = "energy"  # the least electrostatic energy, which gives the best conditioned fits
    ANGLE = "angle"  # the greatest least angle


def _steep_costs(directions: Floats, count: int) -> Floats:
    """Pair costs that fall so fast with the angle that their sum is ruled by the closest pair."""
    angles = np.arccos(np.minimum(np.abs(directions @ directions.T), 1))
    # The second term keeps the sum within what a float can resolve, even with duplicates.
    costs = (angles * math.sqrt(count) / 2.6 + 0.5) ** -40
    np.fill_diagonal(costs, 0)
    return costs


def _descend(costs: Floats, chosen: Ints) -> Ints:
    """Exchange a chosen direction for another, for as long as that lowers the sum of `costs`."""
    chosen = chosen.copy()
    while True:
        rows = costs[chosen]
        crowding = rows.sum(axis=0)
        changes = crowding - rows - crowding[chosen, None]
        changes[:, chosen] = np.inf
        place, entering = np.unravel_index(changes.argmin(), changes.shape)
        if changes[place, entering] > -1e-9 * crowding[chosen].sum() - 1e-14 * rows[place, entering]:
            return chosen
        chosen[place] = entering


def _least_crowded(costs: Floats, count: int) -> Ints:
    """What is left after dropping the most crowded direction again and again."""
    crowding = costs.sum(axis=0)
    for _ in range(len(costs) - count):
        dropped = crowding.argmax()
        crowding -= costs[dropped]
        crowding[dropped] = -np.inf
    return np.flatnonzero(np.isfinite(crowding))


def best_subset(
    directions: Floats,
    count: int,
    objective: Objective,
    rng: np.random.Generator,
    cancel: threading.Event | None = None,
) -> Ints:
    """The rising indices of the best `count` of the unit vectors that a local search finds."""
    total = len(directions)
    if count < 2 or count == total:
        return np.arange(count)
    costs = pair_energies(directions) if objective is Objective.ENERGY else _steep_costs(directions, count)

    def badness(chosen: Ints) -> float:
        among = costs[np.ix_(chosen, chosen)]
        return float(among.sum() if objective is Objective.ENERGY else among.max())

    best = current = _descend(costs, _least_crowded(costs, count))
    for _ in range(min(1500, 10_000_000 // (count * total))):
        stop_if_cancelled(cancel)
        others = np.setdiff1d(np.arange(total), current)
        shaken = rng.permutation(current)
        exchanged = rng.integers(1, min(count, len(others), 12) + 1)
        shaken[:exchanged] = rng.permutation(others)[:exchanged]
        trial = _descend(costs, shaken)
        # Now and then a worse subset is taken, to leave a basin that shaking cannot.
        if badness(trial) <= badness(current) or rng.random() < 0.05:
            current = trial
        best = min(best, trial, key=badness)
    return np.sort(best)
