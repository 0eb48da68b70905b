"""Points on the sphere that need not come in antipodal pairs, for comparison with lines (Table 1)."""

import math
import threading
from collections.abc import Iterator

from grassview.base.arrays import Floats
from grassview.base.checks import whole_number
from grassview.base.errors import Cancelled, is_cancelled
from grassview.base.limits import MAX_SUBSPACES
from grassview.search.engine import Search
from grassview.search.objectives.distance import PointDistance


def free_points(
    count: int, starts: int = 120, seed: int = 0, cancel: threading.Event | None = None
) -> Iterator[tuple[Floats, float]]:
    """Search for points on the sphere that are as far apart as possible, and need not be antipodal.

    Parameters
    ----------
    count : int
        How many points.
    starts : int
        How many starts the search has.
    seed : int
        Seeds all that is random.
    cancel : threading.Event, optional
        Setting it ends the search.

    Yields
    ------
    points : ndarray, shape (count, 3)
        Unit vectors, in ever better arrangements.
    degrees : float
        The least angle between two of them.

    Examples
    --------
    >>> *_, (points, degrees) = free_points(12, starts=5)
    >>> round(degrees, 4)
    63.4349
    """
    count = whole_number(count, "count", 2, MAX_SUBSPACES)
    starts = whole_number(starts, "starts", least=1)
    search = Search(3, 1, count, objective=PointDistance, starts=starts, seed=seed, effort=0.5, jobs=1)
    return iter(()) if is_cancelled(cancel) else _improvements(search, cancel)


def _improvements(search: Search, cancel: threading.Event | None) -> Iterator[tuple[Floats, float]]:
    try:
        search.warm_up(cancel)
    except Cancelled:
        return
    record = 0.0
    for snapshot in search:
        if is_cancelled(cancel):
            return
        if snapshot.best_value > record:
            record = snapshot.best_value
            yield snapshot.best.bases[:, 0].copy(), math.degrees(math.acos(max(1 - record, -1)))
