"""Where a sweep's visits run: on this machine's cores, or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

from grassview.base.errors import InputError
from grassview.geometry import Packing
from grassview.sweep.visit import Visit, search_cell


@dataclass(frozen=True)
class Workers:
    submit: Callable[[Visit], Future[Packing]]
    slots: Callable[[], int]  # how many visits can run at once, which on a cluster may change
    stoppable: bool  # whether running visits end early, with their best so far, when the sweep is stopped


@contextmanager
def local_workers(jobs: int, stop: threading.Event) -> Iterator[Workers]:
    with ThreadPoolExecutor(jobs, thread_name_prefix="sweep") as pool:
        try:
            yield Workers(
                lambda visit: pool.submit(search_cell, visit, stop, jobs > 1), lambda: jobs, stoppable=True
            )
        except BaseException:
            stop.set()
            raise


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """Workers need grassview but not the folder. Dask gives the visits of a lost worker to another."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        pool = client.get_executor(pure=False)
        yield Workers(
            lambda visit: pool.submit(search_cell, visit),
            lambda: max(1, sum(client.nthreads().values())),
            stoppable=False,
        )
