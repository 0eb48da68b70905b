"""Display: draws a scene's points into 32-bit pixels, and finds the rows under the mouse."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import InputError
from grassview.render import densities
from grassview.render import raster_kernels as kernels
from grassview.render.palette import channels
from grassview.render.raster_kernels import PHASES, RUN, Pixels, Singles
from grassview.render.sage import SAGE_DISC
from grassview.render.scene import DEPTH, DEPTH_SLABS, Scene, read_only
from grassview.render.strokes import Strokes, edge_marks, floor, row_lines
from grassview.render.viewport import Size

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


def _in_slice(scene: Scene, frame: Floats) -> Bools | None:
    if scene.slice is None:
        return None
    axes = np.zeros((3, scene.points.shape[1]), np.float32)
    axes[: len(frame)] = scene.facing(frame)
    inside = np.empty(len(scene.points), bool)
    kernels.within(scene.points, axes, float(scene.slice), inside)
    return inside


def _by_depth(scene: Scene, frame: Floats, layer: Layer) -> list[Layer]:
    """The layer cut into slabs from the back, in which nearer points are larger and stronger."""
    count = DEPTH_SLABS if len(scene.points) <= 100_000 else 3
    depths = scene.points @ (scene.facing(frame)[2] / (DEPTH * scene.view.extent)).astype(np.float32)
    slabs = np.clip(np.nan_to_num(depths + 1) * (count / 2), 0, count - 1).astype(np.uint8)
    return [
        Layer(
            _both(layer.rows, slabs == slab),
            layer.point_size * (0.6 + 0.8 * nearness) if layer.point_size > 1 else 1,
            layer.opacity,
            layer.strength * (0.35 + 0.65 * nearness),
        )
        for slab, nearness in enumerate(np.linspace(0, 1, count).tolist())
    ]


def layers(scene: Scene, frame: Floats) -> list[Layer]:
    """From the back: the rows outside the slice, those not selected, and the rest, in order of depth."""
    size = scene.point_size
    opacity = scene.opacity
    rows = scene.shown
    stack = []
    if (inside := _in_slice(scene, frame)) is not None:
        stack.append(Layer(_both(rows, ~inside), min(size, max(size / 2.5, 1)), opacity, 0.28))
        rows = _both(rows, inside)
        opacity **= 0.5
    if scene.selected is not None and scene.selected.any():
        stack.append(Layer(_both(rows, ~scene.selected), size, opacity, 0.22))
        rows = _both(rows, scene.selected)
        opacity **= 0.3
        # A few single pixels would be lost among a million.
        size = max(1.15 * size, 3) if np.count_nonzero(scene.selected) < 5000 else size
    front = Layer(rows, size, opacity)
    return stack + (_by_depth(scene, frame, front) if len(frame) == 3 else [front])


@lru_cache(maxsize=32)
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


def _colours(scene: Scene) -> Singles:
    """Red, green, blue and 1 for each code."""
    colours = np.ones((len(scene.inks), 4), np.float32)
    colours[:, :3] = channels(scene.inks)
    return colours


def _draw_strokes(pixels: Pixels, strokes: Strokes, pixel_ratio: float) -> None:
    finite = np.isfinite(strokes.ends).all(axis=(1, 2))
    alphas = np.broadcast_to(strokes.alphas, finite.shape)[finite]
    ends = np.ascontiguousarray(strokes.ends[finite], float)
    colours = np.ascontiguousarray(strokes.colours[finite], np.float32)
    kernels.stroke(pixels, ends, colours, alphas, float(strokes.width * pixel_ratio))


def _draw_curve(pixels: Pixels, scene: Scene, curve: densities.Curve, pixel_ratio: float) -> None:
    height, width = pixels.shape
    line = densities.outline(curve, (width, height))
    colour = channels(scene.inks[curve.code]).astype(np.float32)
    tops = np.interp(np.arange(width) + 0.5, *line.T)
    kernels.fill_below(
        pixels, tops, round(densities.BASELINE * height), colour, densities.FILL * curve.strength
    )
    ends = np.stack([line[:-1], line[1:]], axis=1)
    _draw_strokes(pixels, Strokes(ends, np.tile(colour, (len(ends), 1)), curve.strength, 1.8), pixel_ratio)


class Rasteriser:
    """Keeps the working memory between frames, so use one for each thread."""

    def __init__(self) -> None:
        self._xy = np.empty((2, 0), np.float32)
        self._sums = np.zeros(0, np.float32)
        self._touched = np.zeros((0, 0), bool)
        self._densities: tuple[Scene, densities.Densities] | None = None

    def _densities_of(self, scene: Scene) -> densities.Densities:
        """Zooming and selecting make new scenes, but leave these as they are."""
        if self._densities is not None:
            last, found = self._densities
            if (
                last.points is scene.points
                and last.codes is scene.codes
                and last.view.extent == scene.view.extent
            ):
                return found
        self._densities = scene, densities.densities_of(scene)
        return self._densities[1]

    def places(self, scene: Scene, frame: Floats, size: Size) -> tuple[Singles, Singles]:
        """Each row's pixel, rightwards and downwards. The next call writes over both arrays."""
        if self._xy.shape[1] != len(scene.points):
            self._xy = np.empty((2, len(scene.points)), np.float32)
        xs, ys = self._xy
        axes = scene.facing(frame)[[0, min(len(frame) - 1, 1)]]
        scales = scene.view.scales(size)
        origin = scene.view.to_pixels((0, 0), size)
        if scene.sage is None or len(frame) == 1:
            kernels.project(
                scene.points, (axes * scales[:, None]).astype(np.float32, "C"), origin[0], origin[1], xs, ys
            )
        else:
            kernels.project(scene.points, axes.astype(np.float32, "C"), 0.0, 0.0, xs, ys)
            scene.sage.spread(xs, ys)
            self._xy *= (SAGE_DISC * scene.view.extent * scales[:, None]).astype(np.float32)
            self._xy += origin[:, None].astype(np.float32)
        if len(frame) == 1:
            np.multiply(self._densities_of(scene).levels, size[1], out=ys)
        return xs, ys

    def curves(self, scene: Scene, frame: Floats, size: Size) -> list[densities.Curve]:
        """The densities at the last `places`. Only a tour of dimension 1 has any."""
        return (
            densities.curves(scene, self._densities_of(scene), self._xy[0] / size[0])
            if len(frame) == 1
            else []
        )

    def strokes(
        self, scene: Scene, frame: Floats, size: tuple[int, int], pixel_ratio: float = 1.0
    ) -> list[Strokes]:
        """The lines that lie under the points at the last `places`."""
        xs, ys = self._xy
        found = [floor(scene, size)] if len(frame) == 3 else []
        if scene.lines is not None and len(frame) > 1:
            found.append(row_lines(scene, xs, ys))
        if scene.edge_marks:
            rim = np.zeros((4, max(*size, 1), 4), np.float32)
            rows = read_only(_EVERY_ROW if scene.shown is None else scene.shown)
            kernels.gather_outside(xs, ys, scene.codes, _colours(scene), rows, *size, rim)
            found.append(edge_marks(rim, size, pixel_ratio))
        return found

    def draw(self, pixels: Pixels, scene: Scene, frame: Floats, pixel_ratio: float = 1.0) -> None:
        """Fill the C-contiguous (height, width) `pixels` with opaque 0xAARRGGBB values.

        `pixel_ratio` is the number of these pixels to a logical one.
        """
        if pixels.dtype != np.uint32 or pixels.ndim != 2 or not pixels.flags.c_contiguous:
            raise InputError("the pixels must be a C-contiguous uint32 array of shape (height, width)")
        height, width = pixels.shape
        if not pixels.size:
            return
        runs = -(-width // RUN)
        if self._touched.shape != (height, runs):
            self._touched = np.zeros((height, runs), bool)
            self._sums = np.zeros(4 * height * runs * RUN, np.float32)
        xs, ys = self.places(scene, frame, (width, height))
        pixels.fill(scene.background | 0xFF000000)
        for curve in self.curves(scene, frame, (width, height)):
            _draw_curve(pixels, scene, curve, pixel_ratio)
        for strokes in self.strokes(scene, frame, (width, height), pixel_ratio):
            _draw_strokes(pixels, strokes, pixel_ratio)
        colours = _colours(scene)
        ink = 255.0 if scene.dark else 0.0
        for layer in layers(scene, frame):
            rows = read_only(_EVERY_ROW if layer.rows is None else layer.rows)
            # One-pixel points stay single on dense screens, where nine times the work would stall them.
            diameter = layer.point_size * pixel_ratio if layer.point_size > 1 else 1.0
            opacity = layer.opacity
            if layer.point_size <= 1:
                opacity = 1 / (1 + (1 / opacity - 1) / pixel_ratio**2)
            if diameter <= 1 and layer.rows is None:
                kernels.splat_dots(xs, ys, scene.codes, colours, self._sums, self._touched, width)
            else:
                stamps = _stamps(diameter)
                kernels.splat(xs, ys, scene.codes, colours, rows, stamps, self._sums, self._touched, width)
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
            kernels.enclosed(*self.places(scene, frame, size), corners, inside)
        pickable = _both(scene.shown, _in_slice(scene, frame))
        return inside if pickable is None else inside & pickable

    def nearest_row(
        self, scene: Scene, frame: Floats, size: Size, pixel: tuple[float, float], reach: float = 6.0
    ) -> int | None:
        """The shown row nearest to a logical `pixel`, if its disc comes within `reach` of it.

        A row beyond the picture is found at its mark on the edge.
        """
        xs, ys = self.places(scene, frame, size)
        np.clip(xs, 0, size[0], out=xs)
        np.clip(ys, 0, size[1], out=ys)
        x, y = map(float, pixel)
        reach += scene.point_size / 2
        near = np.flatnonzero((xs > x - reach) & (xs < x + reach) & (ys > y - reach) & (ys < y + reach))
        if (pickable := _both(scene.shown, _in_slice(scene, frame))) is not None:
            near = near[pickable[near]]
        apart = np.hypot(xs[near] - x, ys[near] - y)
        return int(near[apart.argmin()]) if len(near) and apart.min() <= reach else None


def thumbnails(scene: Scene, planes: Floats, side: int = 96, pixel_ratio: float = 1.0) -> Pixels:
    """A small picture of each of the (N, d, m) planes, filled by its view: (N, height, width)."""
    small, rasteriser = scene.miniature(side), Rasteriser()
    return np.stack(
        [rasteriser.picture(small.fitted(plane), plane, (side, side), pixel_ratio) for plane in planes]
    )


def warm_up() -> None:
    """Compile the kernels, which takes seconds on the very first run. Call it from a worker thread."""
    scene = Scene.of(np.eye(2)).but(slice=1.0)
    rasteriser = Rasteriser()
    rasteriser.picture(scene, np.eye(1, 2), (8, 8))
    rasteriser.picture(scene.but(slice=None, point_size=1), np.eye(2), (8, 8))
    rasteriser.rows_inside(scene, np.eye(2), (8, 8), [(0, 0), (8, 0), (0, 8)])
