"""Starts that are symmetric under a group. Few subspaces move, so many groups can be tried."""

import importlib
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from grassview.base.compiling import Part
from grassview.geometry import Field, simplex_bound
from grassview.search.groups import Recipe, heisenberg_factors, random_recipe, unitary_forms
from grassview.search.holes import hole_kernels
from grassview.search.kernels.orbits import place_orbits
from grassview.search.kernels.symmetry import RESTORE_STABILIZERS, make_images
from grassview.search.orbits import Representation, balanced_sums, direct_sum, random_orbits
from grassview.search.problem import FINE, Problem
from grassview.search.state import DescentState
from grassview.search.strategies import strategy
from grassview.search.strategies.annealing import annealing_kernels, cool
from grassview.search.strategies.reinsertion import fit
from grassview.search.trial import NO_CUTOFF, Trial

MAX_ORDER = 128
# Beyond this many numbers, a group's matrices would outweigh the packing.
_MAX_ENTRIES = 4_000_000
# How readily a group is taken whose full orbits leave 0, 1, 2 or more members over.
_CHANCE_BY_REMAINDER = (1, 0.6, 0.3, 0.15)
# Over C: how often a group has Weyl–Heisenberg factors, or else antiunitary elements, where it can.
_HEISENBERG_CHANCE = 0.25
_ANTIUNITARY_CHANCE = 0.4


def _load_placing() -> None:
    """The kernel would import scipy's LAPACK on its first call, with the clock running and BLAS unlimited."""
    importlib.import_module("scipy.linalg")
    place_orbits.load()


PLACING = Part(__name__, "placing", place_orbits, _load_placing, place_orbits.seconds)


def symmetric_kernels(problem: Problem) -> list[Part]:
    return [
        PLACING,
        make_images,
        RESTORE_STABILIZERS[problem.degree],
        *annealing_kernels(problem),
        *hole_kernels(problem),
    ]


def has_room(trial: Trial, count: int) -> bool:
    return (count + MAX_ORDER) * trial.problem.real_m**2 <= _MAX_ENTRIES


def symmetric_state(trial: Trial, representation: Representation, count: int) -> DescentState | None:
    m = trial.problem.real_m
    n = trial.problem.n
    for _ in range(3):
        trial.charge(60 + 0.02 * count * trial.problem.degree * n * m * m)
        if placed := random_orbits(representation, n, count, trial.seed):
            bases, orbits = placed
            return trial.place(bases, orbits=orbits)
    return None


def _random_sum(trial: Trial, recipe: Recipe, projective: bool) -> Representation | None:
    sums = balanced_sums(recipe, trial.problem.m, projective)
    return direct_sum(recipe, sums[int(len(sums) * trial.rng.random() ** 3)]) if len(sums) else None


def _random_heisenberg(trial: Trial, count: int, largest: float) -> Representation | None:
    """Weyl–Heisenberg groups times another group. The largest are tried only if they make a single orbit."""
    rng = trial.rng
    choices = [
        (factors, order)
        for factors in heisenberg_factors(trial.problem.m, count)
        if (order := math.prod(factors) ** 2) == count
        or (order <= largest and count % order % factors[-1] == 0)
    ]
    if not choices:
        return None
    factors, order = choices[rng.integers(len(choices))]
    recipe = random_recipe(int(trial.between(1, max(1, min(count, largest) / order) + 1)), rng)
    return _random_sum(trial, recipe._replace(field=Field.COMPLEX, heisenberg=factors), projective=False)


def _random_representation(trial: Trial, count: int, smallest: float, largest: float) -> Representation:
    """Favours the orders that win most: odd ones, and those that leave few subspaces for short orbits."""
    rng = trial.rng
    m = trial.problem.m
    is_complex = trial.problem.space.field is Field.COMPLEX
    if (
        is_complex
        and rng.random() < _HEISENBERG_CHANCE
        and (found := _random_heisenberg(trial, count, largest))
    ):
        return found
    while True:
        order = round(trial.between(smallest, largest))
        chance = _CHANCE_BY_REMAINDER[min(count % order, 3)] * (1 if order % 2 else 0.5)
        if rng.random() < chance:
            projective = m % 2 == 0 and order % 2 == 0 and rng.random() < 0.4
            trial.work += 20
            recipe = random_recipe(order * (1 + projective), rng)
            if is_complex:
                recipe = recipe._replace(field=Field.COMPLEX)
                if order % 2 == 0 and rng.random() < _ANTIUNITARY_CHANCE:
                    forms = unitary_forms(recipe)
                    recipe = forms[-1 - rng.integers(max(1, len(forms) - 1))]
            if found := _random_sum(trial, recipe, projective):
                return found
        smallest = max(1.7, 0.98 * smallest)


