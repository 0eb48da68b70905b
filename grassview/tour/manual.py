"""Changes of a frame by hand: dragging an axis, and leaving columns out."""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats
from grassview.tour.path import nearest_orthonormal
from grassview.tour.targets import widen

# An axis that lay wholly in the plane would forget which way the others had pointed.
_LONGEST = 0.9999


def drag_axis(frame: Floats, column: int, point: ArrayLike, columns: Bools | None = None) -> Floats:
    """The frame nearest to `frame` that shows axis `column` at `point` of the unit dial (y upwards).

    Only the `columns` that are on take up the change. With the axis at p, the other columns B must have
    BBᵀ = S² = I − ppᵀ, and the nearest such B is S·polar(SB).
    """
    others = np.ones(frame.shape[1], bool) if columns is None else columns.copy()
    others[column] = False
    tip = np.asarray(point, dtype=float)
    reach = float(np.linalg.norm(tip))
    direction = tip / reach if reach > 0 else np.array([1.0, 0.0])
    # Two columns have one plane, which can only turn.
    reach = 1.0 if others.sum() == 1 else min(reach, _LONGEST)
    moved = np.zeros_like(frame)
    moved[:, column] = reach * direction
    if others.sum() == 1:
        handedness = np.copysign(1, np.linalg.det(np.c_[frame[:, column], frame[:, others]]))
        moved[:, others] = handedness * np.array([[-direction[1]], [direction[0]]])
    else:
        shrink = np.eye(2) - (1 - np.sqrt(1 - reach**2)) * np.outer(direction, direction)
        moved[:, others] = shrink @ nearest_orthonormal(shrink @ frame[:, others])
    return moved


def restrict(frame: Floats, columns: Bools) -> Floats:
    """The frame nearest to `frame` that uses only the `columns` that are on."""
    return widen(nearest_orthonormal(frame[:, columns]), columns)
