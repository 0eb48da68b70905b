"""The matching problem of section 4: pair the points of two antipodal codes to make planes in R⁴."""

import logging
import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.checks import real_number, whole_number
from grassview.base.errors import Cancelled, InputError, is_cancelled
from grassview.base.wording import shown
from grassview.geometry import (
    Packing,
    PackingLike,
    best_bound,
    binocular_code,
    from_binocular_code,
)
from grassview.geometry.packing import as_real_packing

logger = logging.getLogger(__name__)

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


def _code(points: PackingLike, side: str) -> Floats:
    packing = as_real_packing(points, "a matching")
    if packing.m != 3:
        raise InputError(f"the {side} code must be lines in R³, not subspaces of {packing.grassmannian}")
    return packing.reduced().bases[:, 0]


@cache
def _exact_solver() -> Callable[[Floats, Floats, float, Callable[[], bool]], Ints | None]:
    """OR-Tools is not built for every platform. Backtracking gives the same answers without it."""
    try:
        from grassview.search.matching_program import solve_level
    except ImportError as error:
        logger.info("proving matchings by backtracking, since OR-Tools does not load: %s", error)
        from grassview.search.matching_backtrack import solve_level
    return solve_level


class _Search:
    """The best matching so far. `choice[i]` is the partner of left point i among the 2N `signed` points."""

    def __init__(self, left: Floats, right: Floats, progress: Callable[[Matching], None] | None) -> None:
        self.left = left
        self.signed = np.vstack([right, -right])
        self.progress = progress
        self.cosines = left @ left.T, self.signed @ self.signed.T
        self.rng = np.random.default_rng(0)
        self.accept(np.arange(len(left)))

    def accept(self, choice: Ints) -> None:
        products = self.cosines[0] * self.cosines[1][np.ix_(choice, choice)]
        self.choice = choice.copy()
        self.value = float(1 - products[np.triu_indices(len(choice), 1)].max())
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

        N = len(self.left)
        current = self.choice.copy()
        failures = 0
        while failures < patience and not stopped():
            draws = self.rng.random(min(10 * N, 500))
            work = np.zeros((2, N, 2 * N), dtype=np.int64)
            if walk(*self.cosines, self.level, current, draws, work):
                self.accept(current)
                failures = 0
                continue
            failures += 1
            if failures % 16 == 0:
                current = self.rng.permutation(N) + N * self.rng.integers(2, size=N)


def best_matching(
    left: PackingLike,
    right: PackingLike | None = None,
    *,
    seconds: float | None = None,
    progress: Callable[[Matching], None] | None = None,
    cancel: threading.Event | None = None,
) -> Matching:
    """Pair the points of two antipodal codes on the sphere, to make the best packing of planes in R⁴.

    The search starts from the matching in the given order. Without `seconds` or `cancel` it runs until it
    has a proof, which is sought for up to 60 lines.

    Parameters
    ----------
    left : Packing or array_like, shape (N, 3)
        Up to 200 lines in R³, or one point of each antipodal pair. They may repeat.
    right : Packing or array_like, shape (N, 3), optional
        By default the same as `left`.
    seconds : float, optional
        The time limit.
    progress : callable, optional
        Called with the first `Matching`, and with each better one.
    cancel : threading.Event, optional
        Setting it returns the best matching so far.

    Returns
    -------
    Matching
        Plane i of its `packing` is ±(left[i], `signs`[i]·right[`partners`[i]]), and `value` is the
        least d_c². `proved` says that no matching is 10⁻⁹ better; if not, `stopped` is "time" or
        "cancelled".

    Examples
    --------
    >>> import grassview as gv
    >>> matching = gv.best_matching(gv.construct("icosahedron"))
    >>> round(matching.value, 6), matching.proved
    (1.2, True)
    """
    codes = _code(left, "left"), _code(left if right is None else right, "right")
    N = len(codes[0])
    if len(codes[1]) != N:
        raise InputError(f"the left code has {N} lines and the right has {len(codes[1])}: they must be equal")
    if isinstance(seconds, float) and seconds == math.inf:
        seconds = None
    if seconds is not None:
        seconds = real_number(seconds, "seconds", least=0)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {shown(progress)}")
    if N > MAX_MATCHED:
        raise InputError(f"matching takes at most {MAX_MATCHED} lines, not {N}")
    if N > MAX_PROGRAM and seconds is None and cancel is None:
        raise InputError(f"no proof is sought above {MAX_PROGRAM} lines, so a time limit is needed")
    search = _Search(*codes, progress)
    bound = best_bound(4, 2, N, computed=False).value
    # Load the kernel before the clock starts.
    search.wander(1, lambda: is_cancelled(cancel))
    deadline = time.monotonic() + (math.inf if seconds is None else seconds)

    def stopped(until: float = math.inf) -> bool:
        over = time.monotonic() >= min(deadline, until) or is_cancelled(cancel)
        return over or search.value >= bound - _GAIN

    # The two methods take turns of growing length. The larger the code, the less hope of a proof.
    patience = N * N // 4 if N <= 20 else 2 * N * N
    turn_seconds = 20.0 if N <= 20 else 3.0
    while not stopped():
        search.wander(patience, stopped)
        if N <= MAX_PROGRAM and not stopped():
            solve_level = _exact_solver()
            with suppress(Cancelled):
                until = time.monotonic() + turn_seconds if N > 12 else math.inf
                better = solve_level(*search.cosines, search.level, partial(stopped, until))
                if better is None:
                    return search.result("optimal")
                search.accept(better)
                continue
        patience *= 2
        turn_seconds *= 2
    if search.value >= bound - _GAIN:
        return search.result("optimal")
    return search.result("cancelled" if is_cancelled(cancel) else "time")


def _with_right_points(packing: PackingLike, planes: list[int], sources: list[int], sign: int) -> Packing:
    """Each of `planes` takes `sign` times the right point of its source."""
    packing = as_real_packing(packing, "a matching")
    left, right = binocular_code(packing.bases)
    for index in planes:
        if not 0 <= whole_number(index, "the index of a plane") < packing.N:
            raise InputError(f"there is no plane {shown(int(index) + 1)} among {packing.N}")
    planes = list(map(int, planes))
    sources = list(map(int, sources))
    bases = packing.bases.copy()
    bases[planes] = from_binocular_code(left[planes], sign * right[sources])
    return Packing(bases)


def swap_partners(packing: PackingLike, i: int, j: int) -> Packing:
    """Let two planes exchange the right points of their `binocular_code`.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, 2, 4)
        N planes in R⁴, each spanned by two rows.
    i, j : int
        Their indices, from 0.

    Returns
    -------
    Packing
        Its left code is as before, signs included.

    Examples
    --------
    >>> import grassview as gv
    >>> planes = gv.construct("icosahedral-6")
    >>> round(gv.least_squared_distance(gv.swap_partners(planes, 0, 1)), 6)
    0.8
    """
    return _with_right_points(packing, [i, j], [j, i], 1)


def flip_partner(packing: PackingLike, i: int) -> Packing:
    """Negate the right point of one plane's `binocular_code`, which gives its orthogonal complement.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, 2, 4)
        N planes in R⁴, each spanned by two rows.
    i : int
        Its index, from 0.

    Returns
    -------
    Packing

    Examples
    --------
    >>> import grassview as gv
    >>> planes = gv.construct("icosahedral-6")
    >>> round(gv.chordal_distance(planes[0], gv.flip_partner(planes, 0)[0]) ** 2, 6)
    2.0
    """
    return _with_right_points(packing, [i], [i], -1)
