"""Plain descents."""

from grassview.search.strategies import strategy
from grassview.search.trial import NO_CUTOFF, Trial

_HURRIED_STARTS = 64
_HURRIED_STEP_COST = 50  # Where a step costs more, there may be no later starts.


def _is_hurried(trial: Trial) -> bool:
    """An easy target is reached soonest by leaving every basin that falls short of it."""
    problem = trial.problem
    is_early = trial.plan.index < _HURRIED_STARTS and problem.step_cost < _HURRIED_STEP_COST
    return is_early and problem.target < problem.bound and not problem.objective.smooth


@strategy("fresh", "Fresh starts", share=0.3)
def fresh(trial: Trial) -> None:
    """Descend from random subspaces. A soft beginning finds the smooth, highly structured optima."""
    # Very soft subspaces pile up before they part. A large search may end before that, so it starts firmer.
    first = 0.3 if trial.problem.N <= 100 else 0.02
    descend = trial.dash if _is_hurried(trial) else trial.relax
    while True:
        descend(trial.scatter(), trial.between(0.3, 4) if trial.plan.index else first)
        if trial.steps_left < trial.plan.effort / 4:
            return


@strategy("resume", "Descent from the given packing", share=0, refines=True)
def resume(trial: Trial) -> None:
    """The shake parts coincident subspaces, between which there is no gradient."""
    assert trial.plan.parent is not None
    state = trial.place(trial.shaken(trial.plan.parent.bases, 1e-3), trial.plan.parent.score)
    trial.relax(state, trial.between(0.005, 0.2) if trial.plan.index else 0.01, cutoff=NO_CUTOFF)
