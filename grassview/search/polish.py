"""The last digits of a local optimum."""

import numpy as np

from grassview.geometry import Metric
from grassview.search.kernels.descent import CONVERGED, RUNNING
from grassview.search.trial import Candidate, Finished, Trial

TOLERANCE = 2e-14


def polish(trial: Trial, candidate: Candidate) -> Candidate:
    """Run the method of multipliers to the end, stiff enough to stay in the basin. Never a loss.

    Only the contacts carry multipliers, so this solves for them alone. It ends with the trial's effort,
    or when the search is stopped.
    """
    problem = trial.problem
    if problem.N * problem.n <= problem.m and problem.metric is Metric.CHORDAL and problem.action is None:
        # The subspaces can be orthogonal. There d² is flat, and descent leaves the angles 1e-7 short.
        left, _, right = np.linalg.svd(candidate.bases.reshape(-1, problem.m), full_matrices=False)
        return Candidate((left @ right).reshape(candidate.bases.shape), problem.n, problem.n)
    orbits = candidate.orbits if problem.action is not None else None
    best = candidate
    try:
        for softness in (1e-3, 1e-5, 1e-7):
            swarm = trial.swarm(best.bases, best.value, orbits)
            swarm.begin_descent(softness, 4e-4)
            limit, status = 0, RUNNING
            while status == RUNNING and limit < trial.plan.effort / 3:
                limit += 250
                status = trial.descend(swarm, TOLERANCE, best.value - 1e-7, limit, shown=False)
                if swarm.least > best.value:
                    best = Candidate(swarm.bases(), swarm.least, swarm.least, orbits)
            if status == CONVERGED and swarm.least >= best.value - 10 * TOLERANCE:
                break
    except Finished:
        pass
    return best
