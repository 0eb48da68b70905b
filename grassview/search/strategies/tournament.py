"""A long contest among the ways for a group to permute about N subspaces.

The best packing with the right orbits may turn up once in a hundred tries, which a start that picks groups
at random never gives it. Here hundreds of entrants get one short try, and the most hopeful get more.
"""

import math
from dataclasses import replace

from grassview.geometry import Field
from grassview.search.bath import FIRMER, Bath
from grassview.search.groups import cyclic_recipe, random_recipe, unitary_forms
from grassview.search.orbits import Representation, balanced_sums, direct_sum
from grassview.search.strategies import strategy
from grassview.search.strategies.reinsertion import fit, nearby_count, reinsert
from grassview.search.strategies.symmetric import MAX_ORDER, has_room, symmetric_kernels, symmetric_state
from grassview.search.trial import NO_CUTOFF, Trial

# How readily a group is taken whose full orbits leave 0, 1, 2 or more members over.
_CHANCE_BY_REMAINDER = (1, 0.6, 0.3, 0.12)
_FIRST_STEPS = 150
_FINALISTS = 5
# The parts of the effort for new entrants, for freeing the leaders of their symmetry, and for the winner.
_ENTERING = 0.3
_FITTING = 0.15
_MENDING = 0.12


class _Entrant:
    """One set of orbits, melted and cooled again and again."""

    def __init__(self, trial: Trial, bath: Bath, handicap: float) -> None:
        self.bath = bath
        self.merit = NO_CUTOFF  # its best level, as if it had N members
        self.hope = NO_CUTOFF  # what more tries might make of that
        self._trial = trial
        self._handicap = handicap
        self._best = bath.warm.x.copy()
        self._last = NO_CUTOFF
        self._melting_heat = 0.4
        self._steps = 0.0

    def play(self, steps: float) -> None:
        trial = self._trial
        began = trial.steps_made
        self.bath.hold(self._melting_heat, 64)
        hot = trial.between(0.11, 0.21)
        self.bath.anneal(hot, hot / 2, steps)
        merit = self.bath.quench() + self._handicap

        same = trial.resolution
        never_melted = abs(merit - self._last) < same
        self._last = merit
        self._melting_heat = min(3, max(0.25, self._melting_heat * (1.5 if never_melted else 0.9)))
        # One that finds the same packing again has little more to give.
        self._steps += (trial.steps_made - began) * (
            3 if never_melted or abs(merit - self.merit) < same else 1
        )
        if merit > self.merit + same:
            self.merit = merit
            self._best = self.bath.cold.x.copy()
        # The fewer members are free, the more its tries differ.
        spread = trial.scales.scatter * self.bath.warm.orbit_length**0.75
        self.hope = self.merit + spread * math.log(3000 / self._steps)

    def free(self) -> None:
        """Offer its best packing, without the symmetry and with N members."""
        trial = self._trial
        cold = self.bath.cold
        cold.x[:] = self._best
        before = trial.best
        try:
            fit(trial, cold, trial.screen(cold, self.bath.softness / 4, NO_CUTOFF, limit=100))
        finally:
            if trial.best is not None and trial.best is not before:
                trial.best = replace(trial.best, orbits=cold.orbits)


def _random_entry(trial: Trial) -> tuple[int, Representation | None]:
    """A count of members and a way to act on them. Cyclic groups of odd order win most."""
    rng = trial.rng
    m = trial.problem.m
    known = trial.plan.symmetric
    if known and rng.random() < 0.1:
        orbits = known[int(len(known) * rng.random() ** 2)]
        return len(orbits.sources), orbits.representation
    while True:
        count = trial.problem.N if rng.random() < 0.5 else nearby_count(trial)
        order = round(trial.between(2.3, max(3, min(count / 2.5, MAX_ORDER // 2))))
        if rng.random() < _CHANCE_BY_REMAINDER[min(count % order, 3)] * (1 if order % 2 else 0.5):
            break
    projective = m % 2 == order % 2 == 0 and rng.random() < 0.4
    size = order * (1 + projective)
    recipe = random_recipe(size, rng) if rng.random() < 0.6 else cyclic_recipe(size)
    if trial.problem.space.field is Field.COMPLEX:
        forms = unitary_forms(recipe)[:2]
        recipe = forms[rng.integers(len(forms))]
    sums = balanced_sums(recipe, m, projective)[:3]
    trial.charge(20)
    return count, direct_sum(recipe, sums[int(len(sums) * rng.random() ** 2)]) if len(sums) else None


def _cost_of_a_member(trial: Trial, softness: float) -> float:
    """By how much one more member lowers the level."""
    few = max(2, trial.problem.N - 2)
    many = trial.problem.N + 6
    fall = trial.settle(trial.scatter(few), softness) - trial.settle(trial.scatter(many), softness)
    return fall / (many - few)


def _new_entrant(trial: Trial, softness: float, member_cost: float) -> _Entrant | None:
    count, representation = _random_entry(trial)
    if representation is None or (state := symmetric_state(trial, representation, count)) is None:
        return None
    # A symmetric packing gains less than others by losing a member, and loses more by gaining one.
    surplus = count - trial.problem.N
    handicap = member_cost * surplus * (0.8 if surplus > 0 else 1.15)
    entrant = _Entrant(trial, Bath(trial, state, softness, shown=False), handicap)
    entrant.play(_FIRST_STEPS)
    return entrant


def _free_a_leader(trial: Trial, entrants: list[_Entrant], freed: list[float]) -> None:
    """`freed` holds the merits of those that have had their turn."""
    for entrant in sorted(entrants, key=lambda each: -each.merit)[:_FINALISTS]:
        if all(abs(entrant.merit - merit) > trial.resolution for merit in freed):
            freed.append(entrant.merit)
            entrant.free()
            return


@strategy(
    "tournament",
    "Tournament of groups",
    share=0,
    reserve=4.5,
    length=3,
    uses=(symmetric_kernels,),
    reorders=True,
)
def tournament(trial: Trial) -> None:
    if trial.record == NO_CUTOFF:
        # The search may end before any entrant is freed.
        trial.relax(trial.scatter(), 0.3)
    if not has_room(trial, trial.problem.N + 6):
        return
    softness = trial.between(0.14, 0.33) if trial.rng.random() < 0.8 else trial.between(0.02, 0.14)
    member_cost = _cost_of_a_member(trial, softness / FIRMER)
    entrants: list[_Entrant] = []
    freed: list[float] = []
    entering = fitting = 0.0
    # Entrants come mostly in the first half, and leaders are freed in the second.
    while (done := trial.steps_made / trial.plan.effort) < 1 - _MENDING:
        if fitting < _FITTING * (2 * done - 0.8):
            _free_a_leader(trial, entrants, freed)
            fitting += max(0.01, trial.steps_made / trial.plan.effort - done)
        elif not entrants or entering < _ENTERING * done**0.4:
            if entrant := _new_entrant(trial, softness, member_cost):
                entrants.append(entrant)
            entering += trial.steps_made / trial.plan.effort - done
        else:
            entrant = max(entrants, key=lambda each: each.hope)
            entrant.play(entrant.bath.warm.free * trial.problem.space.dimension * trial.between(2, 8))
    _free_a_leader(trial, entrants, freed)
    if (best := trial.best) is not None:
        try:
            reinsert(trial, best.bases, best.score)
        finally:
            trial.best = replace(trial.best or best, orbits=best.orbits)
