"""The sage transform of Laa, Cook and Lee (2022), which undoes the piling up at the centre of wide data."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grassview.base.checks import real_number
from grassview.render.extent import bulk_of

Singles = NDArray[np.float32]

# The share of the picture's extent that the disc takes.
SAGE_DISC = 0.96


@dataclass(frozen=True)
class Sage:
    """Moves projected points along their radii, so that a uniform ball would fill a disc evenly."""

    dimension: float
    """The ball's dimension. A greater one magnifies the centre more."""
    radius: float
    """The ball's radius. Rows beyond it are drawn on the disc's rim."""

    def __post_init__(self) -> None:
        real_number(self.dimension, "the sage transform's dimension", 0.01, 1e5)
        real_number(self.radius, "the sage transform's radius", 1e-35)

    @classmethod
    def of(cls, points: NDArray[np.floating], strength: float = 1.0) -> "Sage":
        """The ball that holds all but the outliers, with `strength` times the dimension of the points."""
        strength = real_number(strength, "the strength of the sage transform", 0.01, 100)
        radius = np.quantile(np.linalg.norm(bulk_of(points), axis=1), 0.99)
        return cls(strength * points.shape[1], float(radius) or 1.0)

    def spread(self, xs: Singles, ys: Singles) -> None:
        """Map projected points to the unit disc in place: r becomes √(1 − (1 − r²/R²)^(p/2))."""
        xs /= self.radius
        ys /= self.radius
        squares = np.maximum(xs * xs + ys * ys, 1e-20)
        with np.errstate(divide="ignore"):
            inside = -np.expm1(np.log1p(-np.minimum(squares, 1)) * (self.dimension / 2))
        factors = np.sqrt(inside / squares)
        xs *= factors
        ys *= factors
