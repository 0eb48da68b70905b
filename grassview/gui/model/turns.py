"""Spreading costly redrawing over the event loop."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer

_GAP = 3


class Turns(QObject):
    """Left alone, Qt repaints all that has changed in one go, and input waits for the sum.

    So during a search each part asks for a turn. They come one at a time, and asking twice counts once.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: dict[Callable[[], object], None] = {}
        self._resting = False
        self._timer = QTimer(self, singleShot=True, interval=_GAP, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._serve)

    def ask(self, redraw: Callable[[], object]) -> None:
        self._waiting[redraw] = None
        if not (self._timer.isActive() or self._resting):
            self._timer.start()

    def _serve(self) -> None:
        redraw = next(iter(self._waiting))
        del self._waiting[redraw]
        try:
            redraw()
        finally:
            # Qt paints what has changed before it gets to this, so the gap follows the painting.
            self._resting = True
            QTimer.singleShot(0, self, self._go_on)

    def _go_on(self) -> None:
        self._resting = False
        if self._waiting:
            self._timer.start()
