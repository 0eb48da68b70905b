"""Interpolation: a path through target subspaces, at even speed and with no spin.

A frame is a (d, m) array of orthonormal rows: the picture's rightward direction, then its upward one,
then the one towards the viewer. Targets are called planes whatever d is. Distances along a path are
geodesic, in radians.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats
from grassview.base.checks import real_array, whole_number
from grassview.base.errors import InputError
from grassview.geometry.angles import Geodesic, principal_vectors
from grassview.geometry.packing import nearest_orthonormal, orthonormalize

# Distances below this are rounding.
NEGLIGIBLE = 1e-9
MAX_FRAME_COORDINATES = 100_000_000


def check_frames(count: int, d: int, m: int) -> None:
    if count * d * m > MAX_FRAME_COORDINATES:
        raise InputError(f"{count:,} frames are above the limit of {MAX_FRAME_COORDINATES:,} coordinates")


def _rotation_logarithm(rotation: Floats) -> Floats:
    """A real antisymmetric matrix whose exponential is `rotation`, even if that holds half turns."""
    from scipy.linalg import schur

    blocks, basis = schur(rotation)
    lower = np.zeros_like(rotation)
    turning = np.flatnonzero(np.diag(blocks, -1))
    lower[turning + 1, turning] = np.arctan2(blocks[turning + 1, turning], blocks[turning, turning])
    # The axes that are simply reversed come in pairs, and each pair is a half turn.
    reversed_axes = np.setdiff1d(np.flatnonzero(np.diag(blocks) < 0), [*turning, *(turning + 1)])
    lower[reversed_axes[1::2], reversed_axes[::2]] = np.pi
    return basis @ (lower - lower.T) @ basis.T


@dataclass(frozen=True, eq=False)
class Leg:
    """Row i of `start` turns by `angles[i]` to row i of `end`. A frame is `turn` times those rows."""

    turn: Floats
    start: Floats
    end: Floats
    angles: Floats


class TourPath:
    """Geodesics through target planes in order, at even speed and with no spin within the plane.

    Parameters
    ----------
    planes : Packing or array_like, shape (N, d, m)
        The targets, each spanned by d rows. d is 2 for an ordinary tour, 1 for lines and 3 for 3-spaces.
    closed : bool
        Whether a last leg leads back to the first plane.

    Attributes
    ----------
    planes : ndarray, shape (N, d, m)
        Orthonormal rows for each target.
    length : float
        The geodesic length of a lap, in radians.
    marks : ndarray, shape (N,)
        The distance at which each plane is reached.
    holonomy : ndarray, shape (d, d)
        After a lap the plane is back but the picture is turned, and perhaps mirrored: the last frame is
        ``holonomy @ planes[0]``.

    Examples
    --------
    >>> path = TourPath(np.eye(3)[[[0, 1], [0, 2]]])
    >>> round(path.length / np.pi, 9)
    1.0
    >>> path.lap(100).shape
    (100, 2, 3)
    """

    def __init__(self, planes: ArrayLike, *, closed: bool = True) -> None:
        self.planes = orthonormalize(planes)
        if self.planes.ndim != 3 or not len(self.planes):
            raise InputError(f"a tour needs planes, an array of shape (N, d, m), not {self.planes.shape}")
        self.planes.flags.writeable = False
        self.closed = bool(closed)
        self._targets = [*self.planes[1:], self.planes[0 if self.closed else -1]]
        self._starts = []
        self._legs = []
        frame = self.planes[0]
        for target in self._targets:
            self._starts.append(frame)
            self._legs.append(Geodesic(frame, target))
            frame = self._legs[-1](1.0)
        ends = np.cumsum([0.0, *(leg.length * (leg.length > NEGLIGIBLE) for leg in self._legs)])
        self.marks: Floats = ends[:-1]
        self.length = float(ends[-1])
        self.holonomy = nearest_orthonormal(frame @ self.planes[0].T) if self.closed else np.eye(self.d)

    def __len__(self) -> int:
        return len(self.planes)

    @property
    def d(self) -> int:
        """The dimension of each plane."""
        return self.planes.shape[1]

    @property
    def m(self) -> int:
        """The number of columns."""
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
        """The frames at some distances along the path.

        Parameters
        ----------
        distances : array_like, shape (...)
            Radians from the first plane. Those beyond 0 or `length` give the frame at that end.

        Returns
        -------
        ndarray, shape (..., d, m)
            Orthonormal rows. ``points @ frame.T`` projects points of shape (rows, m).

        Examples
        --------
        >>> TourPath([[[1, 0]], [[1, 1]]]).frames(np.pi / 6).round(3)
        array([[0.866, 0.5  ]])
        """
        along = np.clip(real_array(distances, "distances"), 0, self.length)
        legs = np.maximum(np.searchsorted(self.marks, along) - 1, 0)
        frames = np.empty((*along.shape, self.d, self.m))
        for index in np.unique(legs):
            leg = self._legs[index]
            here = legs == index
            frames[here] = leg((along[here] - self.marks[index]) / max(leg.length, NEGLIGIBLE))
        return frames

    def lap(self, count: int) -> Floats:
        """Evenly spaced frames of one lap, from the first plane to one step short of it.

        Parameters
        ----------
        count : int
            How many.

        Returns
        -------
        ndarray, shape (count, d, m)

        Examples
        --------
        >>> TourPath(atlas_packing(4, 2, 18)).lap(500).shape
        (500, 2, 4)
        """
        count = whole_number(count, "count", 0)
        check_frames(count, self.d, self.m)
        return self.frames(np.linspace(0, self.length, count, endpoint=False))

    @property
    def loop_length(self) -> float:
        """The distance that `loop` covers."""
        return self.length * (2 if self.mirrored else 1)

    @cached_property
    def _loop_turn(self) -> Floats:
        """The logarithm of the rotation that the laps of a loop leave."""
        return _rotation_logarithm(self.holonomy @ self.holonomy if self.mirrored else self.holonomy)

    def loop(self, fractions: ArrayLike) -> Floats:
        """Frames of a seamless loop, in which the fractions 0 and 1 give the very same picture.

        The turn that a lap leaves is undone evenly along it. A mirror image cannot be undone, so the
        loop of a mirrored path has two laps.

        Parameters
        ----------
        fractions : array_like, shape (...)
            Parts of the whole loop.

        Returns
        -------
        ndarray, shape (..., d, m)

        Examples
        --------
        >>> first, last = TourPath(atlas_packing(4, 2, 18)).loop([0, 1 - 1e-12])
        >>> np.allclose(first, last)
        True
        """
        from scipy.linalg import expm

        parts = real_array(fractions, "fractions") % 1
        laps, within = np.divmod(parts * (2 if self.mirrored else 1), 1)
        frames = self.frames(within * self.length)
        frames = np.where((laps == 1)[..., None, None], self.holonomy @ frames, frames)
        return expm(-np.multiply.outer(parts, self._loop_turn)) @ frames

    def nearest_plane(self, frame: ArrayLike) -> int:
        """The index of the target at the least chordal distance from a frame.

        Parameters
        ----------
        frame : array_like, shape (d, m)
            Rows that span a plane.

        Returns
        -------
        int

        Examples
        --------
        >>> TourPath([[[1, 0]], [[0, 1]]]).nearest_plane([[1, 5]])
        1
        """
        basis = orthonormalize(frame)
        if basis.shape != (self.d, self.m):
            raise InputError(f"a frame of this tour has shape {(self.d, self.m)}, not {basis.shape}")
        return int(np.square(self.planes @ basis.T).sum(axis=(1, 2)).argmax())

    @property
    def legs(self) -> list[Leg]:
        """The geodesic that leaves each plane, in a form that needs no linear algebra to play."""
        legs = []
        for frame, target, geodesic in zip(self._starts, self._targets, self._legs, strict=True):
            start = principal_vectors(frame, target)[0]
            turn = frame @ start.T
            legs.append(Leg(turn, start, turn.T @ geodesic(1.0), geodesic.angles))
        return legs
