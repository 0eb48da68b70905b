"""Starts that are symmetric under a group. Few subspaces move, so many groups can be tried."""

import numpy as np

from grassview.search.groups import build, random_recipe
from grassview.search.orbits import Action, random_action, random_orbits
from grassview.search.strategies import strategy
from grassview.search.strategies.annealing import fit
from grassview.search.swarm import Swarm
from grassview.search.trial import Candidate, Trial

_MAX_ORDER = 128
# Beyond this many numbers, a group's matrices would outweigh the packing.
_MAX_ENTRIES = 4_000_000


def _symmetric_swarm(trial: Trial, action: Action, count: int) -> Swarm | None:
    m, n = trial.problem.m, trial.problem.n
    for _ in range(3):
        trial.work += 60 + 0.02 * count * n * m * m
        if placed := random_orbits(action, n, count, trial.seed):
            return trial.swarm(placed[0], orbits=placed[1])
    return None


def _random_action(trial: Trial, count: int, largest: float) -> Action:
    """A group whose order leaves few subspaces for short orbits, more often than not."""
    while True:
        order = round(trial.between(1.7, largest))
        if trial.rng.random() < (1, 0.6, 0.3, 0.15)[min(count % order, 3)]:
            break
    if trial.rng.random() < 0.25 and 2 * order <= _MAX_ORDER:
        order *= 2
    trial.work += 80
    return random_action(build(random_recipe(order, trial.rng)), trial.problem.m, trial.rng)


def _release(trial: Trial, swarm: Swarm, softness: float) -> None:
    """Relax under the symmetry and then without it. The result remembers where it came from."""
    if trial.problem.action is not None:
        trial.relax(swarm, softness)
        return
    before = trial.best
    try:
        fit(trial, Candidate(swarm.bases(), swarm.least, trial.screen(swarm, softness, -1.0, 1500)))
    finally:
        if trial.best is not before and trial.best is not None:
            trial.best = Candidate(trial.best.bases, trial.best.value, trial.best.promise, swarm.orbits)


def _too_large(trial: Trial) -> bool:
    return (trial.problem.N + _MAX_ORDER) * trial.problem.m**2 > _MAX_ENTRIES


@strategy("symmetric", "Symmetric starts", share=2.5)
def symmetric(trial: Trial) -> None:
    """Screen many groups, on N subspaces or on a few more or fewer, and free the best of its symmetry."""
    rng, N = trial.rng, trial.problem.N
    count = N
    if trial.problem.action is None and rng.random() < 0.45:
        count = max(
            2, N + (round(trial.between(0.6, 2 + N / 3)) if rng.random() < 0.8 else -rng.integers(1, 3))
        )
    leader, lead = None, -1.0
    while trial.steps_left > 0.25 * trial.plan.effort and not (
        _too_large(trial) and not trial.problem.action
    ):
        action = trial.problem.action or _random_action(trial, count, min(1.5 * count + 2, _MAX_ORDER))
        for _ in range(3):
            if (swarm := _symmetric_swarm(trial, action, count)) is None:
                break
            promise = trial.screen(swarm, trial.between(0.05, 0.6), lead)
            if promise > lead:
                leader, lead = swarm, promise
            elif swarm.progress["estimate"] < lead - 0.1 * trial.scales.width:
                break
    if leader is not None:
        _release(trial, leader, 0.005)


@strategy("symmetric-annealing", "Symmetric annealing", share=1.5)
def symmetric_annealing(trial: Trial) -> None:
    """Anneal under a symmetry that has done well, or under a new small one."""
    rng, known, count = trial.rng, trial.plan.symmetric, trial.problem.N
    if trial.problem.action is not None:
        action = trial.problem.action
    elif _too_large(trial):
        return
    elif known and rng.random() < 0.5:
        orbits = known[int(len(known) * rng.random() ** 2)]
        action, count = orbits.action, len(orbits.sources) if rng.random() < 0.8 else count
    else:
        action = _random_action(trial, count, min(count / 4 + 2, 12))
    leader, lead = None, -np.inf
    while trial.steps_left > 0.25 * trial.plan.effort:
        if (swarm := _symmetric_swarm(trial, action, count)) is None:
            break
        softness = trial.between(0.04, 0.5)
        hot = rng.uniform(0.12, 0.22) / (1 + softness)
        trial.screen(swarm, softness, -1.0, limit=30)
        steps = trial.plan.effort * trial.between(0.3, 3) * (swarm.orbits.sources.max() + 1) / count
        trial.anneal(swarm, softness, hot, hot / 2.5, steps)
        if (promise := trial.screen(swarm, softness, lead, 1500)) > lead:
            leader, lead = swarm, promise
    if leader is not None:
        _release(trial, leader, 0.005)
