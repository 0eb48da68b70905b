"""The method of Conway, Hardin and Sloane, for comparison."""

import math
from dataclasses import replace

import numpy as np

from grassview.base.compiling import Part
from grassview.search.kernels.pattern import PATTERN, pattern_search
from grassview.search.objectives.distance import LeastDistance
from grassview.search.objectives.paper_potential import PaperPotential
from grassview.search.problem import Problem
from grassview.search.state import DescentState
from grassview.search.strategies import strategy
from grassview.search.trial import Trial

_STEPS_PER_ROUND = 100
_MOST_ROUNDS = 200


def _with_potential(problem: Problem) -> Problem:
    return replace(problem, objective=PaperPotential(problem.space, problem.objective.metric))


def _kernels(problem: Problem) -> list[Part]:
    return [_with_potential(problem).objective.kernel, pattern_search]


def _needs(problem: Problem) -> str | None:
    return None if type(problem.objective) is LeastDistance else "the objective distance, without subsets"


@strategy("paper", "The paper's method", share=0, uses=(_kernels,), needs=_needs, is_paper=True)
def paper(trial: Trial) -> None:
    """Minimise Σ 1/(d − A) by pattern search, moving A halfway to the least distance every 100 steps."""
    parent = trial.plan.parent
    bases = trial.random_bases() if parent is None else trial.shaken(parent.bases, 1e-3)
    state = trial.follow(DescentState(_with_potential(trial.problem), bases))
    record = np.zeros(1, PATTERN)
    pattern = record[0]
    pattern["step"] = 0.01 / trial.problem.N
    made = 0
    for round_number in range(1, _MOST_ROUNDS + 1):
        while left := round_number * _STEPS_PER_ROUND - made:
            steps = min(left, trial.stride(state, made))
            pattern_search(state.workspace, state.x, record, state.work, steps)
            state.score = float(pattern["score"])
            made += steps
            work_before = trial.work
            trial.account(state, steps)
            # The charge must not depend on the slices, since a watched start has more of them.
            trial.work = work_before
        trial.charge(_STEPS_PER_ROUND * state.step_cost)
        gap = math.sqrt(max(state.score, 0)) - pattern["offset"]
        if not gap > 1e-13:
            break
        pattern["offset"] += gap / 2
        pattern["step"] /= 4
        pattern["momentum"] = 0
    trial.offer(state, state.score)
