"""The linear programming bound: Delsarte's for lines, and Bachoc's for planes.

Let g be a sum of zonal polynomials with weights ≥ 0. Over the ordered pairs of a packing it sums to at least
0. So if (N − 1)·g + g(1) < 0 at every pair with d_c² ≥ δ, no N subspaces have all their pairs that far apart.
A linear program in floating point proposes the weights, and `find_flaw` checks them in exact arithmetic.
"""

import logging
import threading
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.blas import single_threaded_blas
from grassview.base.errors import stop_if_cancelled
from grassview.geometry import bounds
from grassview.geometry.bernstein import Exact, doubtful_point
from grassview.geometry.metric import Metric
from grassview.geometry.space import Field, Space
from grassview.geometry.zonal import ZonalPolynomials, zonal_polynomials

logger = logging.getLogger(__name__)

# The search for the least δ ends within about this fraction of it.
PRECISION = 1e-5
_MOST_ROUNDS = 40


def _corners(n: int, distance: float) -> Exact:
    """The squared cosines of the pairs with d_c² ≥ `distance`: an interval, or for planes a quadrilateral.

    That is 0 ≤ y₂ ≤ y₁ ≤ 1 with y₁ + y₂ ≤ 2 − distance. From distance 1 on, two of its corners coincide.
    """
    total = n - Fraction(distance)
    if n == 1:
        return np.array([[0], [total]], dtype=object)
    first = min(total, Fraction(1))
    return np.array([[[0, 0], [total / 2, total / 2]], [[first, 0], [first, total - first]]], dtype=object)


def find_flaw(
    zonal: ZonalPolynomials, weights: Floats, N: int, distance: float, cancel: threading.Event | None = None
) -> Floats | None:
    """None if these weights prove that N subspaces always have a pair with d_c² < `distance`.

    Otherwise a point of the unit box at which the proof fails.
    """
    at_one = [polynomial.sum() for polynomial in zonal.exact]
    scale = max(at_one) << 60
    total = np.zeros_like(zonal.exact[0])
    for weight, polynomial, value in zip(weights, zonal.exact, at_one, strict=True):
        if weight > 0:
            total += int(Fraction(weight) * scale / value) * polynomial
    test = (N - 1) * total
    test[(0,) * zonal.n] += total.sum()
    return doubtful_point(test, _corners(zonal.n, distance), cancel)


class _Solution(NamedTuple):
    """`height` is the greatest (N − 1)·g + 1 on the nodes, where g(1) = 1. `slope` is its derivative in δ."""

    weights: Floats
    height: float
    slope: float


class _Program:
    """The linear program, on nodes that lie in the unit box so that they follow the region as δ changes."""

    def __init__(self, zonal: ZonalPolynomials, N: int) -> None:
        self.zonal = zonal
        self.N = N
        self.nodes = self._grid(3 * zonal.degree if zonal.n == 1 else zonal.degree + 2).reshape(-1, zonal.n)

    def _grid(self, size: int) -> Floats:
        """Chebyshev's nodes, which crowd towards the edges as the wiggles of a polynomial do."""
        ticks = np.sin(np.linspace(0, np.pi / 2, size)) ** 2
        return np.stack(np.meshgrid(*[ticks] * self.zonal.n), axis=-1)

    def _points(self, nodes: Floats, distance: float) -> Floats:
        n = self.zonal.n
        corners = _corners(n, distance).astype(float)
        shares = [np.where(corner, nodes, 1 - nodes).prod(axis=1) for corner in np.ndindex((2,) * n)]
        return np.column_stack(shares) @ corners.reshape(-1, n)

    def _heights(self, weights: Floats, nodes: Floats, distance: float) -> Floats:
        points = self._points(nodes.reshape(-1, self.zonal.n), distance)
        return (self.N - 1) * self.zonal.combination(weights, points).reshape(nodes.shape[:-1]) + 1

    def solve(self, distance: float) -> _Solution | None:
        """The weights of least height, or None if the solver fails."""
        from scipy.optimize import linprog

        values = (self.N - 1) * self.zonal.values(self._points(self.nodes, distance))
        rows, count = values.shape
        # The unknowns are the weights, and then the height.
        result = linprog(
            np.append(np.zeros(count), 1),
            A_ub=np.column_stack([values, -np.ones(rows)]),
            b_ub=-np.ones(rows),
            A_eq=[np.append(np.ones(count), 0)],
            b_eq=[1],
            bounds=[(0, None)] * count + [(None, None)],
            options={"presolve": False},
        )
        if not result.success:
            logger.info("no linear program for N = %d at %r: %s", self.N, distance, result.message)
            return None
        weights = result.x[:-1].clip(0)
        step = 1e-7 * distance
        change = self._heights(weights, self.nodes, distance + step)
        change -= self._heights(weights, self.nodes, distance)
        return _Solution(weights, result.fun, -result.ineqlin.marginals @ change / step)

    def add_peaks(self, solution: _Solution, distance: float) -> float:
        """Make nodes of the local maxima that rise above the solution's height, and return the highest."""
        from scipy.ndimage import maximum_filter

        n = self.zonal.n
        size = (16 if n == 1 else 5) * self.zonal.degree
        grid = self._grid(size)
        heights = self._heights(solution.weights, grid, distance)
        is_peak = heights == maximum_filter(heights, 3)
        peaks = grid[is_peak][np.argsort(-heights[is_peak])[:100]]
        stencil = np.array(list(product(np.linspace(-1, 1, 5), repeat=n)))
        for zoom in range(8):
            around = (peaks[:, None] + stencil * (2 / size / 2.5**zoom)).clip(0, 1)
            heights = self._heights(solution.weights, around, distance)
            peaks = around[np.arange(len(peaks)), heights.argmax(axis=1)]
        heights = heights.max(axis=1)
        self.nodes = np.vstack([self.nodes, peaks[heights > solution.height + PRECISION / 10]])
        return float(heights.max())


