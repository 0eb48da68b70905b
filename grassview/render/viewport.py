"""Zoom, pan and orbit: which part of the projection a picture shows."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats

Size = tuple[float, float]

LEAST_ZOOM = 0.05
# Beyond this the rounding of float32 points would show.
GREATEST_ZOOM = 20_000.0
# A stretch that lets any picture use its whole width.
FULL_STRETCH = 100.0
_STEEPEST = np.pi / 2


@dataclass(frozen=True)
class Viewport:
    """Pixels are logical ones, with y downwards, and a `size` is the picture's (width, height)."""

    extent: float = 1.0
    """The radius, in the data's units, that fits the picture at zoom 1."""
    zoom: float = 1.0
    centre: tuple[float, float] = (0.0, 0.0)
    """The projected point in the middle of the picture."""
    reach: float = 1.0
    """How many times the extent must fit along the picture's longer side. It shrinks only a squarish one."""
    stretch: float = 1.0
    """How many times larger the scale may be along the picture's longer side, in order to fill it."""
    yaw: float = 0.0
    pitch: float = 0.0
    """In radians, how far a tour of dimension 3 is turned to the right, and tipped towards the viewer."""

    def scale(self, size: Size) -> float:
        """Pixels to a unit of the data, along the picture's shorter side."""
        return self.zoom * max(min(*size, max(size) / self.reach), 1) / (2 * self.extent)

    def scales(self, size: Size) -> Floats:
        """Pixels to a unit of the data, rightwards and upwards. The second is negative."""
        scale = self.scale(size)
        longer = min(self.stretch * scale, self.zoom * max(*size, 1) / (2 * self.extent * self.reach))
        return np.array([longer, -scale] if size[0] >= size[1] else [scale, -longer])

    def to_pixels(self, projected: ArrayLike, size: Size) -> Floats:
        """(..., 2) projected points → (..., 2) pixels."""
        return (np.asarray(projected) - self.centre) * self.scales(size) + np.divide(size, 2)

    def from_pixels(self, pixels: ArrayLike, size: Size) -> Floats:
        """(..., 2) pixels → (..., 2) projected points."""
        return (np.asarray(pixels) - np.divide(size, 2)) / self.scales(size) + self.centre

    def panned(self, shift: tuple[float, float], size: Size) -> "Viewport":
        """The view after the picture is dragged by `shift` pixels."""
        x, y = self.from_pixels(np.divide(size, 2) - shift, size)
        return replace(self, centre=(float(x), float(y)))

    def zoomed(self, factor: float, pixel: tuple[float, float], size: Size) -> "Viewport":
        """The view magnified about `pixel`, which keeps showing the same point."""
        view = replace(self, zoom=min(max(self.zoom * factor, LEAST_ZOOM), GREATEST_ZOOM))
        return view.panned(tuple(pixel - view.to_pixels(self.from_pixels(pixel, size), size)), size)

    def orbited(self, right: float, down: float) -> "Viewport":
        """The view after the near side of the cloud is dragged by these angles."""
        pitch = float(np.clip(self.pitch + down, -_STEEPEST, _STEEPEST))
        return replace(self, yaw=self.yaw + right, pitch=pitch)

    def camera(self) -> Floats:
        """The rotation from a tour's three coordinates to rightwards, upwards and towards the viewer."""
        cos, sin = np.cos(self.yaw), np.sin(self.yaw)
        turn = np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])
        cos, sin = np.cos(self.pitch), np.sin(self.pitch)
        return np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]]) @ turn

    def reset(self) -> "Viewport":
        return replace(self, zoom=1.0, centre=(0.0, 0.0))
