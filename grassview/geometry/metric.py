"""The paper's three distances, as functions of the principal angles."""

import math

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.checks import real_array, real_number
from grassview.base.errors import InputError, Named


class Metric(Named):
    """A distance on G(m, n), as a function of the principal angles θ₁ ≤ … ≤ θₙ.

    Every "value" in the package is the square of one. A `metric` argument also takes the plain name.

    Parameters
    ----------
    value : {"chordal", "geodesic", "max-angle"}
        d_c = √(Σ sin²θᵢ), d_g = √(Σ θᵢ²) or d_m = θₙ.

    Examples
    --------
    >>> import grassview as gv
    >>> gv.Metric("max-angle").symbol
    'd_m²'
    """

    CHORDAL = "chordal"
    GEODESIC = "geodesic"
    MAX_ANGLE = "max-angle"

    @property
    def symbol(self) -> str:
        """The squared distance as the paper writes it."""
        return {Metric.CHORDAL: "d_c²", Metric.GEODESIC: "d_g²", Metric.MAX_ANGLE: "d_m²"}[self]

    def squared(self, angles: ArrayLike) -> Floats:
        """The squared distance of subspaces with these principal angles.

        Parameters
        ----------
        angles : array_like, shape (..., n)
            In radians.

        Returns
        -------
        float or ndarray, shape (...)
            Σ sin²θ, Σ θ² or max θ².

        Examples
        --------
        >>> import grassview as gv
        >>> import numpy as np
        >>> print(gv.Metric.CHORDAL.squared([np.pi / 6, np.pi / 2]).round(6))
        1.25
        """
        angles = real_array(angles, "angles")
        if not angles.ndim or not angles.shape[-1]:
            raise InputError(f"angles must have shape (..., n) with n ≥ 1, not {angles.shape}")
        if self is Metric.CHORDAL:
            return np.sum(np.sin(angles) ** 2, axis=-1)
        if self is Metric.GEODESIC:
            return np.sum(angles**2, axis=-1)
        return np.max(angles, axis=-1) ** 2

    def angle(self, value: float) -> float:
        """The angle between two lines that are at a given squared distance.

        Parameters
        ----------
        value : float
            The squared distance. Below 0 it counts as 0, and a chordal one above 1 counts as 1.

        Returns
        -------
        float
            In radians.

        Examples
        --------
        >>> import grassview as gv
        >>> round(gv.Metric.CHORDAL.angle(0.5), 4)
        0.7854
        """
        value = max(0.0, real_number(value, "value"))
        return math.asin(math.sqrt(min(value, 1.0))) if self is Metric.CHORDAL else math.sqrt(value)
