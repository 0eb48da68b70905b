"""Any run of pictures as a GIF or MP4. They stream through FFmpeg, so memory stays bounded."""

import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from grassview.base.atomic import atomic_path, checked_suffix
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.base.processes import NO_CONSOLE

Picture = NDArray[np.uint8]

MOVIE_SUFFIXES = (".gif", ".mp4")
# GIF counts time in hundredths of a second, so this rate is exact in both formats.
DEFAULT_FPS = 25
MAX_FRAMES = 100_000

_PALETTE_SAMPLES = 6
_GIF = ["-lavfi", "[0][1]paletteuse=dither=none:diff_mode=rectangle", "-loop", "0", "-f", "gif"]
_MP4 = [
    *("-vf", "scale=out_color_matrix=bt709,format=yuv420p", "-colorspace", "bt709"),
    *("-c:v", "libx264", "-preset", "fast", "-crf", "18", "-movflags", "+faststart", "-f", "mp4"),
]


def check_movie(path: str | Path, frames: int, fps: int) -> None:
    """Raise `InputError` now if `write_frames` would refuse these."""
    suffix = checked_suffix(path, MOVIE_SUFFIXES, "a movie")
    fastest = 50 if suffix == ".gif" else 120
    if not 1 <= fps <= fastest:
        raise InputError(f"a {suffix} movie has from 1 to {fastest} frames a second, not {fps}")
    if not 1 <= frames <= MAX_FRAMES:
        raise InputError(f"a movie has from 1 to {MAX_FRAMES:,} frames, not {frames:,}")


def _write_palette(path: Path, pictures: list[Picture]) -> None:
    """One palette for the whole GIF, since a palette for each frame would flicker.

    The colour of the top left pixel is taken for the background, and is kept exactly.
    """
    from PIL import Image

    pixels = np.concatenate(pictures).reshape(-1, 3)
    background = pixels[0]
    palette = np.full((256, 4), (*background, 255), np.uint8)
    inked = pixels[(pixels != background).any(axis=1)]
    if len(inked):
        found = Image.fromarray(inked[None]).quantize(254, Image.Quantize.MAXCOVERAGE, kmeans=1).getpalette()
        colours = np.reshape(found or [], (-1, 3))[:254]
        palette[1 : 1 + len(colours), :3] = colours
    # The transparent entry lets a frame store only what has changed.
    palette[255, 3] = 0
    Image.fromarray(palette.reshape(16, 16, 4)).save(path)


def _encode(arguments: list[str], pictures: Iterable[Picture]) -> None:
    """Feed FFmpeg the pictures. Its failure is raised as `OSError`."""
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
                for picture in pictures:
                    encoder.stdin.write(picture.data)
            status = encoder.wait()
        finally:
            encoder.kill()
            encoder.wait()
        log.seek(0)
        # FFmpeg can report a full disk and still exit with 0.
        if (complaint := log.read().decode(errors="replace").strip()) or status:
            raise OSError(f"FFmpeg failed: {complaint.splitlines()[-1] if complaint else f'status {status}'}")


def write_frames(
    path: str | Path,
    paint: Callable[[int], Picture],
    count: int,
    fps: int = DEFAULT_FPS,
    *,
    progress: Callable[[int, int], None] | None = None,
    cancel: threading.Event | None = None,
) -> None:
    """Save the pictures `paint(0)` to `paint(count − 1)`, each RGB of one shape (height, width, 3).

    A few are asked for twice and out of turn, to choose a GIF's colours. An odd side loses one pixel,
    since video needs even ones. `progress` is called with the frames done and the total. A cancelled
    movie leaves no file.
    """
    check_movie(path, count, fps)
    height, width = (side - side % 2 for side in paint(0).shape[:2])

    def pictures() -> Iterator[Picture]:
        for index in range(count):
            stop_if_cancelled(cancel)
            yield np.ascontiguousarray(paint(index)[:height, :width], np.uint8)
            if progress:
                progress(index + 1, count)

    is_gif = Path(path).suffix.lower() == ".gif"
    arguments = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", f"{width}x{height}", "-r", str(fps), "-i", "-"]
    with atomic_path(path) as draft, tempfile.TemporaryDirectory() as folder:
        if is_gif:
            palette = Path(folder, "palette.png")
            step = 1 + height // 800
            indices = np.unique(np.linspace(0, count - 1, _PALETTE_SAMPLES).astype(int)).tolist()
            _write_palette(palette, [paint(index)[::step, ::step].copy() for index in indices])
            arguments += ["-i", str(palette)]
        _encode([*arguments, *(_GIF if is_gif else _MP4), str(draft)], pictures())
