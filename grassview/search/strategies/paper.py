"""The method of Conway, Hardin and Sloane, for comparison."""

import math

import numpy as np

from grassview.search.kernels import pattern
from grassview.search.strategies import strategy
from grassview.search.trial import Trial

_STEPS_PER_ROUND = 100


@strategy("paper", "The paper's method", share=0, rival=True)
def paper(trial: Trial) -> None:
    """Minimise Σ 1/(d − A) by pattern search, moving A halfway to the least distance every 100 steps."""
    parent = trial.plan.parent
    swarm = trial.random_swarm() if parent is None else trial.swarm(trial.shaken(parent.bases, 1e-3))
    state = np.zeros(5)
    state[pattern.STEP] = 0.01 / trial.problem.N
    made = 0
    while True:
        end = made + _STEPS_PER_ROUND
        while made < end:
            steps = min(end - made, trial.slice_of(swarm), 1 + made // 10)
            pattern.pattern_search(swarm.field, swarm.count, swarm.x, swarm.work, state, steps)
            swarm.least, made = state[pattern.LEAST], made + steps
            trial.account(swarm, steps)
        gap = math.sqrt(max(swarm.least, 0)) - state[pattern.A]
        if not gap > 1e-13 or made > 200 * _STEPS_PER_ROUND:
            break
        state[pattern.A] += gap / 2
        state[pattern.STEP] /= 4
        state[pattern.MOVING] = 0
    trial.offer(swarm, swarm.least)