def _nearby_count(trial: Trial) -> int:
    """N, or a few more or fewer: the best packing is often cut from a more symmetric one."""
    rng = trial.rng
    N = trial.problem.N
    if trial.problem.symmetry is not None or rng.random() < 0.45:
        return N
    if rng.random() < 0.75:
        return N + round(trial.between(0.6, 2 + N / 3))
    return max(2, N - int(rng.integers(1, 3)))


def _compete(trial: Trial, count: int, choose: Callable[[], Representation | None], patience: float) -> None:
    """Try groups until the time is nearly up, then relax the best result and free it of its symmetry.

    Each try is annealed for about `patience` steps a degree of freedom. One that comes near the
    lead is tried again.
    """
    prescribed = trial.problem.symmetry
    if prescribed is None and not has_room(trial, count):
        return
    leader = None
    lead = NO_CUTOFF
    representation = prescribed
    credit = 0  # how many more tries this representation has
    while trial.steps_left > 0.2 * trial.plan.effort:
        if representation is None or credit <= 0:
            representation = prescribed or choose()
            credit = 1
        credit -= 1
        if representation is None:
            break
        if (state := symmetric_state(trial, representation, count)) is None:
            continue
        steps = min(
            patience * trial.between(0.3, 3) * state.free * trial.problem.space.dimension,
            2 * trial.plan.effort,
        )
        softness = cool(trial, state, steps, shown=False) if steps > 60 else trial.between(0.05, 0.6)
        promise = trial.screen(state, softness, lead, limit=800)
        if state.progress["estimate"] > lead - 0.02 * trial.scales.width and trial.rng.random() < 0.7:
            credit += 1
        if promise > lead:
            leader = state
            lead = promise
    if leader is None:
        return
    if prescribed is not None:
        trial.relax(leader, 0.005)
        return
    try:
        fit(trial, leader, lead)
    finally:
        if trial.best is not None:
            trial.best = replace(trial.best, orbits=leader.orbits)


def _try_single_orbits(trial: Trial) -> bool:
    """Now and then, spend the start on a group of which one orbit is often a regular simplex in C^m.

    The m² shifts and modulations of a subspace are such an orbit, and so is a harmonic frame. They are
    tried most in the first starts, and only while a part of that simplex would set a record.
    """
    problem = trial.problem
    m, n, N = problem.m, problem.n, problem.N
    if problem.space.field is Field.REAL or problem.symmetry is not None:
        return False
    recipes = {
        m * m: Recipe(cofactor=1, field=Field.COMPLEX, heisenberg=(m,)),
        m * m - m + 1: Recipe(cofactor=1, p=m * m - m + 1, field=Field.COMPLEX),
    }
    for count, recipe in recipes.items():
        promising = N <= count <= 1.6 * N and simplex_bound(m, n, count) > trial.record + FINE
        if promising and has_room(trial, count) and trial.rng.random() < 10 / (13 + trial.plan.index):
            _compete(trial, count, partial(_random_sum, trial, recipe, projective=False), patience=0)
            return True
    return False


@strategy(
    "symmetric", "Symmetric starts", share=1.1, uses=(symmetric_kernels,), keeps_group=True, reorders=True
)
def symmetric(trial: Trial) -> None:
    """Screen many groups with few orbits."""
    if _try_single_orbits(trial):
        return
    count = _nearby_count(trial)
    largest = min(2 * count + 2, MAX_ORDER // 2)
    _compete(
        trial,
        count,
        lambda: _random_representation(trial, count, min(1.7 + count / 12, 8), largest),
        patience=1,
    )


@strategy(
    "symmetric-annealing",
    "Symmetric annealing",
    share=0.5,
    uses=(symmetric_kernels,),
    keeps_group=True,
    reorders=True,
)
def symmetric_annealing(trial: Trial) -> None:
    """Anneal under a symmetry that has done well, or under small groups."""
    if _try_single_orbits(trial):
        return
    known = trial.plan.symmetric
    if known and trial.rng.random() < 0.35:
        orbits = known[int(len(known) * trial.rng.random() ** 2)]
        _compete(trial, len(orbits.sources), lambda: orbits.representation, patience=12)
    else:
        count = _nearby_count(trial)
        _compete(
            trial,
            count,
            lambda: _random_representation(trial, count, 2.1, min(count / 4 + 3, 14)),
            patience=8,
        )
