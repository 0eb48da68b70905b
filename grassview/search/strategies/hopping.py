"""Basin hopping: walks from a good packing through the local optima near it."""

from collections.abc import Callable

import numpy as np

from grassview.search.holes import find_holes
from grassview.search.strategies import strategy
from grassview.search.trial import Candidate, Trial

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


@strategy("hopping", "Basin hopping", share=0.3, refines=True)
def hopping(trial: Trial) -> None:
    size, softness = trial.between(0.15, 1.5), trial.between(0.004, 0.1)

    def hop(current: Candidate, cutoff: float) -> Candidate:
        return trial.relax(trial.swarm(trial.shaken(current.bases, size), current.promise), softness, cutoff)

    _walk(trial, hop)


@strategy("reheating", "Reheating", share=1.2, refines=True)
def reheating(trial: Trial) -> None:
    """Warm a packing to just below melting, so that it keeps its order but loses its defects."""
    heat, softness = trial.between(0.035, 0.15), trial.between(0.03, 0.3)
    if trial.rng.random() < 0.25:
        # Some optima exist only for nearly hard subspaces.
        softness = trial.between(3e-4, 0.03)
    steps = trial.plan.effort * trial.between(0.03, 0.8)

    def hop(current: Candidate, cutoff: float) -> Candidate:
        swarm = trial.swarm(current.bases, current.promise)
        trial.anneal(swarm, softness, heat, heat / 2, steps)
        return trial.relax(swarm, softness / 2, cutoff)

    _walk(trial, hop)


@strategy("reinsertion", "Remove and reinsert", share=0.4, refines=True)
def reinsertion(trial: Trial) -> None:
    """Move a subspace, more likely a crowded one, to a hole, more likely a deep one."""
    rng, softness = trial.rng, trial.between(0.01, 0.2)

    def hop(current: Candidate, cutoff: float) -> Candidate:
        bases, swarm = current.bases.copy(), trial.swarm(current.bases)
        crowding = swarm.stresses(current.promise + 0.1 * trial.scales.width)
        holes = find_holes(bases, trial.problem.metric, current.promise, rng)
        trial.work += 60 * swarm.cost(trial.problem.m, trial.problem.n, len(bases), len(holes), swarm.metric)
        leaving = np.argsort(-crowding * rng.uniform(1, 3, len(bases)))[: rng.choice((1, 1, 1, 2))]
        bases[leaving] = holes[(len(holes) * rng.random(len(leaving)) ** 3).astype(int)]
        swarm.place(trial.shaken(bases, 0.02), current.promise)
        return trial.relax(swarm, softness, cutoff)

    _walk(trial, hop)
