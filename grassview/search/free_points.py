"""Points on the sphere that need not come in antipodal pairs, for comparison with lines (Table 1)."""

import math
import threading
from collections.abc import Iterator

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import is_cancelled
from grassview.base.limits import check_space
from grassview.search.portfolio import Portfolio
from grassview.search.scales import scales_of
from grassview.search.strategies import all_strategies
from grassview.search.trial import Finished, Problem, Trial
from grassview.search.warmup import warm_up


def free_points(
    count: int, starts: int = 120, seed: int = 0, cancel: threading.Event | None = None
) -> Iterator[tuple[Floats, float]]:
    """Ever better arrangements: (count, 3) unit vectors, and their least angle in degrees."""
    check_space(3, 1, count)
    warm_up()
    problem = Problem(3, 1, count, "points", math.inf)
    strategies = [strategy for strategy in all_strategies().values() if strategy.share]
    portfolio = Portfolio(strategies, seed, scales_of(3, 1, count, "points").width, 0.5, [])
    best = 0.0

    def checkpoint(_swarm: object, _step: int) -> None:
        if is_cancelled(cancel):
            raise Finished

    for index in range(starts):
        plan = portfolio.plan(index)
        trial = Trial(problem, plan, seed, checkpoint, watched=False)
        try:
            all_strategies()[plan.strategy].run(trial)
        except Finished:
            return
        portfolio.absorb(plan, trial.best, trial.work / trial.step_cost)
        if trial.best is not None and trial.best.value > best:
            points, best = trial.best.bases[:, 0], trial.best.value
            nearest = (points @ points.T - 2 * np.eye(count)).max()
            yield points, math.degrees(math.acos(max(nearest, -1)))
