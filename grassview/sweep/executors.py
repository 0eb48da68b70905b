"""Where a sweep's visits run. This machine's cores are here, and a Dask cluster is in `cluster`."""

import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Protocol

from grassview.geometry import Packing
from grassview.sweep.visit import Visit, search_cell


class Workers(Protocol):
    # Whether running visits end early, with their best so far, when the sweep is stopped.
    stoppable: bool

    def slots(self) -> int:
        """How many visits can run at once, which on a cluster may change."""

    def submit(self, visit: Visit) -> Future[Packing]: ...

    def result(self, future: Future[Packing]) -> Packing:
        """What a finished visit found. Raises its error if it failed."""

    def check(self) -> None:
        """Raise `InputError` if the running visits will never finish."""


class _Cores:
    stoppable = True

    def __init__(self, pool: ThreadPoolExecutor, jobs: int, stop: threading.Event) -> None:
        self._pool = pool
        self._jobs = jobs
        self._stop = stop

    def slots(self) -> int:
        return self._jobs

    def submit(self, visit: Visit) -> Future[Packing]:
        return self._pool.submit(search_cell, visit, self._stop, self._jobs > 1)

    def result(self, future: Future[Packing]) -> Packing:
        return future.result()

    def check(self) -> None:
        """Threads are never lost."""


@contextmanager
def local_workers(jobs: int, stop: threading.Event) -> Iterator[Workers]:
    with ThreadPoolExecutor(jobs, thread_name_prefix="sweep") as pool:
        try:
            yield _Cores(pool, jobs, stop)
        except BaseException:
            stop.set()
            raise
