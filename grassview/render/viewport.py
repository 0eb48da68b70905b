"""Zoom and pan: which part of the projection plane a picture shows."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats

Size = tuple[float, float]

LEAST_ZOOM = 0.05
# Beyond this the rounding of float32 points would show.
GREATEST_ZOOM = 20_000.0


@dataclass(frozen=True)
class Viewport:
    """Pixels are logical ones, with y downwards, and a `size` is the picture's (width, height)."""

    extent: float = 1.0
    """The radius, in the data's units, that fits the picture at zoom 1."""
    zoom: float = 1.0
    centre: tuple[float, float] = (0.0, 0.0)
    """The projected point in the middle of the picture."""

    def scale(self, size: Size) -> float:
        """Pixels to a unit of the data."""
        return self.zoom * max(min(size), 1) / (2 * self.extent)

    def to_pixels(self, projected: ArrayLike, size: Size) -> Floats:
        """(..., 2) projected points → (..., 2) pixels."""
        return (np.asarray(projected) - self.centre) * [1, -1] * self.scale(size) + np.divide(size, 2)

    def from_pixels(self, pixels: ArrayLike, size: Size) -> Floats:
        """(..., 2) pixels → (..., 2) projected points."""
        return (np.asarray(pixels) - np.divide(size, 2)) * [1, -1] / self.scale(size) + self.centre

    def panned(self, shift: tuple[float, float], size: Size) -> "Viewport":
        """The view after the picture is dragged by `shift` pixels."""
        x, y = self.from_pixels(np.divide(size, 2) - shift, size)
        return replace(self, centre=(float(x), float(y)))

    def zoomed(self, factor: float, pixel: tuple[float, float], size: Size) -> "Viewport":
        """The view magnified about `pixel`, which keeps showing the same point."""
        view = replace(self, zoom=min(max(self.zoom * factor, LEAST_ZOOM), GREATEST_ZOOM))
        return view.panned(tuple(pixel - view.to_pixels(self.from_pixels(pixel, size), size)), size)

    def reset(self) -> "Viewport":
        return Viewport(self.extent)
