"""A tour as a seamlessly looping GIF or MP4. Frames stream through FFmpeg, so memory stays bounded."""

import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from grassview.base.atomic import atomic_path, checked_suffix
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.base.processes import NO_CONSOLE
from grassview.data.colouring import Colouring
from grassview.render.scene import Scene
from grassview.tour.path import TourPath

MOVIE_SUFFIXES = (".gif", ".mp4")
DEFAULT_MOVIE_SIZE = 640
# GIF counts time in hundredths of a second, so this rate is exact in both formats.
DEFAULT_FPS = 25
MOVIE_SPEED = 1.0
MAX_FRAMES = 100_000

_GIF = ["-lavfi", "[0][1]paletteuse=dither=none:diff_mode=rectangle", "-loop", "0", "-f", "gif"]
_MP4 = [
    *("-vf", "scale=out_color_matrix=bt709,format=yuv420p", "-colorspace", "bt709"),
    *("-c:v", "libx264", "-preset", "fast", "-crf", "18", "-movflags", "+faststart", "-f", "mp4"),
]


def movie_frames(tour: TourPath, speed: float = MOVIE_SPEED, fps: int = DEFAULT_FPS) -> int:
    """How many frames a loop has at `speed` radians a second."""
    return max(1, round(min(tour.loop_length / speed * fps, 1e15)))


def check_movie(path: str | Path, frames: int, fps: int) -> None:
    """Raise `InputError` now if `write_movie` would refuse these."""
    suffix = checked_suffix(path, MOVIE_SUFFIXES, "a movie")
    fastest = 50 if suffix == ".gif" else 120
    if not 1 <= fps <= fastest:
        raise InputError(f"a {suffix} movie has from 1 to {fastest} frames a second, not {fps}")
    if not 1 <= frames <= MAX_FRAMES:
        raise InputError(f"a movie has from 1 to {MAX_FRAMES:,} frames, not {frames:,}")


def _write_palette(path: Path, pages: list[NDArray[np.uint8]], scene: Scene) -> None:
    """One palette for the whole GIF, since a palette for each frame would flicker."""
    from PIL import Image

    from grassview.render.palette import channels

    pixels, background = np.concatenate(pages).reshape(-1, 3), channels(scene.background)
    inked = Image.fromarray(pixels[(pixels != background).any(axis=1)][None])
    found = inked.quantize(254, Image.Quantize.MAXCOVERAGE, kmeans=1).getpalette() or []
    palette = np.full((256, 4), (*background, 255), np.uint8)
    palette[1 : 1 + len(found[:762]) // 3, :3] = np.reshape(found[:762], (-1, 3))
    # The transparent entry lets a frame store only what has changed.
    palette[255, 3] = 0
    Image.fromarray(palette.reshape(16, 16, 4)).save(path)


def _encode(arguments: list[str], pages: Iterable[NDArray[np.uint8]]) -> None:
    """Feed FFmpeg the pages. Its failure is raised as `OSError`."""
    import imageio_ffmpeg

    try:
        command = [imageio_ffmpeg.get_ffmpeg_exe(), "-y", "-loglevel", "error", *arguments]
    except RuntimeError as error:
        raise OSError("movies need FFmpeg, which was not found: install it and put it on the PATH") from error
    with tempfile.TemporaryFile() as log:
        encoder = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=log, stderr=log, creationflags=NO_CONSOLE
        )
        assert encoder.stdin is not None
        try:
            # A pipe that breaks means that FFmpeg has stopped, and its log says why.
            with suppress(OSError), encoder.stdin:
                for page in pages:
                    encoder.stdin.write(page.data)
            status = encoder.wait()
        finally:
            encoder.kill()
            encoder.wait()
        log.seek(0)
        # FFmpeg can report a full disk and still exit with 0.
        if (complaint := log.read().decode(errors="replace").strip()) or status:
            raise OSError(f"FFmpeg failed: {complaint.splitlines()[-1] if complaint else f'status {status}'}")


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
) -> int:
    """Save `tour.loop` in `frames` frames, `size` pixels high, and return their number.

    `progress` is called with the frames done and the total. A cancelled movie leaves no file.
    """
    suffix, count = Path(path).suffix.lower(), movie_frames(tour, fps=fps) if frames is None else frames
    check_movie(path, count, fps)
    from grassview.render.figure import Painter

    painter = Painter(scene, names, colouring, size)

    def pages() -> Iterator[NDArray[np.uint8]]:
        for done in range(count):
            stop_if_cancelled(cancel)
            yield painter.paint(tour.loop(done / count))
            if progress:
                progress(done + 1, count)

    arguments = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", f"{painter.width}x{painter.height}"]
    arguments += ["-r", str(fps), "-i", "-"]
    with atomic_path(path) as draft, tempfile.TemporaryDirectory() as folder:
        if suffix == ".gif":
            palette, step = Path(folder, "palette.png"), 1 + size // 800
            samples = [painter.paint(frame)[::step, ::step].copy() for frame in tour.loop(np.arange(6) / 6)]
            _write_palette(palette, samples, scene)
            arguments += ["-i", str(palette)]
        _encode([*arguments, *(_GIF if suffix == ".gif" else _MP4), str(draft)], pages())
    return count
