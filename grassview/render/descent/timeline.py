"""What a viewer is shown of a search, second by second: one descent, and glides to better results.

A descent's keyframes are the optimizer's own iterates. Between keyframes every subspace takes the shortest
way, and never faster than `MOST_SPEED`, so that nothing jumps at any frame rate.
"""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from grassview.geometry import Field, Packing, Space
from grassview.geometry.alignment import rebased

MOST_SPEED = 2.2  # radians a second
DESCENT_SECONDS = 2.4
HOLD_SECONDS = 0.7
_LEAST_GLIDE_SECONDS = 0.45
# An iterate is passed over until some subspace has moved this far, or this many have been passed over.
_LEAST_MOVE = 0.05
_MOST_PASSED_OVER = 5
_LEAST_STEP_SECONDS = 0.012


class Motion(StrEnum):
    DESCENT = "descent"
    GLIDE = "glide"
    HOLD = "hold"


@dataclass(frozen=True, eq=False)
class Moment:
    """One frame. In a descent, `step` counts the optimizer's steps, and is a fraction between iterates."""

    packing: Packing
    motion: Motion
    purpose: str = ""  # where a glide leads, or what is held
    step: float | None = None

    @property
    def caption(self) -> str:
        if self.motion is Motion.DESCENT:
            return f"Descent, step {int(self.step or 0):,}"
        return (
            f"Glide to {self.purpose}"
            if self.motion is Motion.GLIDE
            else self.purpose[:1].upper() + self.purpose[1:]
        )


def _longest_move(start: Packing, end: Packing) -> float:
    """The top speed of any subspace, in radians a second, if its basis crosses in a straight line in 1 s."""
    chord = float(np.linalg.norm(end.bases - start.bases, axis=(1, 2)).max())
    # Halfway along a chord a vector is shortest, and so turns fastest. None turns more than a right angle.
    speed = chord / math.sqrt(1 - min(chord**2, 2) / 4)
    # A point of the Bloch sphere moves twice as fast as its line.
    return 2 * speed if start.grassmannian == Space(2, 1, Field.COMPLEX) else speed


class Timeline:
    """Keyframes are only ever added, by one thread, so other threads may read while it grows."""

    def __init__(self, first: Packing) -> None:
        # Each keyframe is the moment that ends a stretch, and has that stretch's motion.
        self._keyframes = [Moment(first, Motion.HOLD)]
        self._times = [0.0]
        self._passed_over = 0
        self.descent_begins: float | None = None

    @property
    def duration(self) -> float:
        return self._times[-1]

    @property
    def last(self) -> Packing:
        return self._keyframes[-1].packing

    def _add(self, keyframe: Moment, seconds: float) -> None:
        self._keyframes.append(keyframe)
        self._times.append(self._times[-1] + seconds)

    def glide_to(self, packing: Packing, purpose: str, step: float | None = None) -> None:
        packing = Packing(rebased(packing.bases, self.last.bases))
        move = _longest_move(self.last, packing)
        # Easing in and out makes the top speed 1.5 times the mean. A move too small to see takes no time.
        seconds = max(1.5 * move / MOST_SPEED, min(_LEAST_GLIDE_SECONDS, 30 * move), 1e-3)
        self._add(Moment(packing, Motion.GLIDE, purpose, step), seconds)

    def hold(self, purpose: str, seconds: float = HOLD_SECONDS) -> None:
        self._add(Moment(self.last, Motion.HOLD, purpose), seconds)

    def descend(self, iterates: Sequence[tuple[int, Packing]], ended: bool) -> None:
        """Add the next steps of the descent. The first of all is glided to.

        If they end it, they are slowed so that the whole descent takes `DESCENT_SECONDS`.
        """
        if self.descent_begins is None and iterates:
            step, start = iterates[0]
            self.glide_to(start, "the start", step)
            self.descent_begins = self.duration
            iterates = iterates[1:]
        keyframes = []
        seconds = []
        before = self.last
        for place, (step, packing) in enumerate(iterates):
            packing = Packing(rebased(packing.bases, before.bases))
            move = _longest_move(before, packing)
            self._passed_over += 1
            if move >= _LEAST_MOVE or self._passed_over > _MOST_PASSED_OVER or place == len(iterates) - 1:
                keyframes.append(Moment(packing, Motion.DESCENT, step=step))
                seconds.append(max(move / MOST_SPEED, _LEAST_STEP_SECONDS))
                before = packing
                self._passed_over = 0
        slowing = 1.0
        if ended and keyframes and self.descent_begins is not None:
            slowing = max(1.0, (DESCENT_SECONDS - (self.duration - self.descent_begins)) / sum(seconds))
        for keyframe, length in zip(keyframes, seconds, strict=True):
            self._add(keyframe, slowing * length)

    def next_keyframe(self, time: float) -> float:
        """The time of the first keyframe after `time`, or of the last."""
        return self._times[min(bisect.bisect_right(self._times, time + 1e-9), len(self._times) - 1)]

    def at(self, time: float) -> Moment:
        place = min(bisect.bisect_left(self._times, time), len(self._times) - 1)
        end = self._keyframes[place]
        if place == 0 or end.motion is Motion.HOLD or time >= self._times[place]:
            return end
        start = self._keyframes[place - 1]
        share = (time - self._times[place - 1]) / (self._times[place] - self._times[place - 1])
        step = None
        if end.motion is Motion.GLIDE:
            share = share**2 * (3 - 2 * share)
        elif start.step is not None and end.step is not None:
            step = start.step + share * (end.step - start.step)
        packing = Packing((1 - share) * start.packing.bases + share * end.packing.bases)
        return Moment(packing, end.motion, end.purpose, step)
