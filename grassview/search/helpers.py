"""Processes that run starts, so that a search is not held to one interpreter's speed by the GIL.

A start gives the same result wherever it runs. So a search begins on its own threads, hands over as
helpers become ready, and carries on alone if one cannot start or dies. Helpers are kept for later
searches, and end when their parent does. This module is light, so that they can be launched early.
"""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import sys
import threading
from contextlib import suppress
from typing import IO, TYPE_CHECKING, Any

from grassview.base.processes import launch_module

if TYPE_CHECKING:
    from grassview.search.starts import Done, Job, Report

# A program with a window sets this, and helpers then take only the processor time that it leaves.
give_way = threading.Event()
_LOST = (OSError, EOFError, ValueError, pickle.UnpicklingError)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _send(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe is not None
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


class Helper:
    """Only this program's own children speak on these pipes, so nothing foreign is ever unpickled."""

    def __init__(self) -> None:
        self.settled = threading.Event()  # it is ready, or else it is not `alive`
        self.alive, self._greeted = True, False
        try:
            self._process = launch_module(__name__, piped=True)
        except OSError:
            self.alive = False
            self.settled.set()

    def _receive(self) -> Any:
        assert self._process.stdout is not None
        return pickle.load(self._process.stdout)

    def greet(self) -> None:
        """Let it load the kernels. They must be in the cache by now, or every helper would compile them."""

        def wait() -> None:
            try:
                _send(self._process.stdin, give_way.is_set())
                self._receive()
            except _LOST:
                self.close()
            self.settled.set()

        if self.alive and not self._greeted:
            self._greeted = True
            threading.Thread(target=wait, name="helper-greeting", daemon=True).start()

    def run(self, job: Job, report: Report) -> Done | None:
        """None if the helper is lost."""
        try:
            _send(self._process.stdin, job)
            while isinstance(message := self._receive(), list):
                _send(self._process.stdin, report(message))
        except _LOST:
            self.close()
            return None
        return message

    def close(self) -> None:
        if self.alive:
            self.alive = False
            self._process.kill()
            with suppress(OSError):
                self._process.__exit__(None, None, None)


_idle: list[Helper] = []
_LOCK = threading.Lock()


def launch(count: int) -> list[Helper]:
    """See that so many helpers are idle or on their way."""
    with _LOCK:
        _idle.extend(Helper() for _ in range(count - len(_idle)))
        return _idle[:count]


def get_ready(helpers: list[Helper]) -> None:
    for helper in helpers:
        helper.greet()
    for helper in helpers:
        helper.settled.wait()


def hire(launching: bool) -> Helper | None:
    """An idle helper, or with `launching` a new one if there is none."""
    with _LOCK:
        helper = _idle.pop(0) if _idle else Helper() if launching else None
    if helper is not None:
        helper.greet()
    return helper


def release(helper: Helper | None) -> None:
    if helper is not None and helper.alive:
        with _LOCK:
            _idle.insert(0, helper)


@atexit.register
def _close_all() -> None:
    with _LOCK:
        while _idle:
            _idle.pop().close()


def _serve() -> None:
    # Ctrl-C reaches the whole process group, and is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr

    from grassview.base.blas import single_threaded_blas
    from grassview.search.starts import run_start
    from grassview.search.strategies import all_strategies
    from grassview.search.warmup import warm_up

    def ask(message: object) -> Any:
        _send(outgoing, message)
        return pickle.load(incoming)

    if pickle.load(incoming) and hasattr(os, "nice"):
        os.nice(15)
    warm_up()
    with single_threaded_blas():
        job = ask("ready")
        while True:
            warm_up(all_strategies()[job.plan.strategy].rival)
            job = ask(run_start(job, ask))


if __name__ == "__main__":
    _serve()
