"""The matching problem of section 4: pair the points of two antipodal codes to make planes in R⁴."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats, Ints
from grassview.base.errors import Cancelled, InputError, is_cancelled
from grassview.geometry import Packing, best_bound, binocular_code, from_binocular_code

MAX_MATCHED = 200
# Past this the program has millions of terms, and only the local search is used.
MAX_PROGRAM = 60
# Smaller gains in d_c² are rounding.
_GAIN = 1e-9


@dataclass(frozen=True, eq=False)
class Matching:
    """Plane i of `packing` is ±(left[i], signs[i]·right[partners[i]]), and `value` is its d_c².

    `stopped` is None in a report of progress. "optimal" says that no matching is 10⁻⁹ better.
    """

    packing: Packing
    value: float
    partners: Ints
    signs: Ints
    stopped: Literal["optimal", "time", "cancelled"] | None

    @property
    def proved(self) -> bool:
        return self.stopped == "optimal"


def _code(points: Packing | ArrayLike, side: str) -> Floats:
    packing = Packing(points)
    if packing.m != 3:
        raise InputError(f"the {side} code must be lines in R³, not subspaces of G({packing.m},{packing.n})")
    return (packing if packing.n == 1 else packing.complement()).bases[:, 0]


class _Search:
    def __init__(self, left: Floats, right: Floats, progress: Callable[[Matching], None] | None) -> None:
        self.left, self.signed, self.progress = left, np.vstack([right, -right]), progress
        self.cosines = left @ left.T, self.signed @ self.signed.T
        self.rng = np.random.default_rng(0)
        self.accept(np.arange(len(left)))

    def accept(self, choice: Ints) -> None:
        products = self.cosines[0] * self.cosines[1][np.ix_(choice, choice)]
        self.choice, self.value = choice.copy(), float(1 - products[np.triu_indices(len(choice), 1)].max())
        if self.progress:
            self.progress(self.result(None))

    @property
    def level(self) -> float:
        """What every product must be under in a better matching."""
        return 1 - self.value - _GAIN

    def result(self, stopped: Literal["optimal", "time", "cancelled"] | None) -> Matching:
        negated, partners = np.divmod(self.choice, len(self.left))
        packing = Packing(from_binocular_code(self.left, self.signed[self.choice]))
        return Matching(packing, self.value, partners, 1 - 2 * negated, stopped)

    def wander(self, patience: int, stopped: Callable[[], bool]) -> None:
        """Search locally until `patience` short walks in a row have failed."""
        from grassview.search.matching_walk import walk

        N, current, failures = len(self.left), self.choice.copy(), 0
        while failures < patience and not stopped():
            draws, work = self.rng.random(min(10 * N, 500)), np.zeros((2, N, 2 * N), dtype=np.int64)
            if walk(*self.cosines, self.level, current, draws, work):
                self.accept(current)
                failures = 0
            elif (failures := failures + 1) % 16 == 0:
                current = self.rng.permutation(N) + N * self.rng.integers(2, size=N)


def best_matching(
    left: Packing | ArrayLike,
    right: Packing | ArrayLike | None = None,
    *,
    seconds: float | None = None,
    progress: Callable[[Matching], None] | None = None,
    cancel: threading.Event | None = None,
) -> Matching:
    """The matching with the greatest least chordal distance, or the best found when it is stopped.

    A code is N lines in R³, or (N, 3) points with one for each antipodal pair; they may repeat. `right`
    is `left` by default. The search starts from the matching in the given order, tells `progress` of
    that and of each gain, and without `seconds` or `cancel` runs until it has a proof.
    """
    codes = _code(left, "left"), _code(left if right is None else right, "right")
    N = len(codes[0])
    if len(codes[1]) != N:
        raise InputError(f"the left code has {N} lines and the right has {len(codes[1])}: they must be equal")
    if N > MAX_MATCHED:
        raise InputError(f"matching takes at most {MAX_MATCHED} lines, not {N}")
    if N > MAX_PROGRAM and seconds is None and cancel is None:
        raise InputError(f"no proof is sought above {MAX_PROGRAM} lines, so a time limit is needed")
    search = _Search(*codes, progress)
    bound = best_bound(4, 2, N).value
    # Load the kernel before the clock starts.
    search.wander(1, lambda: is_cancelled(cancel))
    deadline = time.monotonic() + (math.inf if seconds is None else seconds)

    def stopped(until: float = math.inf) -> bool:
        over = time.monotonic() >= min(deadline, until) or is_cancelled(cancel)
        return over or search.value >= bound - _GAIN

    # The two methods take turns of growing length. The larger the code, the less hope of a proof.
    patience, turn = (N * N // 4, 20.0) if N <= 20 else (2 * N * N, 3.0)
    while not stopped():
        search.wander(patience, stopped)
        if N <= MAX_PROGRAM and not stopped():
            from grassview.search.matching_program import solve_level

            with suppress(Cancelled):
                until = time.monotonic() + turn if N > 12 else math.inf
                better = solve_level(*search.cosines, search.level, partial(stopped, until))
                if better is None:
                    return search.result("optimal")
                search.accept(better)
                continue
        patience, turn = 2 * patience, 2 * turn
    if search.value >= bound - _GAIN:
        return search.result("optimal")
    return search.result("cancelled" if is_cancelled(cancel) else "time")


def _with_right_points(packing: Packing, planes: list[int], sources: list[int], sign: int) -> Packing:
    left, right = binocular_code(packing.bases)
    for index in planes:
        if not 0 <= index < packing.N:
            raise InputError(f"there is no plane {index + 1} among {packing.N}")
    bases = packing.bases.copy()
    bases[planes] = from_binocular_code(left[planes], sign * right[sources])
    return Packing(bases)


def swap_partners(packing: Packing, i: int, j: int) -> Packing:
    """Planes i and j exchange their right points. The left code stays as it is, signs included."""
    return _with_right_points(packing, [i, j], [j, i], 1)


def flip_partner(packing: Packing, i: int) -> Packing:
    """(ℓ, r) becomes (ℓ, −r), which replaces plane i by its orthogonal complement."""
    return _with_right_points(packing, [i], [i], -1)
