"""Compiling the kernels, or loading them from their cache, before any clock starts."""

from functools import cache

import numpy as np

from grassview.base.jit import light_optimization
from grassview.geometry import Metric
from grassview.search.kernels.pattern import pattern_search
from grassview.search.orbits import direct_sum, random_orbits
from grassview.search.strategies import all_strategies
from grassview.search.swarm import Swarm


def warm_up(rival: bool = False) -> None:
    """Run each kernel once. This takes many seconds on the first run after installing, and little after."""
    _run_kernels(rival)


@cache
@light_optimization()
def _run_kernels(rival: bool) -> None:
    seed = np.zeros(1, dtype=np.uint64)
    action = direct_sum((1, 2, 1, 1, 0), np.array([2, 2]))
    bases, orbits = next(filter(None, (random_orbits(action, 2, 4, seed) for _ in range(100))))
    swarm = Swarm(bases, Metric.CHORDAL, orbits)
    swarm.begin_descent(0.1, 0.1)
    swarm.descend(2)
    swarm.simulate(0.1, 0.1, swarm.time_step(0.1, seed), 1, seed)
    swarm.stresses(1.0)
    swarm.bases()
    all_strategies()
    if rival:
        pattern_search(swarm.field, swarm.count, swarm.x, swarm.work, np.zeros(5), 1)
