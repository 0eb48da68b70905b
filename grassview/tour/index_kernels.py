"""The index whose cost is quadratic in the rows."""

import numpy as np
from numpy.typing import NDArray

from grassview.base.jit import kernel


@kernel
def distance_correlation(x: NDArray[np.float32], y: NDArray[np.float32]) -> float:
    """dCov(x, y) / √(dCov(x, x) dCov(y, y)), without storing the tables a = |xᵢ − xⱼ| and b = |yᵢ − yⱼ|.

    dCov² = mean(ab) − 2 mean(āᵢ b̄ᵢ) + ā b̄, where āᵢ is the mean of row i and ā that of the table.
    """
    rows = len(x)
    xy = xx = yy = mean_a = mean_b = 0.0
    for i in range(rows):
        a = b = ab = aa = bb = np.float32(0)
        for j in range(rows):
            p, q = abs(x[i] - x[j]), abs(y[i] - y[j])
            a, b, ab, aa, bb = a + p, b + q, ab + p * q, aa + p * p, bb + q * q
        row_a, row_b = float(a) / rows, float(b) / rows
        xy += float(ab) / rows - 2 * row_a * row_b
        xx += float(aa) / rows - 2 * row_a * row_a
        yy += float(bb) / rows - 2 * row_b * row_b
        mean_a, mean_b = mean_a + row_a / rows, mean_b + row_b / rows
    spread = (xx / rows + mean_a**2) * (yy / rows + mean_b**2)
    return np.sqrt(max(xy / rows + mean_a * mean_b, 0) / np.sqrt(spread)) if spread > 0 else 0.0
