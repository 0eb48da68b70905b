"""Compare the shipped atlas with the paper's four tables and the best listed values, from its coordinates."""

import argparse
from collections import defaultdict

from grassview import Metric, automorphism_group, least_squared_distance, rattlers
from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.catalog.published import (
    BEST_LISTED_DATE,
    TABLE_FILES,
    best_listed,
    game_of_sloanes,
    grassbox,
    paper_table,
    reference_rows,
)
from grassview.catalog.standing import LISTED_TOLERANCE
from grassview.files.above_listed import above_listed, sheet
from grassview.geometry import Field


def value(cell: tuple[int, int, int], metric: Metric = Metric.CHORDAL) -> float:
    return least_squared_distance(atlas.shipped(Cell(*cell), metric), metric)


def compare_tables() -> None:
    for table, metric in ((1, "chordal"), (2, "chordal"), (2, "geodesic"), (3, "chordal"), (4, "chordal")):
        entries = paper_table(table, Metric(metric))
        values = {cell: value(cell, Metric(metric)) for cell in entries}
        short = {
            cell: 1 - values[cell] / each.value for cell, each in entries.items() if values[cell] < each.low
        }
        beaten = sum(values[cell] > each.high for cell, each in entries.items())
        matched = len(entries) - beaten - len(short)
        print(f"Table {table}, {metric}: {matched} matched, {beaten} beaten, {len(short)} short")
        for cell, shortfall in sorted(short.items()):
            print(f"    {Cell(*cell)}: {shortfall:.3%}")


def compare_groups() -> None:
    print("Group orders that differ from Table 1:")
    printed: dict[int, list[int]] = {}
    for row in reference_rows(TABLE_FILES[1]):
        printed.setdefault(int(row["N"]), []).append(int(row["group_order"]))
    for N, orders in printed.items():
        packing = atlas.shipped(Cell(3, 1, N))
        if (order := automorphism_group(packing).order) not in orders:
            loose, better = rattlers(packing), value((3, 1, N)) > paper_table(1)[3, 1, N].high
            held = automorphism_group(packing, without=loose).order
            why = "a better packing" if better else "the same angle"
            print(
                f"    N = {N}: {order} against {orders[0]} ({why}; {len(loose)} rattlers, held part {held})"
            )


def compare_listed(title: str, cells: list[Cell]) -> None:
    listed = {cell: known for cell in cells if (known := best_listed(*cell)) is not None}
    gains = {cell: value(cell) - known for cell, known in listed.items()}
    above = sum(gain > LISTED_TOLERANCE for gain in gains.values())
    below = sum(gain < -LISTED_TOLERANCE for gain in gains.values())
    worst = min(gains, key=lambda cell: gains[cell] / listed[cell])
    print(
        f"{title}: of {len(listed)} cells listed on {BEST_LISTED_DATE}, {len(listed) - above - below} are "
        f"within 1e-6, {above} above and {below} below, "
        f"by at most {-gains[worst] / listed[worst]:.2%} ({worst})"
    )


def compare_parts() -> None:
    parts: dict[str, list[Cell]] = defaultdict(list)
    for cell in atlas.shipped_index():
        if cell.n >= 4:
            parts["n ≥ 4"].append(cell)
        elif cell.n == 1 and cell.m > 3 and cell.N > 55:
            parts["Lines with m ≥ 4 and N > 55"].append(cell)
        else:
            parts["The rest"].append(cell)
    for title, cells in parts.items():
        compare_listed(title, cells)


def compare_complex() -> None:
    for title, table in (("The Game of Sloanes", game_of_sloanes()), ("Grassbox", grassbox())):
        gains = {
            Cell(*cell): least_squared_distance(atlas.shipped(Cell(*cell), field=Field.COMPLEX))
            - listing.value
            for cell, listing in table.items()
        }
        above = sum(gain > LISTED_TOLERANCE for gain in gains.values())
        below = {cell: gain for cell, gain in gains.items() if gain < -LISTED_TOLERANCE}
        equal = len(table) - above - len(below)
        print(
            f"{title}: of {len(table)} cells, {equal} are within 1e-6, {above} above and {len(below)} below"
        )
        for cell, gain in below.items():
            print(f"    {cell}: {-gain / table[cell].value:.4%}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--certificates", action="store_true", help="print only the sheet of cells above the list"
    )
    parser.add_argument("--field", type=Field, choices=list(Field), default=Field.REAL)
    arguments = parser.parse_args()
    if arguments.certificates:
        print(sheet(above_listed(own=False, field=arguments.field)), end="")
    elif arguments.field is Field.COMPLEX:
        compare_complex()
    else:
        compare_tables()
        compare_groups()
        compare_parts()
