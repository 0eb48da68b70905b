"""An autosave of unsaved work, to be offered back after a crash."""

import logging
import secrets
import threading
from pathlib import Path

from filelock import FileLock, Timeout

from grassview.base.errors import InputError
from grassview.base.paths import user_data_path
from grassview.files.packings import PackingRecord, read_packing_record, write_record

logger = logging.getLogger(__name__)


def _lock_of(path: Path) -> FileLock:
    return FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)


def discard(path: Path) -> None:
    for file in (path, path.with_suffix(".lock")):
        try:
            file.unlink(missing_ok=True)
        except OSError as error:
            logger.info("cannot remove %s: %s", file, error)


class Autosave:
    """One running program's copy. It holds a lock, which the system frees if the program is killed."""

    def __init__(self) -> None:
        self._path = user_data_path("recovery", f"{secrets.token_hex(8)}.json")
        self._lock = _lock_of(self._path)
        self._writing = threading.Lock()
        self._closed = False
        self._failing = False

    def _write(self, record: PackingRecord | None) -> None:
        if record is None or self._closed:
            self._path.unlink(missing_ok=True)
            return
        self._path.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.is_locked:
            self._lock.acquire()
        write_record(self._path, record, rescue=False)
        self._failing = False

    def keep(self, record: PackingRecord | None) -> str | None:
        """Replace the copy, or with None drop it. A failure raises nothing, so that the work goes on.

        Returns a line for the user when writing begins to fail, but not again until it has worked.
        """
        with self._writing:
            try:
                self._write(record)
            except (OSError, InputError) as error:
                if self._failing or record is None:
                    logger.debug("the autosave failed: %s", error)
                    return None
                self._failing = True
                problem = f"Unsaved work cannot be kept for recovery after a crash: {error}"
                logger.warning("%s", problem)
                return problem
        return None

    def close(self) -> None:
        with self._writing:
            self._closed = True
            self._lock.release()
            discard(self._path)


def orphans() -> list[tuple[Path, PackingRecord]]:
    """The copies of programs that are no longer running, the latest first."""
    found = []
    for path in user_data_path("recovery").glob("[!.]*.json"):
        try:
            with _lock_of(path):
                found.append((path.stat().st_mtime, path, read_packing_record(path)))
        except Timeout:
            logger.debug("%s belongs to a program that is still running", path)
        except (OSError, InputError) as error:
            logger.warning("an autosave cannot be offered back: %s", error)
    return [(path, record) for _, path, record in sorted(found, key=lambda each: -each[0])]
