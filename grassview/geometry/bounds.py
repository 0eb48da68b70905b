"""Upper bounds on the least squared distance of N subspaces in G(m, n)."""

import math
from typing import NamedTuple

from grassview.geometry.metric import Metric


class Bound(NamedTuple):
    value: float
    name: str


def simplex_bound(m: int, n: int, N: int) -> float:
    """d_c² ≤ n(m − n)/m · N/(N − 1). Equality needs N ≤ m(m + 1)/2."""
    return n * (m - n) * N / (m * (N - 1))


def orthoplex_bound(m: int, n: int) -> float:
    """d_c² ≤ n(m − n)/m, for N > m(m + 1)/2. Equality needs N ≤ (m − 1)(m + 2)."""
    return n * (m - n) / m


def levenshtein_bound(m: int, N: int) -> float:
    """For N > m(m + 1)/2 lines: 1 − d_c² ≥ (3N − m² − 2m) / ((m + 2)(N − m))."""
    return 1 - (3 * N - m * m - 2 * m) / ((m + 2) * (N - m))


def bukh_cox_bound(m: int, N: int) -> float:
    """For N = m + k lines, k ≥ 1: √(1 − d_c²) ≥ 1 / (N((k − 1)√(k + 2) + 2)/(k(k + 1)) − 1)."""
    k = N - m
    return 1 - (N * ((k - 1) * math.sqrt(k + 2) + 2) / (k * (k + 1)) - 1) ** -2


def chordal_bounds(m: int, n: int, N: int) -> list[Bound]:
    """Every bound on d_c² that applies. Hyperplanes obey the bounds of their normal lines."""
    k = min(n, m - n)
    crowded = m * (m + 1) // 2 < N
    bounds = [Bound(simplex_bound(m, n, N), "simplex"), Bound(float(k), "diameter")]
    if crowded:
        bounds.append(Bound(orthoplex_bound(m, n), "orthoplex"))
    if k == 1 and crowded:
        bounds.append(Bound(levenshtein_bound(m, N), "Levenshtein"))
    if k == 1 and m < N:
        bounds.append(Bound(bukh_cox_bound(m, N), "Bukh–Cox"))
    return bounds


def best_bound(m: int, n: int, N: int, metric: Metric | str = Metric.CHORDAL) -> Bound:
    """The least bound that applies, named after the oldest where several agree.

    In the other metrics it is the farthest that a pair can be when its d_c² is at the chordal bound:
    as many right angles as fit, and one angle for the remainder.
    """
    metric = Metric(metric)
    bounds = chordal_bounds(m, n, N)
    least = min(bound.value for bound in bounds)
    value, name = next(bound for bound in bounds if bound.value <= least + 1e-14)
    if metric is Metric.CHORDAL:
        return Bound(value, name)
    whole, rest = divmod(value if metric is Metric.GEODESIC else min(value, 1.0), 1)
    return Bound(whole * (math.pi / 2) ** 2 + math.asin(math.sqrt(rest)) ** 2, name)
