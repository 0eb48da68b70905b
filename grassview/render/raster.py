"""Display: draws a scene's points into 32-bit pixels, and finds the rows under the mouse."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import InputError
from grassview.render import raster_kernels as kernels
from grassview.render.palette import channels
from grassview.render.raster_kernels import PHASES, RUN, Singles
from grassview.render.scene import Scene, read_only
from grassview.render.viewport import Size

Pixels = NDArray[np.uint32]

_EVERY_ROW = np.empty(0, bool)
_MOST_CORNERS = 400


@dataclass(frozen=True, eq=False)
class Layer:
    """Rows that are drawn alike. Later layers lie over earlier ones."""

    rows: Bools | None
    """None for all."""
    point_size: float
    opacity: float
    strength: float = 1.0
    """The greatest alpha that any pile of these points reaches."""


def _both(first: Bools | None, second: Bools | None) -> Bools | None:
    return second if first is None else first if second is None else first & second


def _frame(scene: Scene, frame: Floats) -> Floats:
    frame = np.asarray(frame, float)
    if frame.shape != (2, scene.points.shape[1]):
        raise InputError(
            f"a frame for these points has shape (2, {scene.points.shape[1]}), not {frame.shape}"
        )
    return frame


def _in_slice(scene: Scene, frame: Floats) -> Bools | None:
    if scene.slice is None:
        return None
    inside = np.empty(len(scene.points), bool)
    kernels.within(scene.points, _frame(scene, frame).astype(np.float32, "C"), float(scene.slice), inside)
    return inside


def layers(scene: Scene, frame: Floats) -> list[Layer]:
    """From the back: the rows outside the slice, those not selected, and the rest."""
    size, opacity, rows = scene.point_size, scene.opacity, scene.shown
    stack = []
    if (inside := _in_slice(scene, frame)) is not None:
        stack.append(Layer(_both(rows, ~inside), min(size, max(size / 2.5, 1)), opacity, 0.28))
        rows, opacity = _both(rows, inside), opacity**0.5
    if scene.selected is not None and scene.selected.any():
        stack.append(Layer(_both(rows, ~scene.selected), size, opacity, 0.22))
        rows, opacity = _both(rows, scene.selected), opacity**0.3
        # A few single pixels would be lost among a million.
        size = max(1.15 * size, 3) if np.count_nonzero(scene.selected) < 5000 else size
    return [*stack, Layer(rows, size, opacity)]


@lru_cache(maxsize=8)
def _stamps(diameter: float) -> Singles:
    """The share of each pixel that a disc covers, at each subpixel place: (PHASES, PHASES, side, side)."""
    if diameter <= 1:
        return np.ones((1, 1, 1, 1), np.float32)
    side = int(np.ceil(diameter + 1))
    offsets = np.arange(side) - side / 2 + 1 - (np.arange(PHASES)[:, None] + 0.5) / PHASES
    cover = np.clip(diameter / 2 + 0.5 - np.hypot(offsets[:, None, :, None], offsets[None, :, None, :]), 0, 1)
    # Equal ink at every phase, or small points would twinkle as they move.
    ink = cover.sum(axis=(2, 3), keepdims=True)
    return (cover * ink.mean() / ink).astype(np.float32)


class Rasteriser:
    """Keeps the working memory between frames, so use one for each thread."""

    def __init__(self) -> None:
        self._xy = np.empty((2, 0), np.float32)
        self._sums = np.zeros(0, np.float32)
        self._touched = np.zeros((0, 0), bool)

    def _project(self, scene: Scene, frame: Floats, size: Size) -> tuple[Singles, Singles]:
        if self._xy.shape[1] != len(scene.points):
            self._xy = np.empty((2, len(scene.points)), np.float32)
        axes = (_frame(scene, frame) * [[1], [-1]] * scene.view.scale(size)).astype(np.float32, "C")
        x0, y0 = scene.view.to_pixels((0, 0), size)
        kernels.project(scene.points, axes, x0, y0, self._xy[0], self._xy[1])
        return self._xy[0], self._xy[1]

    def draw(self, pixels: Pixels, scene: Scene, frame: Floats, pixel_ratio: float = 1.0) -> None:
        """Fill the C-contiguous (height, width) `pixels` with opaque 0xAARRGGBB values.

        `pixel_ratio` is the number of these pixels to a logical one.
        """
        if pixels.dtype != np.uint32 or pixels.ndim != 2 or not pixels.flags.c_contiguous:
            raise InputError("the pixels must be a C-contiguous uint32 array of shape (height, width)")
        height, width = pixels.shape
        runs = -(-width // RUN)
        if self._touched.shape != (height, runs):
            self._touched = np.zeros((height, runs), bool)
            self._sums = np.zeros(4 * height * runs * RUN, np.float32)
        xs, ys = self._project(scene, frame, (width, height))
        colours = np.ones((256, 4), np.float32)
        colours[:, :3] = channels(scene.palette)
        pixels.fill(scene.background | 0xFF000000)
        ink = 255.0 if scene.dark else 0.0
        for layer in layers(scene, frame):
            rows = read_only(_EVERY_ROW if layer.rows is None else layer.rows)
            # One-pixel points stay single on dense screens, where nine times the work would stall them.
            diameter = layer.point_size * pixel_ratio if layer.point_size > 1 else 1.0
            opacity = layer.opacity
            if layer.point_size <= 1:
                opacity = 1 / (1 + (1 / opacity - 1) / pixel_ratio**2)
            kernels.splat(
                xs, ys, scene.codes, colours, rows, _stamps(diameter), self._sums, self._touched, width
            )
            kernels.resolve(self._sums, self._touched, pixels, float(opacity), layer.strength, ink, 0.7)

    def picture(self, scene: Scene, frame: Floats, size: tuple[int, int], pixel_ratio: float = 1.0) -> Pixels:
        """New pixels for a picture of the logical `size` (width, height)."""
        pixels = np.empty((round(size[1] * pixel_ratio), round(size[0] * pixel_ratio)), np.uint32)
        self.draw(pixels, scene, frame, pixel_ratio)
        return pixels

    def rows_inside(self, scene: Scene, frame: Floats, size: Size, polygon: ArrayLike) -> Bools:
        """The (rows,) mask of the shown rows within a lasso of (K, 2) logical pixels."""
        corners = np.asarray(polygon, float).reshape(-1, 2)
        corners = np.ascontiguousarray(corners[:: 1 + len(corners) // _MOST_CORNERS])
        inside = np.zeros(len(scene.points), bool)
        if len(corners) >= 3:
            kernels.enclosed(*self._project(scene, frame, size), corners, inside)
        pickable = _both(scene.shown, _in_slice(scene, frame))
        return inside if pickable is None else inside & pickable

    def nearest_row(
        self, scene: Scene, frame: Floats, size: Size, pixel: tuple[float, float], reach: float = 6.0
    ) -> int | None:
        """The shown row nearest to a logical `pixel`, if its disc comes within `reach` of it."""
        xs, ys = self._project(scene, frame, size)
        (x, y), reach = map(float, pixel), reach + scene.point_size / 2
        near = np.flatnonzero((xs > x - reach) & (xs < x + reach) & (ys > y - reach) & (ys < y + reach))
        if (pickable := _both(scene.shown, _in_slice(scene, frame))) is not None:
            near = near[pickable[near]]
        apart = np.hypot(xs[near] - x, ys[near] - y)
        return int(near[apart.argmin()]) if len(near) and apart.min() <= reach else None


def thumbnails(scene: Scene, planes: Floats, side: int = 96, pixel_ratio: float = 1.0) -> Pixels:
    """A small picture of each of the (N, 2, m) planes, filled by its view: (N, height, width)."""
    small, rasteriser = scene.miniature(side), Rasteriser()
    return np.stack(
        [rasteriser.picture(small.fitted(plane), plane, (side, side), pixel_ratio) for plane in planes]
    )


def warm_up() -> None:
    """Compile the kernels, which takes seconds on the very first run. Call it from a worker thread."""
    scene, rasteriser = Scene.of(np.eye(2)).but(slice=1.0), Rasteriser()
    rasteriser.picture(scene, np.eye(2), (8, 8))
    rasteriser.rows_inside(scene, np.eye(2), (8, 8), [(0, 0), (8, 0), (0, 8)])
