"""The last digits of a local optimum."""

from contextlib import suppress

from grassview.search.kernels.descent import CONVERGED, RUNNING
from grassview.search.problem import POLISHED, Candidate
from grassview.search.trial import Finished, Trial

# Stiff enough to stay in the basin.
_STIFF = (1e-3, 1e-5, 1e-7)


def polish(
    trial: Trial, candidate: Candidate, softnesses: tuple[float, ...] = _STIFF, care: float = 4e-4
) -> Candidate:
    """Run the objective's descent to the end, at one softness after another. It is never a loss.

    Only the contacts carry multipliers, so this solves for them alone. It ends with the trial's effort,
    or when the search is stopped.
    """
    if candidate.tolerance <= POLISHED:
        return candidate
    orbits = candidate.orbits if trial.problem.symmetry is not None else None
    best = candidate
    with suppress(Finished):
        for softness in softnesses:
            state = trial.place(best.bases, best.score, orbits)
            state.begin_descent(softness, care)
            # What a smooth descent promises is no bound, so it is not cut off.
            allowance = float("inf") if trial.problem.objective.smooth else 1e-7
            limit = 0
            status = RUNNING
            while status == RUNNING and limit < trial.plan.effort / len(softnesses):
                limit += 250
                status = trial.descend(state, POLISHED, best.score - allowance, limit, shown=False)
                if state.score > best.score:
                    best = Candidate(state.bases(), state.score, state.score, orbits)
            if status == CONVERGED and state.score >= best.score - 10 * POLISHED:
                break
    return best
