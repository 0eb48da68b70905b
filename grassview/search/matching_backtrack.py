"""The question of `matching_program` answered by backtracking, for platforms without OR-Tools.

The partners that are still open to a left point are the bits of an integer: bit c stands for right
point c if c < N, and for the negative of point c − N after that.
"""

from collections.abc import Callable

import numpy as np

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.errors import Cancelled


def repeated_points(cosines: Floats) -> list[tuple[int, int]]:
    """The pairs i < k of consecutive copies of a repeated diameter."""
    alike = np.abs(np.abs(cosines)[:, None] - np.abs(cosines)).max(axis=2) < 1e-13
    earlier = np.tril(alike, -1)
    return [(int(np.flatnonzero(row)[-1]), k) for k, row in enumerate(earlier) if row.any()]


def _as_bits(rows: Bools) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(rows, axis=1, bitorder="little")]


def _compatible(left: Floats, right: Floats, level: float) -> list[list[list[int]]]:
    """Entry [i][c][k] holds the partners that point k may have once point i has the partner c."""
    N = len(left)
    point = np.arange(2 * N) % N
    twins = repeated_points(left)
    table = []
    for i in range(N):
        allowed = (left[i, :, None, None] * right <= level) & (point[:, None] != point)
        # Exchanging the partners of two copies of a point changes nothing, so only one order is tried.
        for first, second in twins:
            if i == first:
                allowed[second] &= point[:, None] < point
            elif i == second:
                allowed[first] &= point[:, None] > point
        table.append([_as_bits(allowed[:, c]) for c in range(2 * N)])
    return table


def solve_level(left: Floats, right: Floats, level: float, stopped: Callable[[], bool]) -> Ints | None:
    """The signed partner of each left point, or None if it is proved that there is no such matching.

    `left` (N, N) and `right` (2N, 2N) are inner products. Raises `Cancelled` soon after `stopped()`.
    """
    N = len(left)
    compatible = _compatible(left, right, level)
    partners = np.zeros(N, dtype=np.int64)

    def complete(open_to: dict[int, int]) -> bool:
        if stopped():
            raise Cancelled
        if not open_to:
            return True
        # The point with the fewest partners left meets a dead end soonest.
        i = min(open_to, key=lambda k: open_to[k].bit_count())
        untried = open_to.pop(i)
        while untried:
            c = untried.bit_length() - 1
            untried ^= 1 << c
            partners[i] = c
            allowed = compatible[i][c]
            narrowed = {k: bits & allowed[k] for k, bits in open_to.items()}
            if all(narrowed.values()) and complete(narrowed):
                return True
        return False

    open_to = dict.fromkeys(range(N), 2 ** (2 * N) - 1)
    # Negating the whole right code changes no distance, so point 0 needs only the positive partners.
    open_to[0] = 2**N - 1
    return partners if complete(open_to) else None
