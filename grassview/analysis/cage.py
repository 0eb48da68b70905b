"""One subspace among fixed neighbours: whether it can move clear of them, and where it is farthest."""

import numpy as np

from grassview.analysis.intertwiner import weighted_projection
from grassview.base.arrays import Floats, Scalars, adjoint
from grassview.geometry import Field, Metric

# The reach, in radians along each coordinate, of a test for freedom and of a step towards the centre.
_NUDGE = 0.03
_STRIDE = 0.3


class Cage:
    """The (n, m) `basis`, n ≤ m/2, moves as the span of basis + XC, where C spans its complement.

    A position x lists the real numbers that make up X.
    """

    def __init__(self, basis: Scalars, neighbours: Scalars, metric: Metric) -> None:
        self._basis = basis
        self._neighbours = neighbours
        self._metric = metric
        self._complement = np.linalg.qr(basis.T, mode="complete").Q.T[len(basis) :]
        self._origin = np.zeros(Field.of(basis).degree * len(basis) * len(self._complement))

    def _at(self, x: Floats) -> tuple[Scalars, Scalars]:
        """The orthonormal basis at the position x, and the triangular factor that was divided out."""
        offset = x.view(self._basis.dtype).reshape(len(self._basis), -1)
        q, r = np.linalg.qr((self._basis + offset @ self._complement).T)
        return q.T, r

    def _walls(self, x: Floats) -> tuple[Floats, Floats]:
        """Smooth functions of x whose least is the least squared distance, and their gradients.

        An angle folds back at π/2, so the other metrics have a second wall with π − θₙ for θₙ.
        """
        basis, r = self._at(x)
        left, cosines, right = np.linalg.svd(basis @ adjoint(self._neighbours))
        outward = right @ self._neighbours - cosines[..., None] * (adjoint(left) @ basis)
        sines = np.linalg.norm(outward, axis=-1)
        angles = np.arctan2(sines, cosines)
        outward /= np.maximum(sines, 1e-300)[..., None]
        if self._metric is Metric.CHORDAL:
            values = self._metric.squared(angles)
            slopes = np.sin(2 * angles)[None]
        else:
            both = np.array([angles, angles])
            both[1, :, -1] = np.pi - angles[:, -1]
            values = self._metric.squared(both).ravel()
            slopes = 2 * both
            slopes[1, :, -1] *= -1
            if self._metric is Metric.MAX_ANGLE:
                slopes[..., :-1] = 0
        gradients = (
            -np.linalg.inv(r.conj()) @ (left * slopes[..., None, :]) @ outward @ adjoint(self._complement)
        )
        return values, gradients.reshape(len(values), -1).view(np.float64)

    def _climb(self, start: Floats, reach: float) -> tuple[float, Floats]:
        """Maximise t with every wall at least t, within a box. The unknowns z are t and then x."""
        from scipy.optimize import minimize

        known: dict[bytes, tuple[Floats, Floats]] = {}

        def walls(z: Floats) -> tuple[Floats, Floats]:
            key = z[1:].tobytes()
            if key not in known:
                known[key] = self._walls(z[1:])
            return known[key]

        downhill = -np.eye(1, len(start) + 1)[0]
        z = minimize(
            lambda z: (-z[0], downhill),
            np.insert(start, 0, self._walls(start)[0].min()),
            jac=True,
            method="SLSQP",
            bounds=[(None, None)] + [(-reach, reach)] * len(start),
            constraints={
                "type": "ineq",
                "fun": lambda z: walls(z)[0] - z[0],
                "jac": lambda z: np.insert(walls(z)[1], 0, -1, axis=1),
            },
            options={"ftol": 1e-15, "maxiter": 60},
        ).x
        return float(walls(z)[0].min()), z[1:]

    def centre(self) -> Scalars:
        """A nearby basis that is locally farthest from the neighbours, and no nearer than before."""
        here = self._walls(self._origin)[0].min()
        # The jog lets a subspace slide off a saddle, such as the midpoint of two neighbours.
        jog = np.random.default_rng(0).standard_normal(len(self._origin)) * 1e-4 * np.sqrt(here)
        value, x = self._climb(jog, _STRIDE * min(1.0, np.sqrt(here)))
        return self._at(x)[0] if value > here + 1e-13 else self._basis

    def is_free(self, limit: float) -> bool:
        """Whether a small move takes it beyond the squared distance `limit` from neighbours that touch it."""
        from scipy.optimize import nnls

        values, gradients = self._walls(self._origin)
        gradients = gradients[values <= limit] / np.sqrt(limit)
        count, dimension = gradients.shape
        if not count:
            return True
        chordal = self._metric is Metric.CHORDAL
        # Gordan: some direction leaves every contact unless the gradients have 0 in their convex hull.
        weights, imbalance = nnls(np.vstack([gradients.T, np.ones(count)]), np.eye(dimension + 1)[-1])
        if chordal and imbalance > 1e-2:
            return True
        # If they span the space positively, every direction runs into some contact.
        spanning = np.linalg.matrix_rank(gradients, tol=1e-3) == dimension
        if spanning and self._metric is not Metric.MAX_ANGLE and self._balances(gradients):
            return False
        if chordal and self._ceiling(self._neighbours[values <= limit], weights) <= limit:
            return False
        # The gradients do not decide it, so search the neighbourhood from a few random starts.
        starts = np.random.default_rng(0).standard_normal((3, dimension)) * _NUDGE / 3 / np.sqrt(dimension)
        return any(self._climb(start, _NUDGE)[0] > limit for start in starts)

    @staticmethod
    def _balances(gradients: Floats) -> bool:
        """Whether the gradients sum to zero with weights that are all positive."""
        from scipy.optimize import nnls

        return bool(nnls(gradients.T, -gradients.sum(axis=0))[1] < 1e-7)

    def _ceiling(self, touching: Scalars, weights: Floats) -> float:
        """No subspace has a greater mean d_c² than n less the n least eigenvalues of the mean projection."""
        n = len(self._basis)
        means = [weighted_projection(touching, w / w.sum()) for w in (weights, np.ones(len(weights)))]
        return float(n - np.linalg.eigvalsh(means)[:, :n].sum(axis=1).max())
