"""Langevin annealing. Every cell freezes at a heat of about 0.03 to 0.2, so the time is spent there."""

from grassview.base.compiling import Part
from grassview.search.holes import hole_kernels, roughly_grown, survivors
from grassview.search.kernels.dynamics import simulate, top_curvature
from grassview.search.problem import Problem
from grassview.search.state import DescentState
from grassview.search.strategies import strategy
from grassview.search.trial import NO_CUTOFF, Trial


def annealing_kernels(problem: Problem) -> list[Part]:
    return [top_curvature, simulate]


def cool(trial: Trial, state: DescentState, steps: float, shown: bool = True) -> float:
    """Melt a packing and cool it slowly. Returns the softness, from which to relax it."""
    # Soft packings freeze sooner, but some crystals melt unless they are firm.
    softness = trial.between(0.08, 0.55) if trial.rng.random() < 0.85 else trial.between(0.01, 0.07)
    # Larger subspaces stay liquid down to a lower heat, unless they crystallise.
    hot = trial.between(0.115, 0.21) if trial.problem.n <= 2 else trial.between(0.06, 0.15)
    trial.screen(state, softness, NO_CUTOFF, limit=30)
    trial.anneal(state, softness, hot, hot / trial.between(1.5, 2.6), steps, shown)
    return softness


def fit(trial: Trial, state: DescentState, promise: float) -> None:
    """Free a packing of its symmetry, bring it to N members and relax it, in a few ways given time."""
    problem = trial.problem
    bases = state.bases()
    distance = problem.objective.typical_spacing(state.problem, promise)
    for _ in range(1 if len(bases) == problem.N else 4):
        fitted = bases[survivors(problem, bases, distance, trial.rng)]
        fitted = roughly_grown(problem, fitted, distance, trial.rng)
        trial.work += 80 * trial.problem.step_cost * max(0, problem.N - len(bases))
        softness = trial.between(0.003, 0.03) if len(bases) == problem.N else trial.between(0.01, 0.2)
        result = trial.relax(trial.place(trial.shaken(fitted, 0.02), promise), softness)
        if trial.spent or result.promise < trial.plan.entry:
            return


@strategy("annealing", "Annealing", share=2, uses=(annealing_kernels,))
def annealing(trial: Trial) -> None:
    steps = trial.plan.effort * trial.between(0.08, 1.2)
    while trial.steps_left > steps / 2 or trial.best is None:
        state = trial.scatter()
        trial.relax(state, cool(trial, state, steps))


@strategy("simmering", "Simmering", share=0, reserve=1.5, length=3, uses=(annealing_kernels,), refines=True)
def simmering(trial: Trial) -> None:
    """Hold a packing near its freezing point, where it wanders among good basins, and quench many copies."""
    parent = trial.plan.parent
    assert parent is not None
    heat = trial.between(0.095, 0.14)
    softness = trial.between(0.08, 0.45)
    warm = trial.place(parent.bases, parent.score)
    interval = trial.between(150, 400)
    if trial.rng.random() < 0.5:
        # A large packing would never leave its own order at this heat.
        trial.anneal(warm, softness, 0.3, heat, trial.plan.effort / 12)
    bar = parent.promise - 0.3 * trial.scales.width / trial.scales.freedom**0.5
    while not trial.spent:
        trial.anneal(warm, softness, heat, heat, interval)
        copy = trial.place(warm.bases())
        copy.copy_claims(warm)
        trial.anneal(copy, softness, 0.8 * heat, 0.5 * heat, interval / 2, shown=False)
        promise = trial.screen(copy, softness, bar, limit=1500)
        if promise > bar:
            trial.relax(copy, 0.01)
            bar = promise + 1e-4 * trial.scales.width


@strategy(
    "neighbours",
    "Annealing a neighbouring N",
    share=0.3,
    uses=(annealing_kernels, hole_kernels),
    reorders=True,
)
def neighbours(trial: Trial) -> None:
    """A good packing is often a better one of another size, with a few subspaces removed or added."""
    count = max(2, trial.problem.N + int(trial.rng.choice((-2, -1, -1, 1, 1, 1, 2, 2, 3, 4, 6))))
    state = trial.scatter(count)
    softness = cool(trial, state, trial.plan.effort * trial.between(0.1, 0.7))
    fit(trial, state, trial.screen(state, softness, NO_CUTOFF))
