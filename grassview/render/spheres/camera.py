"""An orthographic camera that orbits the origin."""

from dataclasses import dataclass, field, replace

import numpy as np

from grassview.base.arrays import Floats

LEAST_ZOOM = 0.2
GREATEST_ZOOM = 20.0


def _turn(across: float, down: float) -> Floats:
    (c, d), (s, t) = np.cos([across, down]), np.sin([across, down])
    return np.array([[1, 0, 0], [0, d, -t], [0, t, d]]) @ np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])


def _first_view() -> Floats:
    """The z axis is up, and no other axis points at the eye."""
    return _turn(-0.5, 0.38) @ np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])


@dataclass(frozen=True, eq=False)
class Camera:
    """The rows of `rotation` are the directions right, up and towards the eye.

    `home` is the rotation that it began with. What must stay put during an orbit, such as colours by
    position, is fixed to that.
    """

    rotation: Floats = field(default_factory=_first_view)
    zoom: float = 1.0
    home: Floats = field(default_factory=_first_view)

    @classmethod
    def facing(cls, point: Floats, up: Floats) -> "Camera":
        """Looking at a unit vector, from a little aside so that it does not hide its opposite."""
        right = np.cross(up, point)
        right /= np.linalg.norm(right)
        rotation = _turn(-0.22, 0.17) @ np.array([right, np.cross(point, right), point])
        return cls(rotation, home=rotation)

    @property
    def eye(self) -> Floats:
        return self.rotation[2]

    def orbited(self, across: float, down: float) -> "Camera":
        return replace(self, rotation=_turn(across, down) @ self.rotation)

    def zoomed(self, factor: float) -> "Camera":
        return replace(self, zoom=min(max(self.zoom * factor, LEAST_ZOOM), GREATEST_ZOOM))
