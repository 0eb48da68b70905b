"""The guided tour: climbs an index from a frame to the top of its hill."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import stop_if_cancelled
from grassview.geometry.angles import geodesic_distance
from grassview.geometry.packing import nearest_orthonormal
from grassview.tour.manual import restrict
from grassview.tour.targets import widen

# The first step, in radians. It is short so as not to stride over a narrow peak.
_STEP = 0.05
_MOST_DIRECTIONS = 30
_EVALUATIONS = 6000
# Targets closer than this would make the glide zigzag as the optimizer does.
_SPACING = 0.4


@dataclass(frozen=True, eq=False)
class Climb:
    """The way up: pass `frames` to `Player.glide_to`. The first is the start and the last the top."""

    frames: Floats
    """(K, d, m)."""
    values: Floats
    """(K,), never falling."""


def _ascend(score: Callable[[Floats], float], frame: Floats, away: Floats, budget: int) -> tuple[Floats, int]:
    """L-BFGS over the planes spanned by frame + X·away. Returns the best and the evaluations used."""
    from scipy.optimize import minimize

    def plane(x: Floats) -> Floats:
        return nearest_orthonormal(frame + _STEP * x.reshape(len(frame), -1) @ away)

    # The differences are wide because some indices work in single precision.
    options = {"maxiter": 15, "maxfun": budget, "eps": 4e-3, "gtol": 1e-8, "ftol": 1e-10, "maxls": 8}
    start = np.zeros(len(frame) * len(away))
    result = minimize(lambda x: -score(plane(x)), start, method="L-BFGS-B", options=options)
    return plane(result.x), result.nfev


def refine(
    index: Callable[[Floats], float],
    frame: Floats,
    columns: Bools | None = None,
    cancel: threading.Event | None = None,
) -> Climb:
    """Climb `index` from the (d, m) `frame`, using only the `columns` that are on."""
    mask = np.ones(frame.shape[1], bool) if columns is None else columns

    def score(plane: Floats) -> float:
        stop_if_cancelled(cancel)
        return index(widen(plane, mask))

    rng = np.random.default_rng(0)
    m = int(mask.sum())
    d = len(frame)
    frames = [restrict(frame, mask)[:, mask]]
    values = [score(frames[0])]
    budget = _EVALUATIONS
    while budget > 0 and m > d:
        # Wide data climb in a few random directions at a time.
        spread = rng.standard_normal((m, min(m - d, _MOST_DIRECTIONS)))
        away = np.linalg.qr(np.c_[frames[-1].T, spread]).Q.T[d:]
        top, used = _ascend(score, frames[-1], away, budget)
        value = score(top)
        budget -= used
        if value > values[-1] + 1e-7:
            if len(frames) > 1 and geodesic_distance(frames[-2], frames[-1]) < _SPACING:
                del frames[-1], values[-1]
            frames.append(top)
            values.append(value)
        elif m - d <= _MOST_DIRECTIONS:
            break
    return Climb(widen(np.array(frames), mask), np.array(values))
