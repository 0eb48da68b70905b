"""Processes that run starts, so that a search is not held to one interpreter's speed by the GIL.

A start gives the same result wherever it runs. So a search begins on its own threads, hands over as
helpers become ready, and carries on alone if one cannot start or dies. Helpers are kept for later
searches, and end when their parent does. This module is light, so that they can be launched early.
"""

from __future__ import annotations

import atexit
import itertools
import logging
import os
import pickle
import sys
import threading
import weakref
from contextlib import suppress
from typing import IO, TYPE_CHECKING, Any

from grassview.base.processes import give_way, launch_function, lower_priority

if TYPE_CHECKING:
    from grassview.search.starts import Done, Job, Report

logger = logging.getLogger(__name__)

_LOST = (OSError, EOFError, ValueError, pickle.UnpicklingError)
# Names a job: the process that sent it, and its number there. Every message about the job carries it.
Ticket = tuple[int, int]
_GREETING: Ticket = (0, 0)
_numbers = itertools.count(1)


def _send(pipe: IO[bytes] | None, ticket: Ticket, message: object) -> None:
    assert pipe is not None
    pipe.write(pickle.dumps((ticket, message), pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def _receive(pipe: IO[bytes] | None, ticket: Ticket) -> Any:
    assert pipe is not None
    received, message = pickle.load(pipe)
    if received != ticket:
        raise ValueError(f"a message about job {received} came in place of one about job {ticket}")
    return message


class Helper:
    """Only this program's own children speak on these pipes, so nothing foreign is ever unpickled."""

    def __init__(self) -> None:
        self.settled = threading.Event()  # it is ready, or else it is not `alive`
        self.alive = True
        self._greeted = False
        try:
            self._process = launch_function(serve, piped=True)
        except OSError as error:
            logger.warning("no helper process could be started: %s", error)
            self.alive = False
            self.settled.set()
        _all.add(self)

    @property
    def is_ready(self) -> bool:
        return self.alive and self.settled.is_set()

    def greet(self) -> None:
        """Tell it its priority, and let `settled` say when it has answered."""

        def wait() -> None:
            try:
                _send(self._process.stdin, _GREETING, give_way.is_set())
                _receive(self._process.stdout, _GREETING)
            except _LOST as error:
                self._lose(error)
            self.settled.set()

        if self.alive and not self._greeted:
            self._greeted = True
            threading.Thread(target=wait, name="helper-greeting", daemon=True).start()

    def run(self, job: Job, report: Report) -> Done | None:
        """None if the helper is lost. The job's kernels should be in the cache, or it compiles them."""
        ticket = os.getpid(), next(_numbers)
        try:
            _send(self._process.stdin, ticket, job)
            while isinstance(message := _receive(self._process.stdout, ticket), list):
                _send(self._process.stdin, ticket, report(message))
        except _LOST as error:
            self._lose(error)
            return None
        return message

    def _lose(self, error: Exception) -> None:
        if self.alive:
            logger.warning("helper process %d is lost, and the search goes on: %r", self._process.pid, error)
        self.close()

    def close(self) -> None:
        if self.alive:
            self.alive = False
            self._process.kill()
            with suppress(OSError):
                self._process.__exit__(None, None, None)

    def disown(self) -> None:
        """In a forked child: let go of the parent's helper, without ending it or touching its pipes."""
        if self.alive:
            self.alive = False
            self.settled.set()
            self._process.returncode = 0
            # Closing the files could flush the parent's data, or wait for a lock that its threads held.
            nowhere = os.open(os.devnull, os.O_RDWR)
            for pipe in (self._process.stdin, self._process.stdout):
                assert pipe is not None
                os.dup2(nowhere, pipe.fileno(), inheritable=False)
            os.close(nowhere)


_all: weakref.WeakSet[Helper] = weakref.WeakSet()
_idle: list[Helper] = []
_lock = threading.Lock()


def _disown_all() -> None:
    global _lock
    _lock = threading.Lock()
    for helper in _all:
        helper.disown()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)


def launch(count: int) -> list[Helper]:
    """See that so many helpers are idle or on their way."""
    with _lock:
        _idle.extend(Helper() for _ in range(count - len(_idle)))
        return _idle[:count]


def get_ready(helpers: list[Helper]) -> None:
    for helper in helpers:
        helper.greet()
    for helper in helpers:
        helper.settled.wait()


def hire(launching: bool) -> Helper | None:
    """An idle helper, or with `launching` a new one if there is none."""
    with _lock:
        helper = _idle.pop(0) if _idle else Helper() if launching else None
    if helper is not None:
        helper.greet()
    return helper


def release(helper: Helper | None) -> None:
    if helper is not None and helper.alive:
        with _lock:
            _idle.insert(0, helper)


@atexit.register
def close_idle() -> None:
    with _lock:
        while _idle:
            _idle.pop().close()


def serve() -> None:
    """The life of a helper process, which ends when its parent closes the pipes."""
    incoming = sys.stdin.buffer
    outgoing = sys.stdout.buffer
    sys.stdout = sys.stderr

    from grassview.base.blas import single_threaded_blas
    from grassview.search.objectives import OBJECTIVES  # noqa: F401 - imported before any clock runs
    from grassview.search.starts import run_start
    from grassview.search.strategies import all_strategies
    from grassview.search.strategies.symmetric import PLACING

    def report(iterates: list) -> Any:
        _send(outgoing, ticket, iterates)
        return _receive(incoming, ticket)

    all_strategies()
    # This one is slow to load, and sets numba up. The others take milliseconds, when a job needs them.
    if PLACING.is_compiled:
        PLACING.load()
    with suppress(EOFError, BrokenPipeError), single_threaded_blas():
        if _receive(incoming, _GREETING):
            lower_priority()
        _send(outgoing, _GREETING, "ready")
        while True:
            ticket, job = pickle.load(incoming)
            _send(outgoing, ticket, run_start(job, report))
