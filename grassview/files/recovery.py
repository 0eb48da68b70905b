"""A spare copy of unsaved work, to be offered back after a crash."""

import secrets
import threading
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from grassview.base.errors import InputError
from grassview.base.paths import user_data_path
from grassview.files.packings import PackingRecord, read_packing_record, write_record


def _lock_of(path: Path) -> FileLock:
    return FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)


def discard(path: Path) -> None:
    for file in (path, path.with_suffix(".lock")):
        with suppress(OSError):
            file.unlink()


class Spare:
    """One running program's copy. It holds a lock, which the system frees if the program is killed."""

    def __init__(self) -> None:
        self._path = user_data_path("recovery", f"{secrets.token_hex(8)}.json")
        self._lock, self._writing, self._closed = _lock_of(self._path), threading.Lock(), False

    def keep(self, record: PackingRecord | None) -> None:
        """Replace the copy, or with None drop it. Where it cannot be written, the work simply goes on."""
        with self._writing, suppress(OSError, InputError):
            if record is None or self._closed:
                self._path.unlink(missing_ok=True)
                return
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.is_locked:
                self._lock.acquire()
            write_record(self._path, record, rescue=False)

    def close(self) -> None:
        with self._writing:
            self._closed = True
            self._lock.release()
            discard(self._path)


def orphans() -> list[tuple[Path, PackingRecord]]:
    """The copies of programs that are no longer running, the latest first."""
    found = []
    for path in user_data_path("recovery").glob("[!.]*.json"):
        with suppress(OSError, InputError), _lock_of(path):
            found.append((path.stat().st_mtime, path, read_packing_record(path)))
    return [(path, record) for _, path, record in sorted(found, key=lambda each: -each[0])]
