"""Keeps the interpreter from stalling or crashing a window, for as long as any is open."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

from grassview.base.processes import give_way

# Workers hand over the GIL this soon, in seconds, instead of Python's 0.005. Painting a frame lets go of it
# some hundred times, and waits that long each time.
_SWITCH_INTERVAL = 0.00005


class Housekeeping(QObject):
    """Automatic garbage collection could destroy a widget on a worker thread, so a timer collects instead.

    These settings belong to the process, so there is one of these for all the windows.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._windows: set[QObject] = set()  # which nothing else keeps alive, when opened from Python
        self._ticks = 0
        self._modules = 0
        self._was_collecting = True
        self._interval_before = 0.0
        self._timer = QTimer(self, interval=250)
        self._timer.timeout.connect(self._collect)

    def add(self, window: QObject) -> None:
        if not self._windows:
            self._was_collecting = gc.isenabled()
            self._interval_before = sys.getswitchinterval()
            gc.disable()
            give_way.set()
            sys.setswitchinterval(_SWITCH_INTERVAL)
            self._timer.start()
        self._windows.add(window)

    def remove(self, window: QObject) -> None:
        if self._windows == {window}:
            self._timer.stop()
            self._modules = 0
            gc.unfreeze()
            give_way.clear()
            sys.setswitchinterval(self._interval_before)
            if self._was_collecting:
                gc.enable()
        self._windows.discard(window)

    def _collect(self) -> None:
        """What imports have made is frozen: it never dies, and walking it would take a noticeable moment."""
        self._ticks += 1
        imported = len(sys.modules) > self._modules
        self._modules = len(sys.modules)
        gc.collect(1 if imported or self._ticks % 40 else 2)
        if imported:
            gc.freeze()
