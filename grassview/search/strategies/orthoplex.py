"""Subspaces with their complements, as near as possible to the vertices of an orthoplex.

Where the right angles are a few conditions too many, as for 40 in G(6,3), there are some 10⁵ local optima.
Their basins are alike in size and a neighbour is no better than a stranger, so speed is all that counts.
"""

import numpy as np

from grassview.base.errors import InputError
from grassview.geometry import Metric, Packing
from grassview.search.kernels.field import aligned
from grassview.search.kernels.orthoplex import padded, roll
from grassview.search.strategies import strategy
from grassview.search.trial import Trial

_LARGEST_M = 16
_STEPS, _KEEP = 450, 0.97


@strategy("orthoplex", "Complementary pairs", share=0)
def orthoplex(trial: Trial) -> None:
    m, n, N = trial.problem.m, trial.problem.n, trial.problem.N
    if m != 2 * n or m > _LARGEST_M or (m - 1) * (m + 2) < N or trial.problem.metric is not Metric.CHORDAL:
        raise InputError(
            f"the orthoplex strategy needs the chordal metric, m = 2n ≤ {_LARGEST_M} and N ≤ (m − 1)(m + 2)"
        )
    count, size = max(2, -(-N // 2)), padded(m * (m + 1) // 2)
    x, velocity = aligned(8 * count * n * m), aligned(8 * count * n * m)
    points, pulls = aligned(8 * padded(count) * size), aligned(8 * padded(count) * size)
    products = aligned(8 * count * padded(count))
    while not trial.spent:
        x[:], velocity[:] = trial.rng.standard_normal(len(x)), 0
        for _ in range(0, _STEPS, 90):
            roll(x, velocity, points, pulls, products, count, n, 4.2 / m, _KEEP, 90)
            trial.charge(2 * 90 * trial.step_cost)
        misses = np.sqrt(np.square(products.reshape(-1, 8)).sum(axis=0) / (count * (count - 1)))
        # The worst pair misses by more than the mean, but the descent has not quite ended.
        if m / 4 - misses.min() > trial.record:
            half = Packing(x.reshape(count, n, m, 8)[..., misses.argmin()])
            bases = np.stack([half.bases, half.complement().bases], axis=1).reshape(-1, n, m)[:N]
            trial.relax(trial.swarm(bases, m / 4 - misses.min()), 0.003)
