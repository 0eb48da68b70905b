"""Upper bounds on the least squared distance of N subspaces in G(m, n). Nothing here takes time.

The linear programming bounds are read from a shipped table, or from what `delsarte.compute_bound` has found.
"""

import csv
import math
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grassview.base.checks import whole_number
from grassview.base.errors import InputError
from grassview.base.limits import MAX_DIMENSION
from grassview.base.paths import resource_path
from grassview.geometry.metric import Metric
from grassview.geometry.space import Field, Space

# Bounds need no coordinates, so they are given far beyond the limits on a packing.
_LARGEST = 10**15
# By space and N. None says that the linear program was solved, and beat no other bound.
_computed: dict[tuple[int, int, Field, int], float | None] = {}


class Bound(NamedTuple):
    """No packing has a least squared distance above `value`. `name` says which bound that is."""

    value: float
    name: str


def checked_cell(m: int, n: int, N: int) -> tuple[int, int, int]:
    """The three as Python integers, or an `InputError` if there are no such packings."""
    m = whole_number(m, "m", 2, _LARGEST)
    n = whole_number(n, "n")
    N = whole_number(N, "N", most=_LARGEST)
    if not 1 <= n < m:
        raise InputError(f"n must be between 1 and m − 1 = {m - 1}, not {n}")
    if N < 2:
        raise InputError(f"N must be at least 2, not {N}: a packing needs a pair of subspaces")
    return m, n, N


def simplex_bound(m: int, n: int, N: int) -> float:
    """The simplex bound of Conway, Hardin and Sloane: d_c² ≤ n(m − n)/m · N/(N − 1).

    Parameters
    ----------
    m, n, N : int
        N subspaces of dimension n in R^m or C^m, with 1 ≤ n < m and N ≥ 2.

    Returns
    -------
    float
        An upper bound on the least squared chordal distance. Equality needs N ≤ m(m + 1)/2, or in C^m
        N ≤ m². For lines this is Welch's bound.

    Examples
    --------
    >>> simplex_bound(3, 1, 6)
    0.8
    """
    m, n, N = checked_cell(m, n, N)
    return n * (m - n) * N / (m * (N - 1))


def orthoplex_bound(m: int, n: int) -> float:
    """The orthoplex bound of Conway, Hardin and Sloane: d_c² ≤ n(m − n)/m, once N > m(m + 1)/2.

    Parameters
    ----------
    m, n : int
        Subspaces of dimension n in R^m, with 1 ≤ n < m.

    Returns
    -------
    float
        An upper bound on the least squared chordal distance of more than m(m + 1)/2 subspaces. Fewer can
        exceed it. Equality needs N ≤ (m − 1)(m + 2). In C^m those two counts are m² and 2(m² − 1).

    Examples
    --------
    >>> orthoplex_bound(4, 2)
    1.0
    """
    m, n, _ = checked_cell(m, n, 2)
    return n * (m - n) / m


def largest_simplex(m: int, field: Field = Field.REAL) -> int:
    """The most subspaces that can meet the simplex bound: m(m + 1)/2 real ones, or m² complex ones."""
    return m + field.degree * m * (m - 1) // 2


def levenshtein_bound(m: int, N: int, field: Field = Field.REAL) -> float:
    """For more lines than `largest_simplex`. Real: 1 − d_c² ≥ (3N − m² − 2m) / ((m + 2)(N − m))."""
    d = field.degree
    return 1 - ((d + 2) * N - m * (d * m + 2)) / ((d * m + 2) * (N - m))


def bukh_cox_bound(m: int, N: int, field: Field = Field.REAL) -> float:
    """For N = m + k lines, k ≥ 1. Real: √(1 − d_c²) ≥ 1 / (N((k − 1)√(k + 2) + 2)/(k(k + 1)) − 1)."""
    k = N - m
    moment = ((k - 1) * math.sqrt(k + 2 / field.degree) + 2 / field.degree) / (k * (k + 2 / field.degree - 1))
    return 1 - (N * moment - 1) ** -2


def cap_bound(m: int, N: int) -> float:
    """For N > 2^(m−1) complex lines, from the volumes of their caps: √(1 − d_c²) ≥ 1 − 2N^(−1/(m−1))."""
    share = N ** (-1 / (m - 1))
    return 4 * share * (1 - share)


def _fejes_toth_half_angle(points: int) -> float:
    """sin²(φ/2) for the greatest angle φ that can separate three or more points on a sphere.

    That is 1 − 1/(4 sin²ω) with ω = π/6 + excess, written so that nothing cancels for many points.
    """
    excess = math.pi / (3 * (points - 2))
    return math.sin(excess) * math.sin(math.pi / 3 + excess) / math.sin(math.pi / 6 + excess) ** 2


