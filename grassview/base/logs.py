"""The log file. Only the front ends start it, so a program that imports grassview keeps its own logging."""

import logging
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from grassview.base.paths import user_data_path

# A larger log is set aside as grassview.log.1, in place of the one before.
MAX_LOG_BYTES = 1_000_000

_FORMAT = logging.Formatter("%(asctime)s %(process)d %(levelname)s %(name)s: %(message)s")
_package_logger = logging.getLogger("grassview")
_handlers: list[logging.Handler] = []


def log_path() -> Path:
    """Where the log is. The file is made when the first thing is written to it."""
    return user_data_path("grassview.log")


def _open_log() -> IO[bytes]:
    path = log_path()
    path.parent.mkdir(parents=True, exist_ok=True)
    with suppress(FileNotFoundError):
        if path.stat().st_size > MAX_LOG_BYTES:
            # Copied and emptied rather than renamed, because helper processes may have it open.
            with path.open("rb") as log:
                log.seek(-MAX_LOG_BYTES, os.SEEK_END)
                path.with_suffix(".log.1").write_bytes(log.read())
            os.truncate(path, 0)
    return path.open("ab")


class _LogFile(logging.Handler):
    """Opens the file for each record, so that any number of programs can share it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            with _open_log() as log:
                log.write(f"{self.format(record)}\n".encode(errors="backslashreplace"))
        except OSError:
            pass  # There is nowhere left to report it, and the work matters more than its log.
        except Exception:  # noqa: BLE001 - as in every handler, a faulty message must not stop the caller
            self.handleError(record)


def start_logging(verbose: bool = False) -> None:
    """Send records from INFO up to the log file. If `verbose`, send all, and to standard error as well.

    Once started, a further call changes nothing.
    """
    if _handlers:
        return
    _handlers.append(_LogFile())
    if verbose and sys.stderr is not None:
        _handlers.append(logging.StreamHandler(sys.stderr))
    for handler in _handlers:
        handler.setFormatter(_FORMAT)
        _package_logger.addHandler(handler)
    _package_logger.setLevel(logging.DEBUG if verbose else logging.INFO)


def stop_logging() -> None:
    while _handlers:
        _package_logger.removeHandler(_handlers.pop())
    _package_logger.setLevel(logging.NOTSET)


@contextmanager
def child_stderr() -> Iterator[IO[bytes] | int]:
    """What to give `subprocess.Popen` as `stderr`, so that a child's complaints reach the log file."""
    try:
        log = _open_log()
    except OSError:
        yield subprocess.DEVNULL
        return
    with log:
        yield log
