"""How a value compares with the bounds and with what others have published."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

from grassview.base.checks import real_number
from grassview.base.errors import InputError
from grassview.catalog.atlas import shipped_index
from grassview.catalog.library import Cell
from grassview.catalog.published import Listing, PaperValue, best_listing, paper_value
from grassview.geometry import Bound, Field, Metric, best_bound
from grassview.geometry.bounds import checked_cell

BOUND_TOLERANCE = 1e-9
LISTED_TOLERANCE = 1e-6
# A coherence that is printed to eight decimals fixes d_c² to within this.
_PRINTED_TOLERANCE = 1e-8

# A construction that attains the bound exactly, by (m, n, N). Its subsets serve wherever the bound is equal.
_REAL_WITNESSES: dict[tuple[int, int, int], str] = {
    (3, 1, 6): "icosahedron",
    (3, 1, 7): "rhombic-dodecahedron",
    (4, 1, 12): "roots D4",
    (4, 1, 60): "roots H4",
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
_COMPLEX_WITNESSES: dict[tuple[int, int, int], str] = {
    (4, 1, 40): "witting",
    (9, 1, 37): "power-residues 37 4",
    **{(m, 1, m * m): f"sic {m}" for m in (2, 3, 8)},
    **{(m, 1, m * m + m): f"unbiased-bases {m}" for m in (2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 32)},
    **{(m, 1, 2 * m): f"conference {2 * m}" for m in (4, 6, 8, 10, 12, 14, 16, 32)},
    **{(q + 1, 1, q * q + q + 1): f"singer {q}" for q in (2, 3, 4, 5, 7, 8, 9)},
    **{
        ((q**d - 1) // (q - 1), 1, (q ** (d + 1) - 1) // (q - 1)): f"singer {q} {d}"
        for q, d in ((2, 3), (2, 4), (3, 3))
    },
    **{(q // 2, 1, q): f"power-residues {q}" for q in (11, 19, 23, 27)},
    **{(q * q + q, 1, q * q * (q + 2)): f"mcfarland {q}" for q in (2, 3)},
}
_WITNESSES = {Field.REAL: _REAL_WITNESSES, Field.COMPLEX: _COMPLEX_WITNESSES}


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
    """How good a value is. Every number is a squared distance in the metric that was asked for.

    Attributes
    ----------
    rank : Rank
    text : str
        A phrase that compares the value with the bound, or else with the published values.
    proved : bool
        The value meets a bound that an exact packing is known to attain, or equals a value that the Game
        of Sloanes lists as proved optimal.
    bound : Bound
    listed : float or None
        The value in Henry Cohn's table or, if complex, the better of the Game of Sloanes' and Grassbox's.
    paper : PaperValue or None
    shortfall : float
        1 − value/bound. The value lies below the best possible one by at most this fraction of that.
    verdict : str
        The same as a plain sentence.
    """

    rank: Rank
    text: str
    proved: bool
    bound: Bound
    listed: float | None
    paper: PaperValue | None
    shortfall: float
    verdict: str


def _reaches(value: float, bound: float) -> bool:
    """Whether it is as large but for rounding. The test is relative, since a bound can be tiny."""
    return value >= bound * (1 - 1e-14)


def attaining_construction(m: int, n: int, N: int, field: Field = Field.REAL) -> str | None:
    """The words for a construction that attains the bound on d_c² exactly, or N of whose subspaces do."""
    space = m, min(n, m - n)
    bound = best_bound(m, n, N, field=field).value
    for cell, words in _WITNESSES[field].items():
        if cell[:2] == space and cell[2] >= N and _reaches(best_bound(*cell, field=field).value, bound):
            return words
    return None


def _simplex_by_complements(m: int, n: int, N: int, field: Field) -> str | None:
    """In words, a smaller packing in closed form from which complements lead to a simplex in this cell.

    A packing at the simplex bound in G(m, n) gives one in G(m, m − n), and by Naimark's complement one in
    G(Nn − m, n). N copies of the whole space count as such a packing.
    """
    k = min(n, m - n)
    while k and k <= k * N - m < m:
        m = k * N - m
        k = min(k, m - k)
    if k == 0:
        return "copies of one space"
    if k * N == m:
        return "perpendicular subspaces"
    words = _WITNESSES[field].get((m, k, N))
    return (
        f"the construction '{words}'"
        if words and best_bound(m, k, N, field=field).name == "simplex"
        else None
    )


def _real_will_do(m: int, n: int, N: int, field: Field) -> bool:
    """Whether the complex bound is the real one, so that a real packing which attains one attains both."""
    return field is Field.COMPLEX and _reaches(
        best_bound(m, n, N).value, best_bound(m, n, N, field=field).value
    )


def exact_packing(m: int, n: int, N: int, field: Field = Field.REAL) -> str | None:
    """In words, a packing that is known in closed form and attains the bound on d_c², if there is one."""
    if min(n, m - n) * N <= m:
        return "perpendicular subspaces" if 2 * n <= m else "the complements of perpendicular subspaces"
    if _real_will_do(m, n, N, field) and (real := exact_packing(m, n, N)):
        return f"{real} in R^{m}"
    if m == 2 and field is Field.REAL:
        return "equally spaced lines"
    if words := attaining_construction(m, n, N, field):
        return f"the construction '{words}'"
    source = _simplex_by_complements(m, n, N, field)
    return source and f"Naimark and orthogonal complements of {source}"


def _is_attained(m: int, n: int, N: int, metric: Metric, field: Field) -> bool:
    """Whether some packing is known to attain the bound in this metric exactly."""
    k = min(n, m - n)
    # With one angle to a pair, or only right angles, a packing is as good in one metric as in another.
    if metric is not Metric.CHORDAL and k > 1 and k * N > m:
        return False
    # A real simplex is a complex one too.
    entry = shipped_index(Metric.CHORDAL, Field.REAL).get(Cell(m, k, N))
    return (entry is not None and entry.simplex_proved) or exact_packing(m, n, N, field) is not None


def _listed(m: int, n: int, N: int, metric: Metric, field: Field) -> Listing | None:
    listed = best_listing(m, n, N, field)
    if listed is None or metric is Metric.CHORDAL:
        return listed
    # Lines have one angle, so their best packings are the same in every metric.
    return replace(listed, value=math.asin(math.sqrt(listed.value)) ** 2) if min(n, m - n) == 1 else None


def _against_published(value: float, listed: Listing | None, paper: PaperValue | None) -> tuple[Rank, str]:
    if listed is not None and value > listed.value + LISTED_TOLERANCE:
        return Rank.EXCEEDS_LISTED, f"exceeds the value listed {listed.where} by {value - listed.value:.1e}"
    if listed is not None and value >= listed.value - LISTED_TOLERANCE:
        return Rank.EQUALS_LISTED, f"equals the best listed {listed.where}"
    behind = "" if listed is None else f"{listed.value - value:.1e} short of the best listed"
    if paper is not None and value >= paper.low:
        rank = Rank.BEATS_PAPER if value > paper.high else Rank.MATCHES_PAPER
        return rank, f"{rank}'s Table {paper.table}" + (behind and f", {behind}")
    if behind:
        return Rank.SHORT, behind
    if paper is not None:
        return Rank.SHORT, f"{paper.value - value:.1e} short of the paper's Table {paper.table}"
    return Rank.UNLISTED, "no published value is listed"


def _percentage(fraction: float) -> str:
    """Two digits, and no less than 0.0001%. It is rounded up, so that "at most" stays true."""
    percent = max(100 * fraction, 1e-4)
    places = min(4, max(0, 1 - math.floor(math.log10(percent))))
    return f"{math.ceil(percent * 10**places) / 10**places:g}%"


def standing(
    m: int,
    n: int,
    N: int,
    value: float,
    metric: Metric | str = Metric.CHORDAL,
    *,
    field: Field | str = Field.REAL,
) -> Standing:
    """Compare the value of a packing with the best bound and the published tables.

    Real packings are held against Henry Cohn's table and the paper's, and complex ones against the Game of
    Sloanes and Grassbox.

    Parameters
    ----------
    m, n, N : int
        N subspaces of dimension n in R^m or C^m.
    value : float
        Their least squared distance. One that is negative or above the bound is an `InputError`.
    metric : {"chordal", "geodesic", "max-angle"}
        The metric of `value`.
    field : {"real", "complex"}

    Returns
    -------
    Standing
        `rank` is the highest that the value earns, and `text` says so in a phrase. `proved` is true of an
        optimal value, and `verdict` is a sentence on how far from optimal it can be.

    Examples
    --------
    >>> standing(3, 1, 6, 0.8).proved
    True
    >>> standing(3, 1, 40, 0.1568).verdict
    'Its d_c² is at most 7.4% below the best possible.'
    """
    m, n, N = checked_cell(m, n, N)
    metric = Metric(metric)
    value = real_number(value, "the value")
    field = Field(field)
    bound = best_bound(m, n, N, metric, field=field)
    gap = bound.value - value
    if value < -BOUND_TOLERANCE:
        raise InputError(f"the value is a squared distance, and cannot be {value:.12g}")
    if gap < -BOUND_TOLERANCE:
        members = "subspaces" if field is Field.REAL else "complex subspaces"
        raise InputError(
            f"no {N} {members} in G({m},{n}) have {metric.symbol} = {value:.12g}: "
            f"the {bound.name} bound is {bound.value:.12g}"
        )
    listed = _listed(m, n, N, metric, field)
    paper = paper_value(m, n, N, metric, field=field)
    shortfall = min(max(gap / bound.value, 0.0), 1.0)
    # Among thousands of lines in a plane the bound itself is tiny, so the gap must be small beside it too.
    meets = gap <= BOUND_TOLERANCE and shortfall <= 1e-6
    # The tolerance is on d_c², where the value was printed.
    chordal = math.sin(metric.angle(value)) ** 2
    record = best_listing(m, n, N, field)
    cited = record is not None and record.optimal and abs(chordal - record.value) <= _PRINTED_TOLERANCE
    proved = cited or (meets and _is_attained(m, n, N, metric, field))
    if meets:
        rank = Rank.MEETS_BOUND
        text = f"within {max(abs(gap), 1e-15):.1e} of the {bound.name} bound"
    else:
        rank, text = _against_published(value, listed, paper)
    verdict = f"Its {metric.symbol} is at most {_percentage(shortfall)} below the best possible."
    if proved:
        reason = "which is attained" if meets else "which cites a proof"
        text = f"proved optimal: {text}, {reason}"
        verdict = f"It is optimal: no packing has a larger {metric.symbol}."
    return Standing(rank, text, proved, bound, listed.value if listed else None, paper, shortfall, verdict)
