"""Applegate's integer program: can two codes be matched with every (ℓ·ℓ′)(r·r′) at most a given level?

Variable (i, c) is 1 if left point i goes with the signed right point c: point c for c < N, and the
negative of point c − N after that. The antipodes follow from f(−P) = −f(P).
"""

import itertools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from ortools.sat.python import cp_model

from grassview.base.arrays import Floats, Ints
from grassview.base.errors import Cancelled
from grassview.search.matching_backtrack import repeated_points

_POLL_SECONDS = 0.02


def _model(left: Floats, right: Floats, level: float, stopped: Callable[[], bool]) -> cp_model.CpModel:
    N = len(left)
    model = cp_model.CpModel()
    x = np.array([[model.new_bool_var("") for _ in range(2 * N)] for _ in range(N)], dtype=object)
    for i in range(N):
        model.add_exactly_one(x[i].tolist())
        model.add_exactly_one(x[:, i::N].ravel().tolist())
    # Negating the whole right code changes no distance.
    model.add_exactly_one(x[0, :N].tolist())
    # Nor does exchanging the partners of two copies of a point.
    point = np.arange(2 * N) % N
    for i, k in repeated_points(left):
        first, second = (cp_model.LinearExpr.weighted_sum(x[j].tolist(), point.tolist()) for j in (i, k))
        model.add(first < second)
    same = point[:, None] == point
    for i, k in itertools.combinations(range(N), 2):
        if stopped():
            raise Cancelled
        clashes = (left[i, k] * right > level) & ~same
        # Point k has one partner, so all the paper's pair constraints on (i, c) and k make one clique.
        for c in np.flatnonzero(clashes.any(axis=1)):
            model.add_at_most_one([x[i, c], *x[k, clashes[c] | same[c]]])
    return model


def solve_level(left: Floats, right: Floats, level: float, stopped: Callable[[], bool]) -> Ints | None:
    """The signed partner of each left point, or None if it is proved that there is no such matching.

    `left` (N, N) and `right` (2N, 2N) are inner products. Raises `Cancelled` soon after `stopped()`.
    """
    model = _model(left, right, level, stopped)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    # The linear relaxation is satisfied by equal fractions, so it prunes nothing.
    solver.parameters.linearization_level = 0
    # Presolve takes seconds on large codes and does not heed a stop.
    solver.parameters.cp_model_presolve = len(left) <= 16
    solver.parameters.symmetry_level = 2 if len(left) <= 16 else 0
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while not wait([solving], _POLL_SECONDS).done and not stopped():
                pass
        finally:
            # A request made before the solver has started is lost, so repeat it.
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
    status = solving.result()
    if status == cp_model.INFEASIBLE:
        return None
    if status == cp_model.UNKNOWN:
        raise Cancelled
    return np.reshape(list(solver.response_proto.solution), (len(left), -1)).argmax(axis=1)
