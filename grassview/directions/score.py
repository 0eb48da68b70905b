"""Scoring a gradient table: each shell by itself, all together, and what is wrong with it."""

import math
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.directions import best_known, measures
from grassview.directions.table import BScale, GradientTable, Shell, checked_table

# MRtrix's dirstat warns from the same value.
_IMBALANCE = 0.1
# A pair this much closer than an even spread would put it adds next to nothing.
_NEAR_DUPLICATE = 0.1
_ILL_CONDITIONED = 10.0


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


@dataclass(frozen=True, eq=False)
class Spread:
    """The scores of one shell, or of all together. Angles are in degrees, and rows count from 0."""

    label: str
    b: float | None  # None for all together, and where the file has no b-values
    count: int
    min_angle_deg: float | None  # None for a single direction
    worst_pair: tuple[int, int] | None  # the rows of the table that are `min_angle_deg` apart
    near_duplicates: int  # how many directions have one just like them later in the table
    energy: float
    asymmetry: float
    conditions: dict[int, float]  # by the order of the spherical harmonics
    hole: Floats  # the direction that is farthest from all of these
    hole_deg: float

    @property
    def condition_order(self) -> int | None:
        """The highest order, up to 8, that there are enough directions for."""
        return max(self.conditions, default=None)

    @property
    def condition(self) -> float | None:
        """The condition number at `condition_order`."""
        return self.conditions[max(self.conditions)] if self.conditions else None

    def facts(self) -> dict[str, object]:
        """Plain values for JSON, in which an infinite score is None and rows count from 1."""
        return {
            "count": self.count,
            "min_angle_deg": self.min_angle_deg,
            "energy": _finite(self.energy),
            "asymmetry": self.asymmetry,
            "condition": _finite(self.condition),
            "condition_order": self.condition_order,
            "conditions": {str(order): _finite(number) for order, number in self.conditions.items()},
            "worst_pair": self.worst_pair and [row + 1 for row in self.worst_pair],
            "largest_hole_deg": self.hole_deg,
        }

    def standing(self) -> str:
        """How far it is from the best single shell of its size, in words."""
        if self.min_angle_deg is None:
            return "a single direction"
        parts = []
        if (angle := best_known.best_angle_deg(self.count)) is not None:
            short = angle - self.min_angle_deg
            verdict = f"is {short:.2f}° below" if short > 0.005 else "equals" if short > -0.005 else "exceeds"
            parts.append(f"least angle {verdict} the best known ({angle:.2f}°)")
        least = best_known.least_energy(self.count)
        reference = "the least known" if least else "an estimate of the least"
        excess = self.energy / (least or best_known.estimated_least_energy(self.count)) - 1
        if math.isinf(excess):
            parts.append("energy is infinite")
        elif excess > 1e-6:
            percent = np.format_float_positional(100 * excess, precision=2, fractional=False, trim="-")
            parts.append(f"energy is {percent}% above {reference}")
        else:
            parts.append(f"energy {'equals' if excess > -1e-6 else 'is below'} {reference}")
        return "; ".join(parts)


@dataclass(frozen=True, eq=False)
class TableScore:
    """The scores of a gradient table. `shells` are in rising b."""

    b0: int
    shells: tuple[Spread, ...]
    combined: Spread
    b_scale: BScale
    numbered: str = "rows"  # what the numbers of a `worst_pair` count

    @property
    def cheng_score_deg(self) -> float | None:
        """The mean of the shells' least angles, averaged with the least angle of all together."""
        angles = [shell.min_angle_deg for shell in self.shells if shell.min_angle_deg is not None]
        if not angles or self.combined.min_angle_deg is None:
            return None
        return (sum(angles) / len(angles) + self.combined.min_angle_deg) / 2

    @property
    def warnings(self) -> tuple[str, ...]:
        """What would spoil a scan, one sentence each. Rows count from 1."""
        warnings = [
            f"{shell.label}: {fault}" for shell in self.shells for fault in _faults(shell, self.numbered)
        ]
        within = sum(shell.near_duplicates for shell in self.shells)
        if not within and self.combined.near_duplicates:
            warnings.append(f"between shells: {_duplicates(self.combined, self.numbered)}")
        return tuple(warnings)

    def facts(self) -> dict[str, object]:
        """Plain values for JSON."""
        shells = [
            {"b": shell.b}
            | shell.facts()
            | {
                "best_min_angle_deg": best_known.best_angle_deg(shell.count),
                "best_energy": best_known.least_energy(shell.count),
            }
            for shell in self.shells
        ]
        return {
            "b0": self.b0,
            "b_scale": str(self.b_scale),
            "shells": shells,
            "combined": self.combined.facts() | {"cheng_score_deg": self.cheng_score_deg},
            "warnings": list(self.warnings),
        }


