"""Processor time to draw one 900 × 900 tour frame on one core, beside NumPy doing the same binning."""

import time
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from grassview.render.raster import Rasteriser
from grassview.render.scene import Scene, default_slice
from grassview.tour.path import TourPath
from grassview.tour.targets import grand_targets

SIDE = 900


def milliseconds(draw, frames) -> float:
    times = []
    for frame in frames:
        start = time.thread_time()
        draw(frame)
        times.append(time.thread_time() - start)
    return 1e3 * float(np.median(times[1:]))


def with_numpy(scene: Scene, frame) -> None:
    """Only the projection and the four sums for each pixel, with no shading."""
    pixels = scene.points @ (frame.T * scene.view.scale((SIDE, SIDE))).astype(np.float32) + SIDE / 2
    x, y = np.clip(pixels, 0, SIDE - 1).astype(np.intp).T
    cells = y * SIDE + x
    for shift in (0, 8, 16, 24):
        np.bincount(cells, ((scene.palette >> shift) & 255)[scene.codes], SIDE**2)


def main() -> None:
    rng, frames = np.random.default_rng(0), TourPath(grand_targets(10, 2)).lap(30)
    rasteriser, pixels = Rasteriser(), np.empty((SIDE, SIDE), np.uint32)
    print(f"{'rows × 10':>10} {'plain ms':>9} {'selection':>10} {'slice':>7} {'NumPy':>7} {'ratio':>6}")
    for rows in (300, 10_000, 30_000, 100_000, 1_000_000):
        codes = rng.integers(0, 5, rows, np.uint8)
        points = rng.standard_normal((rows, 10), np.float32) + rng.standard_normal((5, 10), np.float32)[codes]
        scene = Scene.of(points - points.mean(axis=0), codes)
        looks = (scene, scene.but(selected=codes == 0), scene.but(slice=default_slice(scene.points)))
        plain, selection, sliced = (
            milliseconds(partial(rasteriser.draw, pixels, look), frames) for look in looks
        )
        line = f"{rows:>10,} {plain:9.2f} {selection:10.2f} {sliced:7.2f}"
        # NumPy draws no discs, so it is a peer only for one-pixel points.
        if scene.point_size == 1:
            peer = milliseconds(partial(with_numpy, scene), frames[:6])
            line += f" {peer:7.1f} {peer / plain:6.1f}"
        print(line)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
