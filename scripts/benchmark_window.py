"""The window's figures. It needs a display: on a server, run it under xvfb-run with 24-bit colour.

python scripts/benchmark_window.py watching  frames a second during a descent, and what they cost the search
python scripts/benchmark_window.py first-run  from pressing Optimize to motion, with nothing compiled
python scripts/benchmark_window.py stalls    the longest pause of the event loop during searches
python scripts/benchmark_window.py startup   from the command to a packing on screen
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer

from grassview import Metric
from grassview.gui.app import open_window, settle
from grassview.gui.window import Window
from grassview.render.descent.timeline import Motion


def wait(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def wait_for(condition: Callable[[], object]) -> None:
    while not condition():
        wait(0.005)


def warmed_window() -> Window:
    """A window that has searched once, so that nothing remains to be loaded."""
    window = open_window(interactive=False)
    window.bench.searching.configure(seconds=0.3)
    window.bench.searching.start()
    settle(window)
    return window


def watched_search(window: Window, starts: int, moving: bool) -> tuple[float, list[float]]:
    """The seconds that so many starts take, and the times of the frames painted meanwhile.

    With `moving` the descent is replayed all the while, which is the worst case. Otherwise the view is still.
    """
    bench, document, painted = window.bench, window.bench.document, []
    bench.searching.configure(seconds=0, seed=0)
    began = time.perf_counter()
    bench.searching.start(paused=not moving)
    canvas = window.views.page.view.figure
    paint = canvas.paint
    canvas.paint = lambda *given: (paint(*given), painted.append((time.perf_counter(), document.moment)))
    while document.progress.starts < starts:
        wait(0.02)
        if moving and document.moment and document.moment.purpose == "where the descent ended":
            bench.playback.replay()
    seconds = time.perf_counter() - began
    del canvas.paint
    document.end_driving()
    settle(window)
    descending = [moment is not None and moment.motion is Motion.DESCENT for _, moment in painted]
    gaps = np.diff([when for when, _ in painted])
    return seconds, [gap for gap, *both in zip(gaps, descending, descending[1:], strict=False) if all(both)]


def watching() -> None:
    window = warmed_window()
    for *cell, starts in ((3, 1, 100, 30), (4, 2, 50, 40)):
        window.bench.editing.open_cell(*cell, Metric.CHORDAL)
        settle(window, ignoring=("bound",))
        ratios, gaps = [], []
        for _ in range(3):
            still, _ = watched_search(window, starts, moving=False)
            seconds, between = watched_search(window, starts, moving=True)
            ratios.append(still / seconds)
            gaps += between
        speeds = ", ".join(f"{ratio:.0%}" for ratio in sorted(ratios))
        print(
            f"{cell}: {1 / np.mean(gaps):.0f} frames a second; the search keeps {speeds} of its speed",
            flush=True,
        )
    window.close()


def first_run() -> None:
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        window = open_window()
        document = window.bench.document
        wait(0.2)
        shown, began = document.packing, time.perf_counter()
        window.bench.actions["optimize"].trigger()
        wait_for(lambda: document.packing is not shown)
        print(f"the points move after {time.perf_counter() - began:.1f} s", flush=True)
        wait_for(lambda: document.progress.starts)
        print(f"the compiled search runs after {time.perf_counter() - began:.1f} s")
        window.close_anyway()


def stalls() -> None:
    window, ticks = warmed_window(), []
    bench = window.bench
    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    bench.searching.configure(seconds=6)
    cases = (
        (3, 1, 30, "lines"),
        (4, 2, 40, "binocular"),
        (10, 2, 50, "distances"),
        (4, 2, 30, "tour"),
        (3, 1, 150, "lines"),
        (3, 1, 300, "lines"),
        (3, 1, 1000, "lines"),
    )
    for *cell, view in cases:
        if view == "tour":
            bench.tables.sample("penguins")
            settle(window)
        bench.editing.open_cell(*cell, Metric.CHORDAL)
        settle(window)
        bench.viewing.show_view(view)
        settle(window)
        ticks.clear()
        bench.searching.start()
        settle(window)
        gaps = 1000 * np.diff(ticks)
        print(f"{cell}, {view}: longest {gaps.max():.0f} ms, 99% within {np.quantile(gaps, 0.99):.0f} ms")
    window.close()


_FIRST_PAINT = """
import os
from grassview.gui.spheres.canvas import SphereCanvas
from grassview.cli.main import main
paint = SphereCanvas.paint
SphereCanvas.paint = lambda *given: (paint(*given), os._exit(0))
main([])
"""


def startup() -> None:
    def seconds(script: str) -> float:
        began = time.perf_counter()
        subprocess.run([sys.executable, "-c", script], check=True)
        return time.perf_counter() - began

    empty = "from PySide6.QtWidgets import *; a = QApplication(); w = QWidget(); w.show(); a.processEvents()"
    ours, peer = (statistics.median(seconds(script) for _ in range(5)) for script in (_FIRST_PAINT, empty))
    print(f"a packing shows after {ours:.2f} s, {ours / peer:.1f} times an empty Qt window's {peer:.2f} s")


if __name__ == "__main__":
    parts = {part.__name__.replace("_", "-"): part for part in (watching, first_run, stalls, startup)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    with tempfile.TemporaryDirectory() as home:
        os.environ["GRASSVIEW_HOME"] = home
        parts[parser.parse_args().part]()
