"""Langevin annealing. Most cells freeze at a heat of 0.04 to 0.2, so the time is spent there."""

from grassview.base.compiling import Part
from grassview.search.bath import Bath
from grassview.search.kernels.dynamics import simulate, top_curvature
from grassview.search.problem import Problem
from grassview.search.state import DescentState
from grassview.search.strategies import strategy
from grassview.search.trial import Trial


def annealing_kernels(problem: Problem) -> list[Part]:
    return [top_curvature, simulate]


def cool(trial: Trial, state: DescentState, steps: float, shown: bool = True) -> float:
    """Melt a packing and cool it slowly. Returns the softness, from which to relax it."""
    # Soft packings freeze sooner, but some crystals melt unless they are firm.
    softness = trial.between(0.08, 0.4) if trial.rng.random() < 0.85 else trial.between(0.01, 0.07)
    # Larger subspaces stay liquid down to a lower heat, unless they crystallise.
    hot = trial.between(0.09, 0.2) if trial.problem.n <= 2 else trial.between(0.06, 0.15)
    Bath(trial, state, softness, shown).anneal(hot, hot / trial.between(1.5, 2.6), steps)
    return softness


@strategy("annealing", "Annealing", share=0.6, uses=(annealing_kernels,))
def annealing(trial: Trial) -> None:
    steps = trial.plan.effort * trial.between(0.08, 1.2)
    while trial.steps_left > steps / 2 or trial.best is None:
        state = trial.scatter()
        trial.relax(state, cool(trial, state, steps))
