"""The same search with pymanopt and with scipy, for `benchmark_search.py`.

Both minimise the log-sum-exp of the overlaps with an analytic gradient, sharpen it in stages, and begin
again from a random packing when a start can no longer reach the target. The clock stops at the first
evaluation that reaches it. It counts processor time.
"""

import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.optimize import minimize

from grassview.base.arrays import Floats, Scalars, adjoint, squared_moduli
from grassview.geometry import Field, Space

SHARPNESS = 10 * 4.0 ** np.arange(9)
STEPS_PER_STAGE = 200


class _Over(Exception):
    pass


class _Objective:
    """Of (N, m, n) orthonormal columns. The value and the gradient share one matrix product."""

    def __init__(self, target: float, cap: float) -> None:
        self.target, self.deadline, self.sharpness = target, time.process_time() + cap, 1.0
        self.least = self.ceiling = 0.0
        self._last: tuple[Scalars, float, Floats, Scalars, Scalars] | None = None

    def sharpen(self, sharpness: float) -> None:
        self.sharpness, self._last = sharpness, None

    def value(self, point: Scalars) -> float:
        if self._last is None or self._last[0] is not point:
            N, m, n = point.shape
            rows = point.mT.reshape(N * n, m)
            products = (rows @ adjoint(rows)).reshape(N, n, N, n)
            if n == 1:
                overlaps = squared_moduli(products[:, 0, :, 0])
            else:
                parts = products.view(float)
                overlaps = np.einsum("iajb,iajb->ij", parts, parts)
            np.fill_diagonal(overlaps, -1e3)
            top = overlaps.max()
            weights = np.exp(self.sharpness * (overlaps - top))
            total = weights.sum()
            self._last = point, top + np.log(total) / self.sharpness, weights / total, products, rows
            self.least, self.ceiling = n - top, n - float(np.vdot(weights, overlaps)) / total
            if self.least >= self.target or time.process_time() > self.deadline:
                raise _Over
        return self._last[1]

    def gradient(self, point: Scalars) -> Scalars:
        self.value(point)
        assert self._last is not None
        (N, m, n), (_, _, weights, products, rows) = point.shape, self._last
        return (4 * (weights[:, None, :, None] * products).reshape(N * n, -1) @ rows).reshape(N, n, m).mT


def _time(
    descend: Callable[[Scalars], Scalars],
    objective: _Objective,
    cell: tuple[int, int, int],
    seed: int,
    cap: float,
    field: Field = Field.REAL,
) -> float:
    (m, n, N), rng, began = cell, np.random.default_rng(seed), time.process_time()
    with suppress(_Over):
        while True:
            point = np.linalg.qr(Space(m, n, field).random_generators(N, rng).mT).Q
            for sharpness in SHARPNESS:
                objective.sharpen(sharpness)
                point = descend(point)
                if objective.ceiling < objective.target - 1 / sharpness:
                    break
    return min(time.process_time() - began, cap) if objective.least >= objective.target else cap


def time_pymanopt(cell: tuple[int, int, int], target: float, seed: int, cap: float) -> float:
    import pymanopt  # Only this peer needs the extra.

    objective, manifold = _Objective(target, cap), pymanopt.manifolds.Grassmann(*cell[:2], k=cell[2])
    wrap = pymanopt.function.numpy(manifold)
    cost, gradient = wrap(lambda x: objective.value(x)), wrap(lambda x: objective.gradient(x))
    problem = pymanopt.Problem(manifold, cost, euclidean_gradient=gradient)
    # With its default of 10 halvings, the line search gives up as soon as the function is sharp.
    searcher = pymanopt.optimizers.line_search.AdaptiveLineSearcher(max_iterations=30)
    optimizer = pymanopt.optimizers.ConjugateGradient(
        line_searcher=searcher, max_iterations=STEPS_PER_STAGE, verbosity=0
    )
    return _time(lambda point: optimizer.run(problem, initial_point=point).point, objective, cell, seed, cap)


def time_scipy(
    cell: tuple[int, int, int], target: float, seed: int, cap: float, field: Field = Field.REAL
) -> float:
    objective, (m, n, N) = _Objective(target, cap), cell

    def both(flat: Floats) -> tuple[float, Floats]:
        raw = flat.view(field.dtype).reshape(N, m, n)
        if n == 1:
            inverse = 1 / np.linalg.norm(raw, axis=1, keepdims=True)
            point = raw * inverse
            gradient = objective.gradient(point)
            tangent = (gradient - point * (point.conj() * gradient).sum(axis=1, keepdims=True)) * inverse
        else:
            inverse = np.linalg.inv(np.linalg.cholesky(adjoint(raw) @ raw))
            point = raw @ adjoint(inverse)
            gradient = objective.gradient(point)
            tangent = (gradient - point @ (adjoint(point) @ gradient)) @ inverse
        return objective.value(point), tangent.ravel().view(float)

    def descend(point: Scalars) -> Scalars:
        options = {"maxiter": STEPS_PER_STAGE, "ftol": 1e-13, "gtol": 1e-7}
        found = minimize(both, point.ravel().view(float), jac=True, method="L-BFGS-B", options=options)
        return np.linalg.qr(found.x.view(field.dtype).reshape(N, m, n)).Q

    return _time(descend, objective, cell, seed, cap, field)