def _line_bounds(m: int, N: int, field: Field) -> list[Bound]:
    real = field is Field.REAL
    found = []
    if largest_simplex(m, field) < N:
        found.append(Bound(levenshtein_bound(m, N, field), "Levenshtein"))
    if m < N:
        found.append(Bound(bukh_cox_bound(m, N, field), "Bukh–Cox"))
    if not real and math.log2(N) > m - 1:
        found.append(Bound(cap_bound(m, N), "Xia–Zhou–Giannakis"))
    if real and m == 2:
        found.append(Bound(math.sin(math.pi / N) ** 2, "equal spacing"))
    if real and m == 3 and N > 3:
        # The lines meet the sphere in 2N points, and sin²φ = 4 sin²(φ/2) cos²(φ/2).
        half = _fejes_toth_half_angle(2 * N)
        found.append(Bound(4 * half * (1 - half), "Fejes Tóth"))
    if not real and m == 2 and N > 2:
        # Complex lines in C² are points on a sphere, at twice the angle.
        found.append(Bound(_fejes_toth_half_angle(N), "Fejes Tóth"))
    if real and m == 4 and N >= 60:
        # No 120 points on the 3-sphere are further apart than the 600-cell's, at 36°.
        found.append(Bound((5 - math.sqrt(5)) / 8, "Böröczky"))
    return found


def closed_form_bounds(m: int, n: int, N: int, field: Field = Field.REAL) -> list[Bound]:
    """Every formula for d_c² that applies, oldest first. Hyperplanes obey those of their normal lines."""
    k = min(n, m - n)
    found = [Bound(simplex_bound(m, n, N), "simplex"), Bound(float(k), "diameter")]
    if largest_simplex(m, field) < N:
        found.append(Bound(orthoplex_bound(m, n), "orthoplex"))
    return found + _line_bounds(m, N, field) if k == 1 else found


def shipped_file() -> Path:
    return resource_path("bounds", "linear_programming.csv")


@cache
def shipped_bounds() -> dict[tuple[int, int, Field], dict[int, float | None]]:
    """By (m, n, field) and then N, with None as in `_computed`. `scripts/build_bounds.py` writes them."""
    table: dict[tuple[int, int, Field], dict[int, float | None]] = defaultdict(dict)
    with shipped_file().open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            space = int(row["m"]), int(row["n"]), Field(row["field"])
            table[space][int(row["N"])] = float(row["dc2"]) if row["dc2"] else None
    return dict(table)


def _linear_programming_bounds(m: int, k: int, N: int, field: Field, computed: bool) -> list[Bound]:
    shipped = shipped_bounds().get((m, k, field), {})
    # Beyond the table, the bound for fewer subspaces still holds.
    values = [shipped[N]] if N in shipped else [value for count, value in shipped.items() if count < N]
    if computed:
        values.append(_computed.get((m, k, field, N)))
    return [Bound(value, "Delsarte" if k == 1 else "Bachoc") for value in values if value is not None]


def has_linear_program(m: int, n: int, N: int, field: Field = Field.REAL) -> bool:
    """Lines and planes have one. It is not tried where a simplex may fit, nor for real lines in a plane."""
    return min(n, m - n) <= 2 and largest_simplex(m, field) < N and (m, field) != (2, Field.REAL)


def can_tighten(m: int, n: int, N: int, field: Field | str = Field.REAL) -> bool:
    """Whether `delsarte.compute_bound` has work to do for this cell."""
    m, n, N = checked_cell(m, n, N)
    field = Field(field)
    space = m, min(n, m - n), field
    known = N in shipped_bounds().get(space, {}) or (*space, N) in _computed
    return has_linear_program(m, n, N, field) and not known and m <= MAX_DIMENSION


def remember(space: Space, N: int, value: float | None) -> None:
    """Keep the outcome of a linear program for `best_bound`. The space has n ≤ m/2."""
    _computed[space.m, space.n, space.field, N] = value


def best_bound(
    m: int,
    n: int,
    N: int,
    metric: Metric | str = Metric.CHORDAL,
    *,
    field: Field | str = Field.REAL,
    computed: bool = True,
) -> Bound:
    """The least known upper bound on the value of a packing. It is looked up, and never waited for.

    Parameters
    ----------
    m, n, N : int
        N subspaces of dimension n in m dimensions, with 1 ≤ n < m and N ≥ 2.
    metric : {"chordal", "geodesic", "max-angle"}
        In the last two, the bound is the farthest that a pair can be when its d_c² is at the chordal
        bound: as many right angles as fit, and one angle for the remainder.
    field : {"real", "complex"}
    computed : bool
        Whether to use the linear programming bounds that `compute_bound` has found in this process, as well
        as the shipped ones. Without them the answer never changes, which a seeded search relies on.

    Returns
    -------
    Bound
        `value` bounds the least squared distance. `name` is that of the oldest bound where several agree.

    Examples
    --------
    >>> best_bound(4, 2, 18)
    Bound(value=1.0, name='orthoplex')
    >>> bound = best_bound(3, 1, 40)
    >>> round(bound.value, 4), bound.name
    (0.1693, 'Delsarte')
    """
    m, n, N = checked_cell(m, n, N)
    metric = Metric(metric)
    field = Field(field)
    found = closed_form_bounds(m, n, N, field)
    if has_linear_program(m, n, N, field):
        found += _linear_programming_bounds(m, min(n, m - n), N, field, computed)
    least = min(bound.value for bound in found)
    value, name = next(bound for bound in found if bound.value <= least * (1 + 1e-14))
    if metric is Metric.CHORDAL:
        return Bound(value, name)
    whole, rest = divmod(value if metric is Metric.GEODESIC else min(value, 1.0), 1)
    return Bound(whole * (math.pi / 2) ** 2 + math.asin(math.sqrt(rest)) ** 2, name)
