"""Compare the shipped atlas with the paper's four tables and the best listed values, from its coordinates."""

import argparse

from grassview import Metric, automorphism_group, certify, least_squared_distance, rattlers
from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.catalog.published import (
    BEST_LISTED_DATE,
    TABLE_FILES,
    best_listed,
    paper_table,
    reference_rows,
)
from grassview.catalog.standing import LISTED_TOLERANCE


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


def compare_listed(certificates: bool) -> None:
    listed = {cell: known for cell in atlas.shipped_index() if (known := best_listed(*cell)) is not None}
    gains = {cell: value(cell) - known for cell, known in listed.items()}
    above = [cell for cell, gain in gains.items() if gain > LISTED_TOLERANCE]
    below = [cell for cell, gain in gains.items() if gain < -LISTED_TOLERANCE]
    worst = min(gains, key=lambda cell: gains[cell] / listed[cell])
    print(
        f"Of {len(listed)} cells listed on {BEST_LISTED_DATE}: "
        f"{len(listed) - len(above) - len(below)} within 1e-6, "
        f"{len(above)} above and {len(below)} below, by at most {-gains[worst] / listed[worst]:.2%} ({worst})"
    )
    if certificates:
        print("m,n,N,listed_dc2,certified_dc2")
        for cell in above:
            print(*cell, f"{listed[cell]:.10f}", certify(atlas.shipped(cell)).decimal(14), sep=",")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--certificates", action="store_true", help="list the cells above the listed value")
    arguments = parser.parse_args()
    compare_tables()
    compare_groups()
    compare_listed(arguments.certificates)
