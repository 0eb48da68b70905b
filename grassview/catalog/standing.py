"""How a value compares with the bounds and with what others have published."""

import math
from dataclasses import dataclass
from enum import StrEnum

from grassview.catalog.published import BEST_LISTED_DATE, PaperValue, best_listed, paper_value
from grassview.geometry import Bound, Metric, best_bound

BOUND_TOLERANCE = 1e-9
LISTED_TOLERANCE = 1e-6

# A construction that attains the bound exactly, by (m, n, N). Its subsets serve wherever the bound is equal.
_WITNESSES: dict[tuple[int, int, int], str] = {
    (2, 1, 4): "shor-sloane 2",
    (3, 1, 6): "icosahedron",
    (3, 1, 7): "rhombic-dodecahedron",
    (4, 1, 12): "roots D4",
    (5, 1, 16): "lines-5-16",
    (6, 1, 16): "touching E7 2",
    (6, 1, 22): "lines-6-22",
    (6, 1, 36): "roots E6",
    (7, 1, 28): "lines-7-28",
    (7, 1, 63): "lines-7-63",
    (8, 1, 120): "roots E8",
    (9, 1, 48): "lines-9-48",
    (10, 1, 16): "lines-10-16",
    (16, 1, 144): "unbiased-bases 16",
    (4, 2, 6): "icosahedral-6",
    (4, 2, 10): "prism-10",
    (4, 2, 18): "octahedral-18",
    (6, 2, 9): "eisenstein-9",
    (7, 3, 28): "simplex-7-3",
    (8, 2, 28): "simplex-8-2",
    (8, 4, 70): "orthoplex-70",
    (16, 8, 270): "shor-sloane 16",
    **{(4, 2, N): f"binocular {N}" for N in (3, 4, 5)},
    **{(m, 1, m + 1): f"diplo-simplex {m}" for m in range(2, 33)},
    **{(m, 1, 2 * m): f"conference {2 * m}" for m in (5, 7, 9, 13, 15)},
    **{(m, 2, m): f"skew-conference {m}" for m in (8, 12, 16)},
}


class Rank(StrEnum):
    MEETS_BOUND = "meets a bound"
    EXCEEDS_LISTED = "exceeds the listed value"
    EQUALS_LISTED = "equals the best listed"
    BEATS_PAPER = "beats the paper"
    MATCHES_PAPER = "matches the paper"
    SHORT = "short"
    UNLISTED = "unlisted"


@dataclass(frozen=True)
class Standing:
    """`text` is a phrase for the user. `listed` and `paper` are in the metric that was asked for.

    `proved` says that the value meets a bound which an exact construction is known to attain.
    """

    rank: Rank
    text: str
    proved: bool
    bound: Bound
    listed: float | None
    paper: PaperValue | None


def attaining_construction(m: int, n: int, N: int) -> str | None:
    """The words for a construction that attains the bound on d_c² exactly, or N of whose subspaces do."""
    k, bound = min(n, m - n), best_bound(m, n, N).value
    for cell, words in _WITNESSES.items():
        if cell[:2] == (m, k) and cell[2] >= N and best_bound(*cell).value > bound - 1e-14:
            return words
    return None


def _listed(m: int, n: int, N: int, metric: Metric) -> float | None:
    listed = best_listed(m, n, N)
    if listed is None or metric is Metric.CHORDAL:
        return listed
    # Lines have one angle, so their best packings are the same in every metric.
    return math.asin(math.sqrt(listed)) ** 2 if min(n, m - n) == 1 else None


def standing(m: int, n: int, N: int, value: float, metric: Metric | str = Metric.CHORDAL) -> Standing:
    """The highest `Rank` that the least squared distance `value` earns."""
    metric = Metric(metric)
    k = min(n, m - n)
    bound, listed, paper = best_bound(m, n, N, metric), _listed(m, n, N, metric), paper_value(m, n, N, metric)
    gap = bound.value - value
    meets = gap <= BOUND_TOLERANCE
    attained = k * N <= m or ((metric is Metric.CHORDAL or k == 1) and attaining_construction(m, n, N))
    within = f"within {max(abs(gap), 1e-15):.1e} of the {bound.name} bound"
    behind = "" if listed is None else f", {listed - value:.1e} short of the best listed"
    if meets:
        rank, text = Rank.MEETS_BOUND, f"proved optimal: {within}, which is attained" if attained else within
    elif listed is not None and value > listed + LISTED_TOLERANCE:
        rank, text = (
            Rank.EXCEEDS_LISTED,
            f"exceeds the value listed on {BEST_LISTED_DATE} by {value - listed:.1e}",
        )
    elif listed is not None and value >= listed - LISTED_TOLERANCE:
        rank, text = Rank.EQUALS_LISTED, f"equals the best listed on {BEST_LISTED_DATE}"
    elif paper is not None and value >= paper.low:
        rank = Rank.BEATS_PAPER if value > paper.high else Rank.MATCHES_PAPER
        text = f"{rank}'s Table {paper.table}{behind}"
    elif listed is not None:
        rank, text = Rank.SHORT, behind.removeprefix(", ")
    elif paper is not None:
        rank, text = Rank.SHORT, f"{paper.value - value:.1e} short of the paper's Table {paper.table}"
    else:
        rank, text = Rank.UNLISTED, "no published value is listed"
    return Standing(rank, text, meets and bool(attained), bound, listed, paper)
