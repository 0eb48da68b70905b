"""Values that others have published, for comparison only. `resources/reference/README.md` has the credits."""

import csv
import math
from dataclasses import dataclass
from functools import cache

from grassview.base.paths import resource_path
from grassview.geometry import Field, Metric

BEST_LISTED_DATE = "2026-11-18"
GAME_OF_SLOANES_DATE = "2026-01-19"
GRASSBOX_DATE = "2025-04-24"
TABLE_FILES = {
    1: "table1_lines_r3.csv",
    2: "table2_g42_metrics.csv",
    3: "table3_planes.csv",
    4: "table4_lines.csv",
}
# The paper prints four decimals.
_HALF_DIGIT = 5e-5


@dataclass(frozen=True)
class PaperValue:
    """A printed entry as a squared distance. Any value from `low` to `high` rounds to the same digits."""

    value: float
    low: float
    high: float
    table: int


@dataclass(frozen=True)
class Listing:
    """A d_c² in a table of records. `where` completes "listed …". `optimal` is the table's own claim."""

    value: float
    where: str
    optimal: bool = False


@cache
def reference_rows(name: str) -> tuple[dict[str, str], ...]:
    """The rows of a file in `resources/reference`."""
    with resource_path("reference", name).open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


def _entry(printed: str, table: int) -> PaperValue:
    value = float(printed)
    return PaperValue(value, value - _HALF_DIGIT, value + _HALF_DIGIT, table)


def _angle_entry(printed: str, table: int, metric: Metric) -> PaperValue:
    degrees = _entry(printed, table)
    angles = [math.radians(min(angle, 90)) for angle in (degrees.value, degrees.low, degrees.high)]
    value, low, high = (math.sin(angle) ** 2 if metric is Metric.CHORDAL else angle**2 for angle in angles)
    return PaperValue(value, low - 1e-14, high + 1e-14, table)


@cache
def paper_table(table: int, metric: Metric = Metric.CHORDAL) -> dict[tuple[int, int, int], PaperValue]:
    """The entries of Table 1, 2, 3 or 4 that were optimized for `metric`, by (m, n, N)."""
    rows = reference_rows(TABLE_FILES[table])
    if table in (1, 4):
        return {
            (int(row.get("m", 3)), 1, int(row["N"])): _angle_entry(row["min_angle_deg"], table, metric)
            for row in rows
        }
    column = {
        (2, Metric.CHORDAL): "chordal_best_dc2",
        (2, Metric.GEODESIC): "geodesic_best_dg2",
        (3, Metric.CHORDAL): "dc2",
    }.get((table, metric))
    if column is None:
        return {}
    return {(int(row.get("m", 4)), 2, int(row["N"])): _entry(row[column], table) for row in rows}


def paper_value(
    m: int, n: int, N: int, metric: Metric | str = Metric.CHORDAL, *, field: Field | str = Field.REAL
) -> PaperValue | None:
    """The paper's entry for this cell or its complement, if it has one. Its packings are all real."""
    if Field(field) is not Field.REAL:
        return None
    cell = (m, min(n, m - n), N)
    tables = (paper_table(table, Metric(metric)) for table in (1, 3, 4, 2))
    return next((table[cell] for table in tables if cell in table), None)


@cache
def cohn_table() -> dict[tuple[int, int, int], Listing]:
    """Real packings, rounded down to ten decimals."""
    return _by_cell(f"best_known_{BEST_LISTED_DATE}.csv", f"on {BEST_LISTED_DATE}")


@cache
def grassbox() -> dict[tuple[int, int, int], Listing]:
    """Complex packings, to ten decimals."""
    return _by_cell(f"grassbox_{GRASSBOX_DATE}.csv", f"in Grassbox on {GRASSBOX_DATE}")


def _by_cell(name: str, where: str) -> dict[tuple[int, int, int], Listing]:
    table = {}
    for row in reference_rows(name):
        m, n, N = (int(row[key]) for key in "mnN")
        table[m, min(n, m - n), N] = Listing(float(row["dc2"]), where)
    return table


@cache
def game_of_sloanes() -> dict[tuple[int, int, int], Listing]:
    """Complex lines. The board gives the coherence, √(1 − d_c²), to eight decimals."""
    where = f"in the Game of Sloanes on {GAME_OF_SLOANES_DATE}"
    return {
        (int(row["m"]), 1, int(row["N"])): Listing(
            1 - float(row["coherence"]) ** 2, where, row["proved_optimal"] == "1"
        )
        for row in reference_rows(f"game_of_sloanes_{GAME_OF_SLOANES_DATE}.csv")
    }


@cache
def listings(field: Field = Field.REAL) -> dict[tuple[int, int, int], Listing]:
    """The best entry of the field's tables for each (m, n, N) with n ≤ m/2."""
    if field == Field.REAL:
        return cohn_table()
    best = dict(grassbox())
    for cell, listing in game_of_sloanes().items():
        if listing.optimal or cell not in best or listing.value >= best[cell].value:
            best[cell] = listing
    return best


def listed_values(field: Field = Field.REAL) -> dict[tuple[int, int, int], float]:
    """Every `best_listed` value, by (m, n, N) with n ≤ m/2."""
    return {cell: listing.value for cell, listing in listings(field).items()}


def best_listing(m: int, n: int, N: int, field: Field | str = Field.REAL) -> Listing | None:
    return listings(Field(field)).get((m, min(n, m - n), N))


def best_listed(m: int, n: int, N: int, field: Field | str = Field.REAL) -> float | None:
    """The d_c² in Henry Cohn's table or, if complex, the better of the Game of Sloanes' and Grassbox's."""
    listing = best_listing(m, n, N, field)
    return None if listing is None else listing.value
