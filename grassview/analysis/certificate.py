"""A lower bound on d_c² in exact arithmetic, so that a gain can be told from rounding."""

import math
import threading
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Floats
from grassview.base.errors import stop_if_cancelled
from grassview.geometry import Packing

_PLACES = 30
# Products in one call on Python integers, during which no other thread can run.
_BATCH = 20_000


@dataclass(frozen=True)
class Certificate:
    """Every pair has d_c² ≥ `lower_bound`, and `pair` is within n²·10⁻³⁰ of it.

    `optimal` says that it equals the simplex, orthoplex or diameter bound exactly. Rounded coordinates
    seldom do, even those of an optimal packing.
    """

    lower_bound: Fraction
    pair: tuple[int, int]
    optimal: bool

    def decimal(self, places: int = 20) -> str:
        """The bound rounded down, and so still a bound."""
        whole, part = divmod(math.floor(self.lower_bound * 10**places), 10**places)
        return f"{whole}.{part:0{places}d}"


def _orthogonal_integers(generators: Floats) -> list[NDArray[np.object_]]:
    """Integer rows with exactly the same span, exactly perpendicular: Gram–Schmidt without division."""
    rows: list[NDArray[np.object_]] = []
    for vector in generators.tolist():
        ratios = [x.as_integer_ratio() for x in vector]
        scale = max(denominator for _, denominator in ratios)
        row = np.array([top * (scale // bottom) for top, bottom in ratios], dtype=object)
        for earlier in rows:
            row = row * (earlier @ earlier) - earlier * (earlier @ row)
            row //= math.gcd(*row)
        rows.append(row)
    return rows


def certify(generators: Packing | ArrayLike, cancel: threading.Event | None = None) -> Certificate:
    """The certificate for the subspaces that these floating-point rows span, orthonormal or not.

    With perpendicular integer rows, d_c² = n − Σ (a·b)²/(|a|²|b|²), and each term is rounded up.
    """
    m, n, N = Packing(generators).space
    rows = np.empty((N, n, m), dtype=object)
    for index, matrix in enumerate(np.asarray(generators, dtype=float).reshape(N, n, m)):
        stop_if_cancelled(cancel)
        rows[index] = _orthogonal_integers(matrix)
    norms = (rows * rows).sum(axis=2)
    unit, batch = 10**_PLACES, max(1, _BATCH // (n**4 * m))
    most, pair = -1, (0, 1)
    for j in range(1, N):
        for low in range(0, j, batch):
            stop_if_cancelled(cancel)
            part = slice(low, min(j, low + batch))
            products = rows[part] @ rows[j].T
            terms = -(-unit * products * products // (norms[part, :, None] * norms[j]))
            overlaps = terms.sum(axis=(1, 2))
            if overlaps.max() > most:
                most, pair = overlaps.max(), (low + int(overlaps.argmax()), j)
    bound = max(Fraction(0), n - Fraction(most, unit))
    ceiling = Fraction(n * (m - n), m) * (1 if m * (m + 1) // 2 < N else Fraction(N, N - 1))
    return Certificate(bound, pair, bound == min(ceiling, n, m - n))