def _duplicates(spread: Spread, numbered: str) -> str:
    assert spread.worst_pair is not None
    first, second = spread.worst_pair
    more = f", and {spread.near_duplicates - 1} more like them" if spread.near_duplicates > 1 else ""
    pair = f"{numbered} {first + 1} and {second + 1}"
    return f"{pair} are near-duplicates, {spread.min_angle_deg:.2f}° apart{more}"


def _faults(shell: Spread, numbered: str) -> list[str]:
    faults = [_duplicates(shell, numbered)] if shell.near_duplicates else []
    # A few lines cannot be balanced by any choice of signs: the icosahedron's six stay above 0.1.
    if shell.asymmetry > max(_IMBALANCE, 2 / shell.count):
        faults.append(f"the signs are imbalanced (asymmetry {shell.asymmetry:.2f}), which arranging mends")
    poor = [order for order, number in shell.conditions.items() if number > _ILL_CONDITIONED]
    if poor:
        number = shell.conditions[poor[0]]
        faults.append(f"a fit of order {poor[0]} is ill-conditioned (condition number {number:.3g})")
    return faults


def _spread(all_directions: Floats, rows: Ints, label: str, b: float | None = None) -> Spread:
    directions = all_directions[rows]
    partners, angles = measures.nearest_after(directions)
    first = int(angles.argmin())
    has_pair = len(rows) > 1
    # N lines that are evenly spread are about 150°/√N from their neighbours.
    even_angle = 150 / math.sqrt(len(rows))
    hole, hole_deg = measures.largest_hole(directions)
    return Spread(
        label=label,
        b=b,
        count=len(rows),
        min_angle_deg=float(angles[first]) if has_pair else None,
        worst_pair=(int(rows[first]), int(rows[partners[first]])) if has_pair else None,
        near_duplicates=int(np.count_nonzero(angles < _NEAR_DUPLICATE * even_angle)),
        energy=measures.energy(directions),
        asymmetry=measures.asymmetry(directions),
        conditions=measures.condition_numbers(directions),
        hole=hole,
        hole_deg=hole_deg,
    )


def score_first(table: GradientTable, lines: Floats, count: int) -> TableScore:
    """The scores of the first `count` of `lines`, which stand in for those of `table.packing`.

    Pairs are numbered by line and not by row, as a picture numbers them. An empty shell is left out.
    """
    members = (np.flatnonzero(table.shell_of[:count] == number) for number in range(len(table.shells)))
    shells = tuple(
        _spread(lines, indices, shell.label, shell.b)
        for shell, indices in zip(table.shells, members, strict=True)
        if indices.size
    )
    combined = _spread(lines, np.arange(count), "all")
    return TableScore(int(table.is_b0.sum()), shells, combined, table.b_scale, numbered="directions")


def score_gradients(table: GradientTable) -> TableScore:
    """Score each shell of a gradient table, and all its directions together.

    Parameters
    ----------
    table : GradientTable

    Returns
    -------
    TableScore
        It has `b0` (a count), `shells` in rising b, `combined`, `cheng_score_deg` and `warnings`. Each
        shell and `combined` have `count`, `min_angle_deg`, `energy`, `asymmetry`, `conditions` by order,
        `worst_pair` and `hole`. Energy, asymmetry and condition numbers are those of MRtrix's dirstat.

    Examples
    --------
    >>> lines = construct("icosahedron").bases[:, 0]
    >>> shell = score_gradients(GradientTable(lines, [1000] * 6)).shells[0]
    >>> round(shell.min_angle_deg, 4), round(shell.condition, 4)
    (63.4349, 1.0)
    """
    table = checked_table(table)

    def of_shell(shell: Shell) -> Spread:
        return _spread(
            table.directions, shell.rows, shell.label, None if table.b_scale is BScale.UNKNOWN else shell.b
        )

    shells = tuple(map(of_shell, table.shells))
    return TableScore(
        int(table.is_b0.sum()), shells, _spread(table.directions, table.weighted, "all"), table.b_scale
    )
