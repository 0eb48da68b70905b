"""The paper's three distances, as functions of the principal angles."""

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import Named


class Metric(Named):
    """A distance on G(m, n). Every "value" in the package is the square of one."""

    CHORDAL = "chordal"
    GEODESIC = "geodesic"
    MAX_ANGLE = "max-angle"

    @property
    def symbol(self) -> str:
        """The squared distance as the paper writes it."""
        return {Metric.CHORDAL: "d_c²", Metric.GEODESIC: "d_g²", Metric.MAX_ANGLE: "d_m²"}[self]

    def squared(self, angles: Floats) -> Floats:
        """Σ sin²θ, Σ θ² or max θ², over the last axis of `angles`."""
        if self is Metric.CHORDAL:
            return np.sum(np.sin(angles) ** 2, axis=-1)
        if self is Metric.GEODESIC:
            return np.sum(angles**2, axis=-1)
        return np.max(angles, axis=-1) ** 2
