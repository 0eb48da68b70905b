"""A long contest among the groups that suit N.

The best packing under the right group may turn up once in a thousand tries, which a start that picks
groups at random never gives it. Here all get a few tries, and each round the best third go on.
"""

from dataclasses import dataclass

from grassview.search.groups import Recipe, recipes
from grassview.search.orbits import Action, balanced_sums, direct_sum
from grassview.search.strategies import strategy
from grassview.search.strategies.annealing import cool, fit
from grassview.search.strategies.symmetric import MAX_ORDER, has_room, symmetric_swarm
from grassview.search.swarm import Swarm
from grassview.search.trial import Trial

_ROUNDS, _FINALISTS = 4, 3
_LENGTH = 1500  # in ordinary starts
_LARGEST_NONCYCLIC = 21


@dataclass
class _Entrant:
    action: Action
    promise: float = -1.0
    unfitted: Swarm | None = None  # its best, until that has been freed of the symmetry


def _actions(trial: Trial) -> list[Action]:
    """Those whose full orbits leave few subspaces over."""
    m, N = trial.problem.m, trial.problem.N
    actions = []
    for order in range(2, min(N, MAX_ORDER // 2) + 1):
        if N % order > (3 if order in (5, 7) else 2 if order == 3 else 1):
            continue
        for projective in (False, True) if m % 2 == order % 2 == 0 else (False,):
            size = order * (1 + projective)
            groups: set[Recipe] = {
                (1, size, 1, 1, 0),
                *(recipes(size) if order <= _LARGEST_NONCYCLIC else ()),
            }
            for recipe in sorted(groups):
                actions += [direct_sum(recipe, sums) for sums in balanced_sums(recipe, m, projective)[:3]]
                trial.charge(0)
    return actions


def _play(trial: Trial, entrant: _Entrant, steps: float) -> None:
    m, n, N = trial.problem.m, trial.problem.n, trial.problem.N
    until = trial.steps_left - steps
    while trial.steps_left > until:
        if (swarm := symmetric_swarm(trial, entrant.action, N)) is None:
            continue
        softness = cool(trial, swarm, swarm.free * n * (m - n) * trial.between(2, 25), shown=False)
        if (promise := trial.screen(swarm, softness, entrant.promise, limit=1500)) > entrant.promise:
            entrant.promise, entrant.unfitted = promise, swarm


@strategy("tournament", "Tournament of groups", share=0)
def tournament(trial: Trial) -> None:
    # A search may end before the first round does.
    trial.relax(trial.random_swarm(), 0.3)
    entrants = [_Entrant(action) for action in _actions(trial)] if has_room(trial, trial.problem.N) else []
    for _ in range(_ROUNDS):
        for entrant in entrants:
            _play(trial, entrant, _LENGTH * trial.plan.effort / _ROUNDS / len(entrants))
        entrants.sort(key=lambda entrant: -entrant.promise)
        del entrants[max(_FINALISTS, len(entrants) // 3) :]
        for entrant in entrants[:_FINALISTS]:
            if entrant.unfitted is not None:
                fit(trial, entrant.unfitted, entrant.promise)
                entrant.unfitted = None
