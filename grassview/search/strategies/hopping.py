"""Basin hopping: walks from a good packing through the local optima near it."""

from collections.abc import Callable

import numpy as np

from grassview.base.arrays import adjoint, squared_moduli
from grassview.search.bath import Bath
from grassview.search.problem import Candidate, Problem
from grassview.search.strategies import strategy
from grassview.search.strategies.annealing import annealing_kernels
from grassview.search.trial import Trial

# Makes a neighbour of a packing and relaxes it, giving up below a cutoff.
Hop = Callable[[Candidate, float], Candidate]


def _walk(trial: Trial, hop: Hop) -> None:
    """Threshold accepting: a hop is kept unless it loses more than a random allowance."""
    current = trial.plan.parent
    assert current is not None
    allowance = trial.scales.width * trial.between(0.002, 0.2) / np.sqrt(trial.scales.freedom)
    while not trial.spent:
        cutoff = current.promise - allowance * trial.rng.exponential()
        landed = hop(current, cutoff)
        if landed.promise > cutoff:
            current = landed


@strategy("hopping", "Basin hopping", share=0.6, refines=True)
def hopping(trial: Trial) -> None:
    size = trial.between(0.15, 1.5)
    softness = trial.between(0.004, 0.1)

    def hop(current: Candidate, cutoff: float) -> Candidate:
        return trial.relax(trial.place(trial.shaken(current.bases, size), current.promise), softness, cutoff)

    _walk(trial, hop)


@strategy("reheating", "Reheating", share=1.3, uses=(annealing_kernels,), refines=True)
def reheating(trial: Trial) -> None:
    """Warm a packing briefly, so that it keeps its order but may change some of its contacts."""

    def hop(current: Candidate, cutoff: float) -> Candidate:
        heat = trial.between(0.03, 0.12)
        # Some optima exist only for nearly hard subspaces.
        softness = trial.between(0.02, 0.15) if trial.rng.random() < 0.8 else trial.between(3e-4, 0.02)
        steps = trial.between(100, 600) * max(1, trial.scales.freedom / 500)
        state = trial.place(current.bases, current.promise)
        Bath(trial, state, softness).anneal(heat, heat / 3, steps)
        return trial.relax(state, softness / 2, cutoff)

    _walk(trial, hop)


def _needs_subsets(problem: Problem) -> str | None:
    movable = () if problem.subsets is None else problem.subsets.labels[problem.kept :]
    return None if len(set(movable)) > 1 else "subspaces that can move in two subsets"


@strategy("exchange", "Exchange between subsets", share=1.5, refines=True, needs=_needs_subsets)
def exchange(trial: Trial) -> None:
    """Swap two neighbours of different subsets, which no descent can do since they repel each other."""
    problem = trial.problem
    assert problem.subsets is not None
    labels = problem.subsets.labels
    movable = np.arange(problem.kept, problem.N)
    softness = trial.between(0.03, 0.4)

    def hop(current: Candidate, cutoff: float) -> Candidate:
        bases = current.bases.copy()
        for _ in range(trial.rng.choice((1, 1, 2, 3))):
            member = trial.rng.choice(movable)
            strangers = movable[labels[movable] != labels[member]]
            closeness = squared_moduli(bases[strangers] @ adjoint(bases[member])).sum(axis=(1, 2))
            partner = trial.rng.choice(strangers[np.argsort(-closeness)[:4]])
            bases[[member, partner]] = bases[[partner, member]]
        return trial.relax(trial.place(trial.shaken(bases, 0.02), current.promise), softness, cutoff)

    _walk(trial, hop)
