"""Keeping BLAS to one thread while our own threads use every core."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from threadpoolctl import ThreadpoolController

_LOCK = threading.Lock()
_limits: list[Any] = []


@lru_cache(maxsize=1)
def _controller(modules: int) -> Any:
    """It finds the libraries that are loaded, so it is made anew when the count of `modules` has changed."""
    return ThreadpoolController()


@contextmanager
def single_threaded_blas() -> Iterator[None]:
    """The limit holds for the whole process, so it is lifted only when the last user leaves."""
    with _LOCK:
        _limits.append(_controller(len(sys.modules)).limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _LOCK:
            _limits.pop().restore_original_limits()
