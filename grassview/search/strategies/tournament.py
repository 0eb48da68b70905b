"""A long contest among the groups that suit N.

The best packing under the right group may turn up once in a thousand tries, which a start that picks
groups at random never gives it. Here all get a few tries, and each round the best third go on.
"""

from dataclasses import dataclass

from grassview.geometry import Field
from grassview.search.groups import Recipe, cyclic_recipe, recipes, unitary_forms
from grassview.search.orbits import Representation, balanced_sums, direct_sum
from grassview.search.state import DescentState
from grassview.search.strategies import strategy
from grassview.search.strategies.annealing import cool, fit
from grassview.search.strategies.symmetric import MAX_ORDER, has_room, symmetric_kernels, symmetric_state
from grassview.search.trial import NO_CUTOFF, Trial

_ROUNDS = 4
_FINALISTS = 3
_LARGEST_NONCYCLIC = 21


@dataclass
class _Entrant:
    representation: Representation
    promise: float = NO_CUTOFF
    unfitted: DescentState | None = None  # its best, until that has been freed of the symmetry


def _representations(trial: Trial) -> list[Representation]:
    """Those whose full orbits leave few subspaces over."""
    m, N = trial.problem.m, trial.problem.N
    representations = []
    for order in range(2, min(N, MAX_ORDER // 2) + 1):
        if N % order > (3 if order in (5, 7) else 2 if order == 3 else 1):
            continue
        for projective in (False, True) if m % 2 == order % 2 == 0 else (False,):
            size = order * (1 + projective)
            groups: set[Recipe] = {
                cyclic_recipe(size),
                *(recipes(size) if order <= _LARGEST_NONCYCLIC else ()),
            }
            ordered = sorted(groups)
            if trial.problem.space.field is Field.COMPLEX:
                ordered = [form for recipe in ordered for form in unitary_forms(recipe)[:2]]
            for recipe in ordered:
                representations += [
                    direct_sum(recipe, sums) for sums in balanced_sums(recipe, m, projective)[:3]
                ]
                trial.charge(0)
    return representations


def _play(trial: Trial, entrant: _Entrant, steps: float) -> None:
    until = trial.steps_left - steps
    while trial.steps_left > until:
        if (state := symmetric_state(trial, entrant.representation, trial.problem.N)) is None:
            continue
        freedom = state.free * trial.problem.space.dimension
        softness = cool(trial, state, freedom * trial.between(2, 25), shown=False)
        if (promise := trial.screen(state, softness, entrant.promise, limit=1500)) > entrant.promise:
            entrant.promise = promise
            entrant.unfitted = state


@strategy(
    "tournament",
    "Tournament of groups",
    share=0,
    reserve=2,
    length=1500,
    uses=(symmetric_kernels,),
    reorders=True,
)
def tournament(trial: Trial) -> None:
    # A search may end before the first round does.
    trial.relax(trial.scatter(), 0.3)
    entrants = (
        [_Entrant(representation) for representation in _representations(trial)]
        if has_room(trial, trial.problem.N)
        else []
    )
    for _ in range(_ROUNDS):
        for entrant in entrants:
            _play(trial, entrant, trial.plan.effort / _ROUNDS / len(entrants))
        entrants.sort(key=lambda entrant: -entrant.promise)
        del entrants[max(_FINALISTS, len(entrants) // 3) :]
        for entrant in entrants[:_FINALISTS]:
            if entrant.unfitted is not None:
                fit(trial, entrant.unfitted, entrant.promise)
                entrant.unfitted = None
