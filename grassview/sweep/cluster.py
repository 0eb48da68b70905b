"""A sweep's visits on a Dask cluster, whose failures are told in one line."""

import logging
import pickle
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from grassview.base.errors import InputError
from grassview.geometry import Packing
from grassview.sweep.executors import Workers
from grassview.sweep.visit import Visit, search_cell

logger = logging.getLogger(__name__)

_CONNECT_SECONDS = 10


class _SearchWhenLoaded:
    """Unpickling this searches the cell, so a task is just `pickle.loads` and some bytes.

    Dask then never has to import grassview itself. The scheduler does without it, and on a worker that
    lacks it the task fails with an ordinary `ImportError`, where the worker would otherwise crash.
    """

    def __init__(self, visit: Visit) -> None:
        self._visit = visit

    def __reduce__(self) -> tuple[object, tuple[Visit]]:
        return search_cell, (self._visit,)


class _Cluster:
    stoppable = False

    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._pool = client.get_executor(pure=False)

    def _lost(self) -> InputError:
        return InputError(
            f"lost the Dask scheduler at {self._address}; the results so far are saved, "
            "and the same command resumes the sweep"
        )

    def check(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    @contextmanager
    def _connected(self) -> Iterator[None]:
        """Dask has many errors for a lost connection, some of them plain `Exception`s."""
        self.check()
        try:
            yield
        except (OSError, CancelledError) as error:
            raise self._lost() from error
        except Exception:
            self.check()
            raise

    def slots(self) -> int:
        with self._connected():
            return max(1, sum(self._client.nthreads().values()))

    def submit(self, visit: Visit) -> Future[Packing]:
        with self._connected():
            return self._pool.submit(pickle.loads, pickle.dumps(_SearchWhenLoaded(visit)))

    def result(self, future: Future[Packing]) -> Packing:
        try:
            return future.result()
        except InputError:
            raise
        except CancelledError as error:
            raise self._lost() from error
        except ImportError as error:
            raise InputError(
                f"a worker of the Dask cluster cannot load grassview ({error}): "
                "install this version of it on every worker"
            ) from error
        except Exception as error:
            self.check()
            logger.exception("a visit failed on the cluster")
            raise InputError(
                f"a search failed on the Dask cluster: {type(error).__name__}: {error}"
            ) from error


class _ToOurLog(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        logger.info("%s says: %s", record.name, self.format(record))


def _take_over_dasks_log() -> None:
    """Dask prints tracebacks on standard error as it tries to reconnect. They belong in our log.

    This is never undone, because it goes on trying until the program exits.
    """
    for name in ("distributed", "distributed.client"):
        dask_logger = logging.getLogger(name)
        dask_logger.handlers = [_ToOurLog()]
        dask_logger.propagate = False


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """Workers need grassview but not the folder. Dask gives the visits of a lost worker to another."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
    _take_over_dasks_log()
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        yield _Cluster(client, address)
