"""Langevin annealing. Every cell freezes at a heat of about 0.05 to 0.2, so the time is spent there."""

from grassview.search.holes import resized
from grassview.search.strategies import strategy
from grassview.search.swarm import Swarm
from grassview.search.trial import Candidate, Trial


def cool(trial: Trial, swarm: Swarm, steps: float) -> Candidate:
    """Melt a swarm, cool it slowly and relax it."""
    softness = trial.between(0.04, 0.6)
    hot = trial.rng.uniform(0.13, 0.22) / (1 + softness)
    trial.screen(swarm, softness, -1.0, limit=30)
    trial.anneal(swarm, softness, hot, hot / trial.between(1.5, 4), steps)
    return trial.relax(swarm, softness, None if swarm.count == trial.problem.N else -1.0)


def fit(trial: Trial, candidate: Candidate) -> Candidate:
    """Free a result of its symmetry, bring it to N subspaces and relax it."""
    problem = trial.problem
    bases = resized(candidate.bases, problem.N, problem.metric, candidate.promise, trial.rng)
    trial.work += 150 * trial.step_cost * max(0, problem.N - len(candidate.bases))
    softness = trial.between(0.003, 0.03) if len(candidate.bases) == problem.N else trial.between(0.01, 0.2)
    return trial.relax(trial.swarm(trial.shaken(bases, 0.02), candidate.promise), softness)


@strategy("annealing", "Annealing", share=1)
def annealing(trial: Trial) -> None:
    steps = trial.plan.effort * trial.between(0.15, 1.5)
    while trial.steps_left > steps / 2 or trial.best is None:
        cool(trial, trial.random_swarm(), steps)


@strategy("neighbours", "Annealing a neighbouring N", share=0.5)
def neighbours(trial: Trial) -> None:
    """A good packing is often a better one of another size, with a few subspaces removed or added."""
    count = max(2, trial.problem.N + int(trial.rng.choice((-2, -1, -1, 1, 1, 1, 2, 2, 3, 4, 6))))
    other = cool(trial, trial.random_swarm(count), trial.plan.effort * trial.between(0.1, 0.7))
    for _ in range(4):
        fit(trial, other)
        if trial.spent:
            return
