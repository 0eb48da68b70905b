"""Moving subspaces from crowded places to holes. It mends a regular packing that has lost or gained a few."""

import math

import numpy as np

from grassview.base.arrays import Floats, Scalars
from grassview.search.bath import Bath
from grassview.search.holes import PROBES, crowding, find_holes, hole_kernels, roughly_grown, survivors
from grassview.search.shortlist import Shortlist
from grassview.search.state import DescentState
from grassview.search.strategies import strategy
from grassview.search.strategies.annealing import annealing_kernels, cool
from grassview.search.trial import NO_CUTOFF, Trial

_MENDING_HOPS = 4


def _survey(trial: Trial, bases: Scalars, score: float) -> tuple[Floats, Scalars]:
    """How crowded each movable member is, and the holes, deepest first."""
    problem = trial.problem
    distance = problem.objective.typical_spacing(problem, score)
    trial.work += 60 * problem.objective.step_cost(problem, PROBES)
    stresses = crowding(problem, bases, distance, 0.1)[problem.kept :]
    return stresses, find_holes(problem, bases, distance, trial.rng)


def reinsert(trial: Trial, bases: Scalars, score: float, hops: float = math.inf) -> None:
    """Hop by moving one member and briefly warming all, until the trial is spent, but at least once.

    A hop is kept unless it loses more than a random allowance.
    """
    rng = trial.rng
    softness = trial.between(0.08, 0.3) if rng.random() < 0.85 else trial.between(0.01, 0.08)
    heat = trial.between(0.07, 0.15)
    steps = trial.between(100, 400)
    allowance = trial.scales.scatter * trial.between(0.2, 1.5)
    shortlist = Shortlist(trial, softness / 2)
    state = trial.place(bases, score)
    level = trial.settle(state, softness)
    shortlist.add(state, level)
    current = state.bases()
    survey = None
    while hops > 0:
        stresses, holes = survey = survey or _survey(trial, current, score)
        # A tie, as among members that are not crowded at all, is broken at random.
        leaving = trial.problem.kept + np.argmax((stresses + 1e-30) * rng.uniform(1, 3, len(stresses)))
        moved = current.copy()
        moved[leaving] = holes[int(len(holes) * rng.random() ** 1.5)]
        state.place(moved, level)
        Bath(trial, state, min(0.4, 1.5 * softness), shown=False).anneal(heat, 0.6 * heat, steps)
        landed = trial.settle(state, softness)
        shortlist.add(state, landed)
        if landed > level - allowance * rng.exponential() and abs(landed - level) > trial.resolution:
            level = landed
            current = state.bases()
            survey = None
        hops = 0 if trial.spent else hops - 1
    shortlist.end_batch()


def fit(trial: Trial, state: DescentState, promise: float) -> None:
    """Free a packing of its symmetry, bring it to N members and relax it."""
    problem = trial.problem
    bases = state.bases()
    distance = problem.objective.typical_spacing(state.problem, promise)
    fitted = bases[survivors(problem, bases, distance, trial.rng)]
    fitted = trial.shaken(roughly_grown(problem, fitted, distance, trial.rng), 0.02)
    trial.work += 80 * problem.step_cost * max(0, problem.N - len(bases))
    softness = trial.between(0.003, 0.03) if len(bases) == problem.N else trial.between(0.01, 0.2)
    result = trial.relax(trial.place(fitted, promise), softness)
    if len(bases) != problem.N and not trial.spent:
        reinsert(trial, result.bases, result.score, _MENDING_HOPS)


@strategy(
    "reinsertion", "Remove and reinsert", share=1.6, uses=(annealing_kernels, hole_kernels), refines=True
)
def reinsertion(trial: Trial) -> None:
    parent = trial.plan.parent
    assert parent is not None
    reinsert(trial, parent.bases, parent.score)


@strategy(
    "neighbours",
    "Annealing a neighbouring N",
    share=0.3,
    uses=(annealing_kernels, hole_kernels),
    reorders=True,
)
def neighbours(trial: Trial) -> None:
    """A good packing is often a better one of another size, with a few subspaces removed or added."""
    state = trial.scatter(nearby_count(trial))
    softness = cool(trial, state, trial.plan.effort * trial.between(0.1, 0.7))
    fit(trial, state, trial.screen(state, softness, NO_CUTOFF))


def nearby_count(trial: Trial) -> int:
    return max(2, trial.problem.N + int(trial.rng.choice((-2, -1, -1, 1, 1, 1, 2, 2, 3, 3, 4, 5, 6))))
