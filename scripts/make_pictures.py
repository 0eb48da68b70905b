"""Take the pictures of docs/images from the real window. On a server, run it under xvfb-run."""

import os
import tempfile
import threading
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from PIL import Image, ImageQt
from PySide6.QtCore import QEventLoop, QTimer

from grassview import Metric
from grassview.gui.app import open_window, settle
from grassview.gui.warming import warm
from grassview.gui.window import Window

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "images"
FILM_SIZE = 1024, 576


def still(window: Window, name: str) -> None:
    settle(window)
    window.statusBar().clearMessage()
    window.grab().save(str(FOLDER / f"{name}.png"))


def record(window: Window, done: Callable[[float], bool]) -> list[tuple[Image.Image, int]]:
    """The screen as it is, some 14 times a second until `done(seconds)`, with each frame's milliseconds."""
    loop, grabs, times = QEventLoop(), [], []
    while not (times and done(times[-1] - times[0])):
        QTimer.singleShot(60, loop.quit)
        loop.exec()
        grabs.append(window.screen().grabWindow(window.winId()))
        times.append(time.perf_counter())
    frames = [
        ImageQt.fromqpixmap(each).convert("RGB").resize(FILM_SIZE, Image.Resampling.LANCZOS) for each in grabs
    ]
    lengths = [round(1000 * (after - before), -1) for before, after in pairwise(times)]
    return list(zip(frames, lengths, strict=False))


def film(window: Window) -> None:
    """What a newcomer sees with no setting touched: Optimize, and then the penguins."""
    actions = window.bench.actions
    shots = record(window, lambda seconds: seconds > 0.8)
    actions["optimize"].trigger()
    shots += record(window, lambda seconds: seconds > 5.5)
    actions["sample-penguins"].trigger()
    settle(window)
    shots += record(window, lambda seconds: seconds > 3.5)
    frames = [frame for frame, _ in shots]
    # One palette for all the frames, so that what stands still costs nothing.
    width, height = FILM_SIZE
    sheet = Image.new("RGB", (width, 3 * height))
    for place, frame in enumerate((frames[0], frames[len(frames) // 3], frames[-1])):
        sheet.paste(frame, (0, height * place))
    palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    lengths = [length for _, length in shots]
    first.save(FOLDER / "grassview.gif", save_all=True, append_images=rest, duration=lengths, loop=0)


def main() -> None:
    for part in ("search", "tour"):
        warm(part, threading.Event())
    window = open_window(interactive=False)
    bench = window.bench
    window.choose_theme("light")
    settle(window)
    film(window)
    bench.touring.visit_plane(int(bench.touring.tour.ranking.values.argmax()))
    still(window, "tour")
    window.close()

    window = open_window(interactive=False)
    bench = window.bench
    bench.viewing.show_view("atlas")
    bench.editing.open_cell(7, 1, 28, Metric.CHORDAL)
    still(window, "atlas")
    bench.editing.open_cell(3, 1, 40, Metric.CHORDAL, show=True)
    settle(window)
    bench.searching.start()
    still(window, "search")
    window.choose_theme("dark")
    bench.viewing.show_workspace("explore")
    bench.editing.open_construction("icosahedral-6")
    still(window, "binocular")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["GRASSVIEW_HOME"] = home
        main()
