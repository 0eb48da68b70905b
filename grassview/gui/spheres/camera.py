"""An orthographic camera that orbits the origin."""

from dataclasses import dataclass, field

import numpy as np

from grassview.base.arrays import Floats

LEAST_ZOOM, GREATEST_ZOOM = 0.2, 20.0


def _turn(across: float, down: float) -> Floats:
    (c, d), (s, t) = np.cos([across, down]), np.sin([across, down])
    return np.array([[1, 0, 0], [0, d, -t], [0, t, d]]) @ np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])


def _home() -> Floats:
    """The z axis is up, and no other axis points at the eye."""
    return _turn(-0.5, 0.38) @ np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])


@dataclass(frozen=True, eq=False)
class Camera:
    """The rows of `rotation` are the directions right, up and towards the eye."""

    rotation: Floats = field(default_factory=_home)
    zoom: float = 1.0

    def orbited(self, across: float, down: float) -> "Camera":
        return Camera(_turn(across, down) @ self.rotation, self.zoom)

    def zoomed(self, factor: float) -> "Camera":
        return Camera(self.rotation, min(max(self.zoom * factor, LEAST_ZOOM), GREATEST_ZOOM))
