"""Solve and verify the linear programming bounds that grassview ships, and write their table.

With --check nothing is written, and the exit status says whether every shipped value was found again.
"""

import argparse
import time

from threadpoolctl import threadpool_limits

from grassview.base.atomic import atomic_path
from grassview.catalog import atlas
from grassview.geometry import Field, Space, bounds
from grassview.geometry.delsarte import PRECISION, linear_programming_bound

LARGEST_N = 100


def cells() -> list[tuple[Space, int]]:
    """Real lines and planes and complex lines up to `LARGEST_N`, and the rest of the atlas."""
    # Larger spaces have no linear program up to that N.
    spaces = [Space(m, n) for n in (1, 2) for m in range(2 * n, 14)]
    spaces += [Space(m, 1, Field.COMPLEX) for m in range(2, 10)]
    wanted = [(space, N) for space in spaces for N in range(2, LARGEST_N + 1)]
    wanted += [(Space(m, n, field), N) for field in Field for m, n, N in atlas.shipped_index(field=field)]
    return [
        (space, N)
        for space, N in dict.fromkeys(wanted)
        if bounds.has_linear_program(space.m, space.n, N, space.field)
    ]


def solve(space: Space, N: int) -> float | None:
    formulas = bounds.closed_form_bounds(space.m, space.n, N, space.field)
    return linear_programming_bound(space, N, min(bound.value for bound in formulas))


def write() -> None:
    rows = [f"{space.field},{space.m},{space.n},{N},{solve(space, N) or ''}" for space, N in cells()]
    with atomic_path(bounds.shipped_file()) as draft:
        draft.write_text("\n".join(["field,m,n,N,dc2", *rows, ""]), encoding="utf-8", newline="\n")
    print(f"{len(rows)} cells, {sum(not row.endswith(',') for row in rows)} of them below every formula")


def check() -> bool:
    """Another machine's solver may stop a little higher or lower, so that much difference is allowed."""
    agree = True
    for space, N in cells():
        shipped = bounds.best_bound(space.m, space.n, N, field=space.field).value
        formulas = bounds.closed_form_bounds(space.m, space.n, N, space.field)
        found = solve(space, N) or min(bound.value for bound in formulas)
        if abs(found / shipped - 1) > 5 * PRECISION:
            print(f"{space.describe(N)}: shipped {shipped}, found {found}")
            agree = False
    return agree


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="compare with the shipped table")
    arguments = parser.parse_args()
    with threadpool_limits(1):
        if not arguments.check:
            write()
        elif not check():
            raise SystemExit(1)
    print(f"{time.process_time():.0f} s of processor time")
