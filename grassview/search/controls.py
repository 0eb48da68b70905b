"""Pause, step, slow motion and stop, shared between a search's threads and whoever steers it."""

import threading
import time

from grassview.base.checks import real_number


class Controls:
    """Every method may be called from any thread."""

    def __init__(self) -> None:
        self.changed = threading.Condition()
        self.stopping = False
        self._paused = False
        self._delay = 0.0
        self._steps = 0  # that a paused search may still make
        self._elapsed = 0.0
        self._since: float | None = None
        self._running = False

    @property
    def paused(self) -> bool:
        return self._paused

    @property
    def held(self) -> bool:
        """Whether the search waits for its viewer, and its clock stands still."""
        return self._paused or self._delay > 0

    @property
    def untouched(self) -> bool:
        return not (self.held or self.stopping)

    @property
    def seconds(self) -> float:
        with self.changed:
            return self._elapsed + (0 if self._since is None else time.perf_counter() - self._since)

    def _update(self) -> None:
        self._elapsed = self.seconds
        self._since = time.perf_counter() if self._running and not self.held else None
        self.changed.notify_all()

    def pause(self) -> None:
        with self.changed:
            self._paused = True
            self._steps = 0
            self._update()

    def resume(self) -> None:
        with self.changed:
            self._paused = False
            self._update()

    def step(self) -> None:
        """Pause after one more iterate."""
        with self.changed:
            self._paused = True
            self._steps += 1
            self._update()

    def slow_motion(self, delay: float) -> None:
        """Wait so many seconds after each iterate; 0 is full speed."""
        delay = real_number(delay, "delay", 0, threading.TIMEOUT_MAX)
        with self.changed:
            self._delay = delay
            self._update()

    def stop(self) -> None:
        """End soon, with the best packing so far."""
        with self.changed:
            self.stopping = True
            self._update()

    def run_clock(self, running: bool, used: float = 0.0) -> None:
        """`used` is time that the search took before now."""
        with self.changed:
            self._elapsed += used
            self._running = running
            self._update()

    def await_turn(self, ended: threading.Event) -> None:
        """Block the watched thread, after an iterate, until it may make the next one."""
        began = time.perf_counter()
        with self.changed:
            while not (self.stopping or ended.is_set()):
                if self._paused and self._steps:
                    self._steps -= 1
                    return
                left = began + self._delay - time.perf_counter()
                if not self._paused and left <= 0:
                    return
                self.changed.wait(None if self._paused else left)
