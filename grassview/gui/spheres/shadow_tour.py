"""A grand tour of three-dimensional views, for points that live in more dimensions."""

import numpy as np
from PySide6.QtCore import QElapsedTimer, QTimer

from grassview.base.arrays import Floats
from grassview.geometry.angles import Geodesic
from grassview.gui.widgets.canvas import Canvas
from grassview.render.spheres.embedding import leading_three

_SPEED = 0.3


class ShadowTour:
    """Repaints `widget` for as long as it is visible and keeps asking for frames."""

    def __init__(self, widget: Canvas) -> None:
        self._rng, self._clock = np.random.default_rng(0), QElapsedTimer()
        self._timer = QTimer(widget, singleShot=True, interval=25)
        self._timer.timeout.connect(widget.refresh)
        self._frame: Floats = np.eye(3)
        self._leg: Geodesic | None = None
        self._along = 0.0
        self._clock.start()

    def project(self, points: Floats, moving: bool = True) -> Floats:
        """(K, D) → (K, 3)."""
        dimension = points.shape[1]
        if dimension <= 3:
            return leading_three(points)
        if self._frame.shape[1] != dimension:
            self._frame, self._leg = np.linalg.qr(self._rng.standard_normal((dimension, 3))).Q.T, None
        elapsed = min(self._clock.restart() / 1000, 0.1)
        if moving:
            if self._leg is None or self._along >= self._leg.length:
                self._leg, self._along = Geodesic(self._frame, self._rng.standard_normal((3, dimension))), 0.0
            self._along += _SPEED * elapsed
            self._frame = self._leg(self._along / self._leg.length)
            self._timer.start()
        return points @ self._frame.T
