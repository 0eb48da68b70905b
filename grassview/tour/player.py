"""Where a tour is and where it goes next. Only `seek`, `rest_at`, `drag` and `restore` make it jump."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.geometry.packing import nearest_orthonormal, orthonormalize
from grassview.tour.manual import drag_axis, restrict
from grassview.tour.path import NEGLIGIBLE, TourPath

DEFAULT_SPEED = 0.6
# A glide that was asked for should not keep the user waiting, however slowly the tour plays.
_GLIDE_SPEED = 2.5
# After a stall the tour goes on from where it was.
_LONGEST_TICK = 0.1


class Player:
    """Plays a closed `TourPath`. Call `tick` on a timer while `moving`, and draw `frame`.

    The player is on the path, or gliding, or at rest away from it. From there, playing glides to the
    nearest plane and goes on.
    """

    def __init__(self, path: TourPath, *, playing: bool = True, speed: float = DEFAULT_SPEED) -> None:
        self.path = path
        self.playing = playing
        self.speed = speed
        """Radians a second."""
        self.frame: Floats = path.planes[0].copy()
        self.distance = 0.0
        """The scrubber's place, from 0 to `path.length`."""
        self.laps = 0
        self.on_path = True
        self.pending: TourPath | None = None
        """The path that takes over at the next plane."""
        self._turn = np.eye(path.d)
        self._glide: TourPath | None = None
        self._glided = 0.0
        self._landing: int | None = None

    @property
    def moving(self) -> bool:
        """Whether `advance` would change the frame."""
        settled = self.path.still and self.on_path and self.pending is None
        return self._glide is not None or (self.playing and not settled)

    @property
    def plane(self) -> int:
        """The index of the plane last reached, or of the one being glided to."""
        return int(np.searchsorted(self.path.marks, self.distance + NEGLIGIBLE)) - 1

    @property
    def at_plane(self) -> bool:
        """Whether the frame shows exactly the plane `plane`."""
        return self.on_path and bool(self.distance - self.path.marks[self.plane] <= NEGLIGIBLE)

    @property
    def destination(self) -> Floats:
        """The frame at which the present glide ends, or `frame` if there is none."""
        return self.frame if self._glide is None else self._glide.frames(self._glide.length)

    @property
    def covered(self) -> float:
        """The distance at which to read a `Coverage`: the whole lap once its end has been passed."""
        return self.path.length if self.laps else self.distance

    def tick(self, seconds: float) -> Floats:
        """Move on by `seconds` of time and return the frame."""
        speed = self.speed if self.playing else max(self.speed, _GLIDE_SPEED)
        return self.advance(speed * min(seconds, _LONGEST_TICK))

    def advance(self, distance: float) -> Floats:
        """Move on by `distance` radians and return the frame. When paused, only a glide goes on."""
        while distance > 0 and self.moving:
            if self._glide is not None:
                distance = self._advance_glide(self._glide, distance)
            elif not self.on_path:
                if self.pending is not None:
                    self.path, self.pending, self.laps = self.pending, None, 0
                self._join(self.path.nearest_plane(self.frame))
            else:
                distance = self._advance_leg(distance)
        return self.frame

    def _advance_glide(self, glide: TourPath, distance: float) -> float:
        self._glided += distance
        self.frame = glide.frames(self._glided)
        if self._glided < glide.length:
            return 0.0
        if self._landing is not None:
            self._board()
        self._glide = self._landing = None
        return self._glided - glide.length

    def _advance_leg(self, distance: float) -> float:
        following = self.plane + 1
        end = float(self.path.marks[following]) if following < len(self.path) else self.path.length
        left = self.distance + distance - end
        self.distance = min(self.distance + distance, end)
        if left >= -NEGLIGIBLE and end == self.path.length:
            self._turn, self.distance, self.laps = self._turn @ self.path.holonomy, 0.0, self.laps + 1
        self.frame = self._turn @ self.path.frames(self.distance)
        if left >= -NEGLIGIBLE and self.pending is not None:
            self.on_path = False
        return left

    def _board(self) -> None:
        """Go on along the path with the picture turned as it is now."""
        self._turn = nearest_orthonormal(self.frame @ self.path.frames(self.distance).T)
        self.on_path = True

    def _start_glide(self, planes: Floats, landing: int | None) -> None:
        if planes.shape[1:] != self.frame.shape:
            raise InputError(f"a frame of this tour has shape {self.frame.shape}, not {planes.shape[1:]}")
        self._glide = TourPath(np.concatenate([self.frame[None], planes]), closed=False)
        self._glided, self._landing, self.on_path = 0.0, landing, False

    def _join(self, index: int) -> None:
        self._start_glide(self.path.planes[index, None], index)
        self.distance = float(self.path.marks[index])

    def seek(self, distance: float) -> Floats:
        """Jump to a place in the present lap, as the scrubber does."""
        self.distance = float(np.clip(distance, 0, self.path.length))
        self._glide, self._landing, self.on_path = None, None, True
        self.frame = self._turn @ self.path.frames(self.distance)
        return self.frame

    def rest_at(self, frame: Floats) -> None:
        """Jump to any orthonormal frame, and pause. Playing goes on from the nearest plane."""
        nearest = float(self.path.marks[self.path.nearest_plane(frame)])
        self.restore({**self.state(), "frame": frame, "distance": nearest, "playing": False})

    def glide_to_plane(self, index: int) -> None:
        """Glide to a plane of the path and pause there."""
        self.playing = False
        self._join(index % len(self.path))

    def step(self, count: int = 1) -> None:
        """Glide to the next plane, or with −1 to the previous one, and pause. Repeated steps add up."""
        between = self.distance - self.path.marks[self.plane] > NEGLIGIBLE
        index = self.plane + count + int(count < 0 and between)
        if np.isclose(self.distance, self.path.length, rtol=0, atol=NEGLIGIBLE):
            index = count
        # A saved path may hold a plane twice running, which would trap a step.
        for _ in range(len(self.path)):
            if between or self.path.marks[index % len(self.path)] != self.distance:
                break
            index += int(np.sign(count))
        self.glide_to_plane(index)

    def glide_to(self, planes: ArrayLike) -> None:
        """Glide to any (d, m) plane, or through (K, d, m) of them as a guided tour does, and pause."""
        targets = orthonormalize(planes)
        self._start_glide(targets[None] if targets.ndim == 2 else targets, None)
        self.playing = False

    def drag(self, column: int, point: ArrayLike) -> Floats:
        """Pause, and put the axis of `column` at the (d,) `point` of the unit dial (y upwards)."""
        shown = self.path.columns | (np.abs(self.frame).max(axis=0) > NEGLIGIBLE)
        self.frame = drag_axis(self.frame, column, point, shown)
        self._glide, self._landing, self.on_path, self.playing = None, None, False, False
        return self.frame

    def _check(self, path: TourPath) -> None:
        if path.m != self.path.m:
            raise InputError(f"the path has {path.m} columns, but the tour has {self.path.m}")
        if path.d != self.path.d:
            raise InputError(f"the path has dimension {path.d}, but the tour has {self.path.d}")

    def adopt(self, path: TourPath) -> None:
        """Change to a better packing at the next plane that playing reaches."""
        self._check(path)
        self.pending = path

    def switch(self, path: TourPath) -> None:
        """Change path now: to another kind of tour, or to other columns (see `targets.widen`).

        Columns that the new path lacks fade out first, by the shortest way, even when paused.
        """
        self._check(path)
        self.path = path
        self.pending = None
        self.laps = 0
        self._turn = np.eye(path.d)
        self.distance = float(path.marks[path.nearest_plane(self.frame)])
        self._start_glide(restrict(self.frame, path.columns)[None], None)

    def state(self) -> dict[str, Any]:
        """The position, as plain values for JSON."""
        place = {"distance": self.distance, "laps": self.laps, "frame": self.frame.tolist()}
        return {**place, "playing": self.playing, "speed": self.speed}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Show the picture of a saved `state` again. If the path has changed since, playing rejoins it."""
        try:
            frame, laps = orthonormalize(state["frame"]), int(state["laps"])
            distance, speed, playing = float(state["distance"]), float(state["speed"]), bool(state["playing"])
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise InputError(f"the saved tour position is damaged: {error}") from error
        if frame.shape != self.frame.shape or not (0 <= distance < np.inf and 0 < speed < np.inf):
            raise InputError(f"the saved tour position does not fit a tour of {self.path.m} columns")
        here = self.seek(distance)
        self.frame, self.laps, self.speed, self.playing, self.on_path = frame, laps, speed, playing, False
        if np.allclose(frame @ here.T @ here, frame, rtol=0, atol=1e-7):
            self._board()
