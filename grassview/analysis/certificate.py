"""A lower bound on d_c² in exact arithmetic, so that a gain can be told from rounding."""

import math
import threading
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.base.checks import whole_number
from grassview.base.errors import stop_if_cancelled
from grassview.geometry import Field, PackingLike, as_packing
from grassview.geometry.bounds import largest_simplex

_PLACES = 30
# Products in one call on Python integers, during which no other thread can run.
_BATCH = 20_000


@dataclass(frozen=True)
class Certificate:
    """Every pair has d_c² ≥ `lower_bound`, and `pair` is within 2n²·10⁻³⁰ of it.

    `optimal` says that it equals the simplex, orthoplex or diameter bound exactly. Rounded coordinates
    seldom do, even those of an optimal packing.
    """

    lower_bound: Fraction
    pair: tuple[int, int]
    optimal: bool

    def decimal(self, places: int = 20) -> str:
        """The bound rounded down, and so still a bound."""
        places = whole_number(places, "places", 1, 1000)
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


def certify(generators: PackingLike, cancel: threading.Event | None = None) -> Certificate:
    """A lower bound on the least d_c² in exact arithmetic, so that a gain can be told from rounding.

    With perpendicular integer rows, d_c² = n − Σ (a·b)²/(|a|²|b|²), and each term is rounded up. Complex
    rows z are taken as the real rows z and iz, which doubles every d_c².

    Parameters
    ----------
    generators : Packing or array_like, shape (N, n, m)
        The bound is for the subspaces that exactly these floating-point rows span, orthonormal or
        not. Lines may be given as (N, m).
    cancel : threading.Event, optional
        Setting it ends the call with `grassview.base.errors.Cancelled`.

    Returns
    -------
    Certificate
        Its `lower_bound` is a `Fraction` that the indices `pair` come within 2n²·10⁻³⁰ of, `decimal()`
        writes it out, and `optimal` says that it equals the simplex, orthoplex or diameter bound.

    Examples
    --------
    >>> import grassview as gv
    >>> certificate = gv.certify([[1, 0], [3, 4]])
    >>> certificate.lower_bound, certificate.decimal(4)
    (Fraction(16, 25), '0.6400')
    """
    packing = as_packing(generators)
    m, n, N = packing.space
    field = packing.field
    given = np.asarray(generators, dtype=field.dtype).reshape(N, n, m)
    if field is Field.COMPLEX:
        given = np.block([[given.real, given.imag], [-given.imag, given.real]])
    rows = np.empty(given.shape, dtype=object)
    for index, matrix in enumerate(given):
        stop_if_cancelled(cancel)
        rows[index] = _orthogonal_integers(matrix)
    norms = (rows * rows).sum(axis=2)
    unit = 10**_PLACES
    batch = max(1, _BATCH // (given.shape[1] ** 4 * given.shape[2]))
    most = -1
    pair = (0, 1)
    for j in range(1, N):
        for low in range(0, j, batch):
            stop_if_cancelled(cancel)
            part = slice(low, min(j, low + batch))
            products = rows[part] @ rows[j].T
            # Floor division of the negatives rounds each term up.
            terms = -(-unit * products * products // (norms[part, :, None] * norms[j]))
            overlaps = terms.sum(axis=(1, 2))
            if overlaps.max() > most:
                most = overlaps.max()
                pair = (low + int(overlaps.argmax()), j)
    bound = max(Fraction(0), n - Fraction(most, field.degree * unit))
    orthoplex = Fraction(n * (m - n), m)
    simplex = orthoplex * Fraction(N, N - 1)
    ceiling = orthoplex if largest_simplex(m, field) < N else simplex
    return Certificate(bound, pair, bound == min(ceiling, n, m - n))
