"""A tour as a seamlessly looping GIF or MP4."""

import threading
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from grassview.data.colouring import Colouring
from grassview.render.scene import Scene
from grassview.render.video import DEFAULT_FPS, MOVIE_SUFFIXES, check_movie, write_frames
from grassview.tour.path import TourPath

__all__ = [
    "DEFAULT_FPS",
    "DEFAULT_MOVIE_SIZE",
    "MOVIE_SUFFIXES",
    "check_movie",
    "movie_frames",
    "write_movie",
]

DEFAULT_MOVIE_SIZE = 640
MOVIE_SPEED = 1.0


def movie_frames(tour: TourPath, speed: float = MOVIE_SPEED, fps: int = DEFAULT_FPS) -> int:
    """How many frames a loop has at `speed` radians a second."""
    return max(1, round(min(tour.loop_length / speed * fps, 1e15)))


def write_movie(
    path: str | Path,
    scene: Scene,
    tour: TourPath,
    names: Sequence[str],
    colouring: Colouring | None = None,
    *,
    frames: int | None = None,
    size: int = DEFAULT_MOVIE_SIZE,
    fps: int = DEFAULT_FPS,
    progress: Callable[[int, int], None] | None = None,
    cancel: threading.Event | None = None,
    warn: Callable[[str], object] = warnings.warn,
) -> int:
    """Save `tour.loop` in `frames` frames, `size` pixels high, and return their number.

    `progress` is called with the frames done and the total. A cancelled movie leaves no file.
    `warn` is told if no font has some of the characters.
    """
    count = movie_frames(tour, fps=fps) if frames is None else frames
    check_movie(path, count, fps)
    from grassview.render.figure import Painter

    painter = Painter(scene, names, colouring, size)
    write_frames(
        path,
        lambda index: painter.paint(tour.loop(index / count)),
        count,
        fps,
        progress=progress,
        cancel=cancel,
    )
    if painter.fonts.warning:
        warn(painter.fonts.warning)
    return count
