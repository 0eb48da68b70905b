"""Whole 900 × 900 frames of the window's tour of ten columns, beside pyqtgraph's ScatterPlotItem.

It needs a display: on a server, run it under xvfb-run with 24-bit colour.
"""

import argparse
import time
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg

from grassview import show_tour
from grassview.gui.app import application, settle

SIDE = 900
PEER_ROWS = 100_000


def frame_times(draw: Callable[[], object], seconds: float = 3) -> np.ndarray:
    """The milliseconds of each frame: by the clock, and of this thread's processor time."""
    times = []
    end = time.perf_counter() + seconds
    while len(times) < 5 or time.perf_counter() < end:
        began = np.array([time.perf_counter(), time.thread_time()])
        draw()
        application().processEvents()
        times.append([time.perf_counter(), time.thread_time()] - began)
    return 1000 * np.transpose(times)


def report(name: str, times: np.ndarray) -> None:
    low, high = np.quantile(times[0], [0.1, 0.9])
    print(
        f"{name:<28} {low:6.1f} to {high:6.1f} ms a frame, {np.median(times[1]):6.1f} ms of processor",
        flush=True,
    )


def clusters(rows: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    classes = rng.integers(5, size=rows)
    return 2 * rng.standard_normal((5, 10))[classes] + rng.standard_normal((rows, 10)), classes


def ours(rows: int) -> np.ndarray:
    data, classes = clusters(rows)
    window = show_tour(data, color=classes, block=False)
    touring = window.bench.touring
    touring.play(False)
    settle(window)
    canvas = window.views.page.view.figure
    window.resize(window.width() + SIDE - canvas.width(), window.height() + SIDE - canvas.height())
    settle(window)
    times = frame_times(lambda: touring.steer(lambda player: player.seek((player.distance + 0.01) % 9)))
    window.close_anyway()
    return times


def peer() -> np.ndarray:
    """It has the easier job of one colour and no blending."""
    data = clusters(PEER_ROWS)[0]
    scatter = pg.ScatterPlotItem(size=2, pen=None, brush=(0, 114, 178, 128))
    plot = pg.PlotWidget()
    plot.addItem(scatter)
    plot.setRange(xRange=(-8, 8), yRange=(-8, 8))
    plot.resize(SIDE, SIDE)
    plot.show()

    def draw() -> None:
        angle = time.perf_counter()
        scatter.setData(pos=np.cos(angle) * data[:, :2] + np.sin(angle) * data[:, 2:4])
        plot.viewport().repaint()

    return frame_times(draw)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", type=int, nargs="*", default=[1_000_000], help="besides 100,000")
    times = {rows: ours(rows) for rows in [PEER_ROWS, *parser.parse_args().rows]}
    for rows, each in times.items():
        report(f"grassview, {rows:,} rows", each)
    other = peer()
    report(f"pyqtgraph, {PEER_ROWS:,} rows", other)
    print(
        f"pyqtgraph takes {np.median(other[1]) / np.median(times[PEER_ROWS][1]):.0f} times the processor time"
    )


if __name__ == "__main__":
    main()
