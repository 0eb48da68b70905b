"""Changes of a frame by hand: dragging an axis, and leaving columns out."""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats
from grassview.geometry.packing import nearest_orthonormal
from grassview.tour.targets import widen

# An axis that lay wholly in the plane would forget which way the others had pointed.
_LONGEST = 0.9999


def _reflect(frame: Floats, normal: Floats) -> Floats:
    return frame - 2 * np.outer(normal, normal @ frame) / (normal @ normal)


def _turn_axis(frame: Floats, column: int, direction: Floats) -> Floats:
    """The least rotation of the whole picture that points the unit axis `column` along `direction`."""
    halfway = frame[:, column] + direction
    if halfway @ halfway < 1e-18:
        return -frame
    return _reflect(_reflect(frame, halfway), direction)


def drag_axis(frame: Floats, column: int, point: ArrayLike, columns: Bools | None = None) -> Floats:
    """The frame nearest to `frame` that shows axis `column` at the (d,) `point` of the unit dial.

    Only the `columns` that are on take up the change. With the axis at p, the other columns B must have
    BBᵀ = S² = I − ppᵀ, and the nearest such B is S·polar(SB).
    """
    d, m = frame.shape
    others = np.ones(m, bool) if columns is None else columns.copy()
    others[column] = False
    tip = np.asarray(point, dtype=float)
    reach = float(np.linalg.norm(tip))
    direction = tip / reach if reach > 0 else np.eye(d)[0]
    # As many columns as dimensions have one plane, which can only turn.
    if others.sum() < d:
        return _turn_axis(frame, column, direction)
    reach = min(reach, _LONGEST)
    shrink = np.eye(d) - (1 - np.sqrt(1 - reach**2)) * np.outer(direction, direction)
    moved = np.zeros_like(frame)
    moved[:, column] = reach * direction
    moved[:, others] = shrink @ nearest_orthonormal(shrink @ frame[:, others])
    return moved


def restrict(frame: Floats, columns: Bools) -> Floats:
    """The frame nearest to `frame` that uses only the `columns` that are on."""
    return widen(nearest_orthonormal(frame[:, columns]), columns)
