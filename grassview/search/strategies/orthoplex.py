"""Subspaces with their complements, as near as possible to the vertices of an orthoplex.

Where the right angles are a few conditions too many, as for 40 in G(6,3), there are some 10⁵ local optima.
Their basins are alike in size and a neighbour is no better than a stranger, so speed is all that counts.
"""

import numpy as np

from grassview.geometry import Field, Metric, Packing
from grassview.search.kernels.orthoplex import padded, roll
from grassview.search.kernels.workspace import aligned
from grassview.search.objectives.distance import LeastDistance
from grassview.search.problem import Problem
from grassview.search.strategies import strategy
from grassview.search.trial import Trial

_LARGEST_M = 16
_STEPS = 450
_KEEP = 0.97  # the share of the velocity that survives a step


def _needs(problem: Problem) -> str | None:
    m, n, N = problem.m, problem.n, problem.N
    chordal = type(problem.objective) is LeastDistance and problem.objective.kernel_metric is Metric.CHORDAL
    if chordal and problem.space.field is Field.REAL and m == 2 * n <= _LARGEST_M and (m - 1) * (m + 2) >= N:
        return None
    return f"the least chordal distance, the real field, m = 2n ≤ {_LARGEST_M} and N ≤ (m − 1)(m + 2)"


@strategy(
    "orthoplex",
    "Complementary pairs",
    share=0,
    reserve=1,
    uses=(lambda _: [roll],),
    reorders=True,
    needs=_needs,
)
def orthoplex(trial: Trial) -> None:
    m, n, N = trial.problem.m, trial.problem.n, trial.problem.N
    count = max(2, -(-N // 2))
    size = padded(m * (m + 1) // 2)
    x = aligned(8 * count * n * m)
    velocity = aligned(len(x))
    points = aligned(8 * padded(count) * size)
    pulls = aligned(len(points))
    products = aligned(8 * count * padded(count))
    while not trial.spent:
        x[:] = trial.rng.standard_normal(len(x))
        velocity[:] = 0
        for _ in range(0, _STEPS, 90):
            roll(x, velocity, points, pulls, products, count, n, 4.2 / m, _KEEP, 90)
            trial.charge(2 * 90 * trial.problem.step_cost)
        misses = np.sqrt(np.square(products.reshape(-1, 8)).sum(axis=0) / (count * (count - 1)))
        # The worst pair misses by more than the mean, but the descent has not quite ended.
        if m / 4 - misses.min() > trial.record:
            half = Packing(x.reshape(count, n, m, 8)[..., misses.argmin()])
            bases = np.stack([half.bases, half.complement().bases], axis=1).reshape(-1, n, m)[:N]
            trial.relax(trial.place(bases, m / 4 - misses.min()), 0.003)