def _degree(space: Space) -> int:
    """The smaller the space, the closer its subspaces lie, and the higher the degree that pays."""
    if space.n == 1:
        return 40 if space.dimension <= 4 else 20
    return 14 if space.dimension <= 4 else 10


def linear_programming_bound(
    space: Space, N: int, ceiling: float, cancel: threading.Event | None = None
) -> float | None:
    """A proved bound on d_c² below `ceiling`, or None if none is found. The space has n = 1 or 2 ≤ m/2."""
    zonal = zonal_polynomials(space, _degree(space))
    program = _Program(zonal, N)
    # The least δ that can be proved lies between these two.
    low = 0.0
    high = ceiling
    distance = ceiling * (1 - PRECISION)
    # How far above the least δ to aim. A wider margin leaves room for a peak that the grid keeps missing.
    margin = PRECISION
    for _ in range(_MOST_ROUNDS):
        stop_if_cancelled(cancel)
        # Nine digits read well in the shipped table. They are rounded before the check, which covers them.
        distance = float(f"{distance:.9g}")
        solution = program.solve(distance)
        if solution is None:
            break
        highest = program.add_peaks(solution, distance)
        if solution.height >= 0:
            low = distance
        elif highest < 0:
            flaw = find_flaw(zonal, solution.weights, N, distance, cancel)
            if flaw is None:
                high = distance
            else:
                program.nodes = np.vstack([program.nodes, flaw])
                margin *= 2
        root = _newton_step(solution, distance)
        if high <= max(low, root if high == distance else 0) * (1 + 2 * margin):
            break
        distance = root * (1 + margin)
        if not low < distance < high:
            distance = (low + high) / 2
    return high if high < ceiling else None


def _newton_step(solution: _Solution, distance: float) -> float:
    """Where the height will be 0, supposing that 1 − height is a power of δ. 0 if there is no telling."""
    room = 1 - solution.height
    if room <= 0 or solution.slope >= 0:
        return 0.0
    exponent = np.log(room) * room / (solution.slope * distance)
    return float(distance * np.exp(np.clip(exponent, -0.7, 0.7)))


def compute_bound(
    m: int,
    n: int,
    N: int,
    metric: Metric | str = Metric.CHORDAL,
    *,
    field: Field | str = Field.REAL,
    cancel: threading.Event | None = None,
) -> bounds.Bound:
    """`best_bound`, after solving the cell's linear program if that is neither shipped nor done already.

    That mostly takes under a second, and ten for thousands of planes in R⁴. `best_bound` has the result
    from then on, until the process ends. Only lines and planes, and their complements, have such a program,
    and only for m ≤ 1024.

    Parameters
    ----------
    m, n, N : int
        N subspaces of dimension n in m dimensions.
    metric : {"chordal", "geodesic", "max-angle"}
    field : {"real", "complex"}
    cancel : threading.Event, optional
        Setting it raises `Cancelled`.

    Returns
    -------
    Bound
        `value` bounds the least squared distance, and `name` says which bound it is.

    Examples
    --------
    >>> bound = compute_bound(5, 1, 400)
    >>> round(bound.value, 2), bound.name
    (0.24, 'Delsarte')
    """
    stop_if_cancelled(cancel)
    known = bounds.best_bound(m, n, N, metric, field=field)
    if not bounds.can_tighten(m, n, N, field):
        return known
    space = Space(m, n, Field(field)).reduced()
    ceiling = bounds.best_bound(m, n, N, field=field).value
    # The matrices are small, and more threads would only take cores from a running search.
    with single_threaded_blas():
        bounds.remember(space, N, linear_programming_bound(space, int(N), ceiling, cancel))
    return bounds.best_bound(m, n, N, metric, field=field)
