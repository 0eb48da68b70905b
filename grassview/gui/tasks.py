"""Work in the background, with its results delivered on the main thread."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from grassview.base.errors import Cancelled

T = TypeVar("T")


class Task:
    """What a piece of work knows of itself. Once it is cancelled, nothing that it posts arrives."""

    def __init__(self, tasks: "Tasks", key: str, label: str, vital: bool) -> None:
        self.key = key
        self.label = label
        self.vital = vital
        self.cancel = threading.Event()
        self.fraction: float | None = None
        self._tasks = tasks

    def post(self, call: Callable[..., object], *arguments: object) -> None:
        """Call something on the main thread."""
        self._tasks.deliver(lambda: self.cancel.is_set() or call(*arguments))

    def report(self, fraction: float) -> None:
        self.fraction = fraction

    def pause(self, seconds: float) -> None:
        """Wait, or raise `Cancelled` as soon as the task is."""
        if self.cancel.wait(seconds):
            raise Cancelled


class Tasks(QObject):
    """Runs each piece of work on a thread of its own. For each key, only the latest request counts."""

    failed = Signal(object)
    changed = Signal()
    _arrived = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._current: dict[str, Task] = {}
        self._queued: dict[str, Callable[[], None]] = {}
        self._threads: dict[Task, threading.Thread] = {}
        self._closed = False
        self._arrived.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def _call(self, call: Callable[[], object]) -> None:
        if not self._closed:
            call()

    def deliver(self, call: Callable[[], object]) -> None:
        if not self._closed:
            self._arrived.emit(call)

    def report_failure(self, error: Exception) -> None:
        self.failed.emit(error)

    @property
    def labelled(self) -> list[Task]:
        """The running tasks that the user should hear of."""
        return [task for task in self._current.values() if task.label]

    @property
    def keys(self) -> list[str]:
        return list(self._current)

    def run(
        self,
        key: str,
        work: Callable[[Task], T],
        done: Callable[[T], object] | None = None,
        *,
        failed: Callable[[Exception], object] | None = None,
        label: str = "",
        merge: bool = False,
        vital: bool = False,
    ) -> None:
        """Cancel the work under `key`, or with `merge` let it finish first and skip any request between.

        A `label` shows in the status bar with a Cancel button. Quitting waits for `vital` work.
        """
        if self._closed:
            return
        if merge and key in self._current:
            self._queued[key] = lambda: self.run(key, work, done, failed=failed, label=label, vital=vital)
            return
        self.cancel(key)
        task = self._current[key] = Task(self, key, label, vital)

        def body() -> None:
            try:
                self._end(task, done, work(task))
            except Cancelled:
                self._end(task, None, None)
            except Exception as error:  # noqa: BLE001 - shown to the user on the main thread
                self._end(task, failed or self.report_failure, error)

        thread = self._threads[task] = threading.Thread(target=body, name=f"task-{key}", daemon=True)
        thread.start()
        if label:
            self.changed.emit()

    def _end(self, task: Task, callback: Callable[[Any], object] | None, value: object) -> None:
        def finish() -> None:
            self._threads.pop(task).join()
            if self._current.get(task.key) is not task:
                return
            del self._current[task.key]
            if following := self._queued.pop(task.key, None):
                following()
            if task.label:
                self.changed.emit()
            if callback is not None:
                callback(value)

        self.deliver(finish)

    def cancel(self, key: str) -> None:
        self._queued.pop(key, None)
        if task := self._current.pop(key, None):
            task.cancel.set()
            if task.label:
                self.changed.emit()

    def close(self, seconds: float = 2.0) -> None:
        """Cancel everything but vital work, and wait a while for the threads."""
        self._closed = True
        for task in self._threads:
            if not task.vital:
                task.cancel.set()
        deadline = time.monotonic() + seconds
        for task, thread in self._threads.items():
            thread.join(None if task.vital else max(0, deadline - time.monotonic()))
        self._current.clear()
