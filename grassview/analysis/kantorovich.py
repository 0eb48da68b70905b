"""The Newton–Kantorovich inequality for the simplex equations, verified in integers and fractions.

Floating point only proposes a point x and a matrix T. Both are rounded to integers over a power of two, and
nothing that follows is rounded without its error being counted. docs/proofs.md states the theorem. Vectors
are measured by their largest entry, and so matrices by their largest row sum.
"""

from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array

from grassview.analysis.simplex_equations import SimplexEquations
from grassview.base.arrays import Floats

_POINT_BITS = 52
_JACOBIAN_BITS = 28
# Products of matrices are taken in 64-bit integers, and are kept below 2 to this power.
_PRODUCT_BITS = 61
# Rows of such a product lose this many bits, rounding up, so that their sums cannot overflow either.
_SPARE_BITS = 24


def _residual(equations: SimplexEquations, point: np.ndarray) -> Fraction:
    """The greatest error of an equation."""
    rows = zip(equations.sides(point), equations.degrees.tolist(), equations.targets, strict=True)
    return max(abs(Fraction(side, 1 << (_POINT_BITS * degree)) - target) for side, degree, target in rows)


def _rounded_jacobian(equations: SimplexEquations, point: np.ndarray) -> tuple[csr_array, Fraction]:
    """The Jacobian in units of 2^−_JACOBIAN_BITS, and a bound on the norm of what rounding it lost."""
    values, rows, columns = equations.derivatives(point)
    shifts = _POINT_BITS * (equations.degrees[rows] - 1) - _JACOBIAN_BITS
    # A value that is too large for 64 bits raises here. Each of the others loses less than one unit.
    rounded = (values >> shifts.astype(object)).astype(np.int64)
    lost = Fraction(int(np.bincount(rows).max()), 1 << _JACOBIAN_BITS)
    return csr_array((rounded, (rows, columns)), equations.shape), lost


def _norm(matrix: np.ndarray) -> int:
    """At least the largest row sum, for 64-bit integers."""
    return int(((np.abs(matrix) >> _SPARE_BITS) + 1).sum(axis=1).max()) << _SPARE_BITS


def verified_radius(equations: SimplexEquations, bases: Floats, right_inverse: Floats) -> Fraction | None:
    """A distance from `bases`, in every coordinate, within which all the equations have an exact solution.

    `right_inverse` is an approximate one of the Jacobian. None says that the inequality does not hold.
    """
    largest = float(np.abs(right_inverse).max())
    if not (np.abs(bases).max() < 2 and 0 < largest < 2**30 and equations.imply_the_rest()):
        return None
    point = np.rint(np.ldexp(bases, _POINT_BITS)).astype(np.int64).astype(object)
    residual = _residual(equations, point)
    if residual > Fraction(1, 100):
        return None
    jacobian, lost = _rounded_jacobian(equations, point)

    # T gets as many bits as leave room for the product, and for the identity matrix in the same units.
    row_sum = int(abs(jacobian).sum(axis=1).max())
    bits = _PRODUCT_BITS - max((row_sum * (int(largest) + 1)).bit_length(), _JACOBIAN_BITS)
    if bits < 0:
        return None
    inverse = np.rint(np.ldexp(right_inverse, bits)).astype(np.int64)
    inverse_norm = Fraction(int(np.abs(inverse).sum(axis=1).max()), 1 << bits)
    one = 1 << (_JACOBIAN_BITS + bits)
    error = jacobian @ inverse
    error[np.diag_indices_from(error)] -= one
    defect = Fraction(_norm(error), one) + lost * inverse_norm

    if defect >= 1 or 4 * equations.curvature() * inverse_norm**2 * residual > (1 - defect) ** 2:
        return None
    radius = 2 * inverse_norm * residual / (1 - defect)
    # With a residual below 1/100, this keeps every row in the ball as short as `curvature` needs.
    if equations.m * radius > Fraction(1, 10):
        return None
    return radius + Fraction(1, 1 << _POINT_BITS)
