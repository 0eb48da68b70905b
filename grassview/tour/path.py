"""Interpolation: a path through target planes, at even speed and with no spin.

A frame is a (2, m) array of orthonormal rows, the picture's rightward and upward directions.
Distances along a path are geodesic, in radians.
"""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import InputError
from grassview.geometry.angles import Geodesic
from grassview.geometry.packing import orthonormalize

# Distances below this are rounding.
NEGLIGIBLE = 1e-9


def nearest_orthonormal(matrix: Floats) -> Floats:
    """The polar factor UVᵀ of (..., k, m) matrices, which unlike Gram–Schmidt favours no row."""
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    return left @ right


class TourPath:
    """Geodesics through the (N, 2, m) `planes` in order, and back to the first if `closed`.

    `marks[k]` is the distance at which plane k is reached. After a lap the plane is back but the picture
    is turned, and perhaps mirrored: the last frame is `holonomy @ planes[0]`.
    """

    def __init__(self, planes: ArrayLike, *, closed: bool = True) -> None:
        self.planes = orthonormalize(planes)
        if self.planes.ndim != 3 or self.planes.shape[1] != 2 or not len(self.planes):
            raise InputError(f"a tour needs planes, an array of shape (N, 2, m), not {self.planes.shape}")
        self.planes.flags.writeable = False
        self.closed = closed
        self._legs = []
        frame = self.planes[0]
        last = self.planes[0 if closed else -1]
        for target in (*self.planes[1:], last):
            self._legs.append(Geodesic(frame, target))
            frame = self._legs[-1](1.0)
        self._ends = np.cumsum([0.0, *(leg.length * (leg.length > NEGLIGIBLE) for leg in self._legs)])
        self.marks: Floats = self._ends[:-1]
        self.length = float(self._ends[-1])
        self.holonomy = nearest_orthonormal(frame @ self.planes[0].T) if closed else np.eye(2)

    def __len__(self) -> int:
        return len(self.planes)

    @property
    def m(self) -> int:
        return self.planes.shape[2]

    @property
    def columns(self) -> Bools:
        """Which of the m columns the path ever shows."""
        return np.asarray(np.abs(self.planes).max(axis=(0, 1)) > NEGLIGIBLE)

    @property
    def still(self) -> bool:
        """Whether the path goes nowhere, as with two columns."""
        return self.length == 0

    @property
    def mirrored(self) -> bool:
        """Whether a lap turns the picture over."""
        return bool(np.linalg.det(self.holonomy) < 0)

    def frames(self, distances: ArrayLike) -> Floats:
        """The frames at `distances` between 0 and `length`: (...) → (..., 2, m)."""
        along = np.clip(np.asarray(distances, dtype=float), 0, self.length)
        legs = np.maximum(np.searchsorted(self.marks, along) - 1, 0)
        frames = np.empty((*along.shape, 2, self.m))
        for index in np.unique(legs):
            leg, here = self._legs[index], legs == index
            frames[here] = leg((along[here] - self.marks[index]) / max(leg.length, NEGLIGIBLE))
        return frames

    def lap(self, count: int) -> Floats:
        """(count, 2, m) evenly spaced frames of one lap, from the first plane to one step short of it."""
        return self.frames(np.arange(count) * self.length / count)

    @property
    def loop_length(self) -> float:
        """The distance that `loop` covers."""
        return self.length * (2 if self.mirrored else 1)

    def loop(self, fractions: ArrayLike) -> Floats:
        """Frames of a seamless loop, in which the fractions 0 and 1 give the very same picture.

        A lap's turn is undone evenly along it. A mirrored lap cannot be undone, but two of them cancel.
        """
        fractions = np.asarray(fractions, dtype=float) % 1
        if self.mirrored:
            frames = self.frames(2 * fractions % 1 * self.length)
            return np.where((fractions >= 0.5)[..., None, None], self.holonomy @ frames, frames)
        angle = fractions * np.arctan2(self.holonomy[1, 0], self.holonomy[0, 0])
        cos, sin = np.cos(angle), np.sin(angle)
        undo = np.stack([cos, sin, -sin, cos], axis=-1).reshape(*angle.shape, 2, 2)
        return undo @ self.frames(fractions * self.length)

    def nearest_plane(self, frame: Floats) -> int:
        """The index of the target at the least chordal distance from `frame`."""
        return int(np.square(self.planes @ frame.T).sum(axis=(1, 2)).argmax())
