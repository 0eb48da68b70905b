"""Getting compiled code ready: only what is asked for, and on several cores at once.

Numba compiles on one thread and holds the GIL meanwhile. So child processes fill the cache on disk, from
which this process then loads in milliseconds.
"""

import gc
import importlib
import logging
import os
import subprocess
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any

from grassview.base.errors import stop_if_cancelled
from grassview.base.processes import core_count, give_way, launch_function

logger = logging.getLogger(__name__)

_MOST_PROCESSES = 4
_LAUNCH_SECONDS = 0.5  # what a child takes to start, beyond what this process needs before it can compile
_POLL_SECONDS = 0.02

Progress = Callable[[float], None]
_parts: dict[str, "Part"] = {}
_compilers: dict["Part", subprocess.Popen[bytes]] = {}


def _forget_compilers() -> None:
    global _lock
    _lock = threading.Lock()
    _compilers.clear()


_lock = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_compilers)


class Part:
    """Code that is compiled in one go.

    A child finds it by importing `module`, which must make it or have a function `name` that does.
    """

    def __init__(
        self, module: str, name: str, kernel: Any, run: Callable[[], object], seconds: float
    ) -> None:
        """`run` compiles it in about `seconds`, and `kernel` is the last of its kernels to be compiled."""
        self.name = f"{module}:{name}"
        self.seconds = seconds
        self.loaded = False
        self._cache = kernel._cache
        self._run = run
        _parts[self.name] = self

    @property
    def is_compiled(self) -> bool:
        """Whether it is in memory, or on disk for this very source, numba and processor."""
        return self.loaded or self._cache.is_filled()

    @property
    def can_be_cached(self) -> bool:
        return self._cache.cache_path is not None

    def load(self) -> None:
        """Load it from the cache, or else compile it here."""
        if not self.loaded:
            self._run()
            self.loaded = True


def load_by_name(*names: str) -> None:
    """The life of a compiling process. It is short, and collecting garbage would take a tenth of it."""
    gc.disable()
    for name in names:
        module_name, _, function = name.partition(":")
        module = importlib.import_module(module_name)
        (_parts.get(name) or getattr(module, function)()).load()


def _share_out(parts: list[Part], here: bool) -> list[list[Part]]:
    """Shares of about equal length, each in the given order. With `here` the first is this process's."""
    count = min(core_count(), _MOST_PROCESSES)
    lengths = [_LAUNCH_SECONDS] * count
    if here:
        lengths[0] = 0.0
    owners = {}
    for part in sorted(parts, key=lambda part: -part.seconds):
        owners[part] = lengths.index(min(lengths))
        lengths[owners[part]] += part.seconds
    return [[part for part in parts if owners[part] == owner] for owner in range(count)]


def _is_being_compiled(part: Part) -> bool:
    compiler = _compilers.get(part)
    return compiler is not None and compiler.poll() is None and not part.is_compiled


def _launch(share: list[Part]) -> subprocess.Popen[bytes] | None:
    try:
        child = launch_function(load_by_name, *(part.name for part in share))
    except OSError as error:
        logger.warning("no process could be started to compile in: %s", error)
        return None
    _compilers.update(dict.fromkeys(share, child))
    return child


def prepare(
    parts: Iterable[Part],
    cancel: threading.Event | None = None,
    progress: Progress | None = None,
    apart: bool = False,
) -> None:
    """Load `parts`, after compiling those that are not in the cache.

    `progress` is told the fraction of that compiling which is done. With `apart`, or in a program with a
    window, all of it is left to other processes. What they fail to compile is compiled here.
    """
    parts = [part for part in dict.fromkeys(parts) if not part.loaded]
    missing = [part for part in parts if not part.is_compiled]

    def check_in() -> None:
        stop_if_cancelled(cancel)
        if progress is not None and missing:
            done = sum(part.seconds for part in missing if part.is_compiled)
            progress(done / sum(part.seconds for part in missing))

    here = not (apart or give_way.is_set())
    children: list[subprocess.Popen[bytes]] = []
    untried = [part for part in missing if part.can_be_cached]
    try:
        # A part that another thread's child is compiling is left to it, unless that is cancelled.
        while untried or any(map(_is_being_compiled, missing)):
            check_in()
            with _lock:
                untried = [part for part in untried if not part.is_compiled]
                unclaimed = [part for part in untried if not _is_being_compiled(part)]
                untried = [part for part in untried if part not in unclaimed]
                shares = _share_out(unclaimed, here)
                own = shares.pop(0) if here else []
                children += filter(None, (_launch(share) for share in shares if share))
            for part in own:
                part.load()
                check_in()
            time.sleep(_POLL_SECONDS)
    finally:
        for child in children:
            child.kill()
            child.wait()
    for part in parts:
        check_in()
        part.load()
    check_in()
