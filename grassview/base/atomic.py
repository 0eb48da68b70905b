"""Writes that happen whole or leave the old file as it was, and that never lose a finished result."""

import logging
import os
import secrets
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from grassview.base.errors import InputError
from grassview.base.paths import user_data_path

Result = TypeVar("Result")
logger = logging.getLogger(__name__)

# Windows refuses to replace a file that anyone has open, and to open one that is being replaced.
# Another grassview or a virus scanner soon lets go. On other systems a refusal is final.
BUSY_SECONDS = 3.0 if sys.platform == "win32" else 0.0


class CannotWrite(InputError):
    """A file cannot be written at the place that was asked for."""


class SavedElsewhere(CannotWrite):
    """The target could not be written, so the result is in the file `saved`."""

    saved: Path


def _refusal(path: str | Path, reason: object) -> CannotWrite:
    if isinstance(reason, OSError):
        reason = reason.strerror or reason
    return CannotWrite(f"cannot write {path}: {reason}")


def checked_suffix(path: str | Path, known: Collection[str], what: str) -> str:
    """The suffix in lower case, if it is one of those that `what` is saved with."""
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        raise InputError(f"cannot write {path}: the suffix of {what} is one of {', '.join(known)}")
    return suffix


def retry_while_busy(action: Callable[[], Result]) -> Result:
    """Repeat an action on a file for up to `BUSY_SECONDS`, for as long as permission is refused."""
    deadline = time.monotonic() + BUSY_SECONDS
    pause = 0.002
    while True:
        try:
            return action()
        except PermissionError:
            if time.monotonic() >= deadline:
                raise
        time.sleep(pause)
        pause = min(2 * pause, 0.1)


def _draft_beside(path: Path) -> Path:
    """Create an empty hidden file in the folder of `path`, with the same suffix."""
    try:
        target = path.resolve()
        if target.exists() and not target.is_file():
            raise _refusal(path, "it is a folder" if target.is_dir() else "it is not a regular file")
        if not target.parent.is_dir():
            raise _refusal(path, f"the folder {path.parent} does not exist")
        if target.exists() and not os.access(target, os.W_OK):
            raise _refusal(path, "the file is read-only")
        draft = target.with_name(f".draft-{secrets.token_hex(6)}{path.suffix}")
        draft.touch(exist_ok=False)
    except (OSError, RuntimeError) as error:  # Before Python 3.13, a loop of links is a RuntimeError.
        raise _refusal(path, error) from error
    return draft


def check_writable(path: str | Path) -> None:
    """Raise `InputError` now if `path` cannot be written, before any long work."""
    retry_while_busy(_draft_beside(Path(path)).unlink)


def _commit(draft: Path, path: Path) -> None:
    with retry_while_busy(lambda: draft.open("rb+")) as written:
        os.fsync(written.fileno())
    # Some file systems have no modes, and the content matters more.
    with suppress(OSError):
        shutil.copymode(path, draft)
    retry_while_busy(lambda: draft.replace(path.resolve()))


def _rescue_paths(path: Path) -> Iterator[Path]:
    """Other places for the file, each in a new folder. The name is kept, since it may state the shape."""
    name = path.name if 0 < len(path.name.encode(errors="replace")) < 200 else f"result{path.suffix}"
    for parent in (user_data_path("rescued"), None):
        try:
            if parent is not None:
                parent.mkdir(parents=True, exist_ok=True)
            folder = tempfile.mkdtemp(prefix=time.strftime("grassview-%Y%m%d-%H%M%S-"), dir=parent)
        except OSError as error:
            logger.warning("no room for a rescued file in %s: %s", parent or "the temporary folder", error)
        else:
            yield Path(folder, name)


def _saved_elsewhere(refusal: InputError, saved: Path) -> SavedElsewhere:
    error = SavedElsewhere(f"{refusal}; saved as {saved} instead")
    error.saved = saved
    logger.info("%s", error)
    return error


def rescued(path: Path, write: Callable[[Path], object], refusal: InputError) -> InputError:
    """Write the file that was meant for `path` elsewhere, and return the error that says where."""
    for other in _rescue_paths(path):
        try:
            write(other)
        except OSError as error:
            logger.warning("cannot write %s: %s", other, error)
            shutil.rmtree(other.parent, ignore_errors=True)
        else:
            return _saved_elsewhere(refusal, other)
    return refusal


@contextmanager
def _rescue_path(path: Path, refusal: InputError) -> Iterator[Path]:
    other = next(_rescue_paths(path), None)
    if other is None:
        raise refusal
    try:
        yield other
    except BaseException as error:
        shutil.rmtree(other.parent, ignore_errors=True)
        if isinstance(error, OSError):
            raise refusal from error
        raise
    raise _saved_elsewhere(refusal, other)


@contextmanager
def atomic_path(path: str | Path, rescue: bool = True) -> Iterator[Path]:
    """Yield a draft path with the same suffix, which replaces `path` if the block ends without error.

    If `path` cannot be written, the draft is kept in the user's data folder and `SavedElsewhere` is raised.
    Without `rescue`, which suits a file that is easily made again, it is dropped with an `InputError`.
    """
    path = Path(path)
    try:
        draft = _draft_beside(path)
    except CannotWrite as refusal:
        if not rescue:
            raise
        with _rescue_path(path, refusal) as other:
            yield other
    finished = False
    try:
        yield draft
        finished = True
        _commit(draft, path)
    except OSError as error:
        if finished and rescue:
            raise rescued(path, lambda other: shutil.move(draft, other), _refusal(path, error)) from error
        raise _refusal(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def write_whole(path: str | Path, write: Callable[[Path], object], rescue: bool = True) -> None:
    """`atomic_path` for a writer that can be called again, so that even a full disk loses nothing."""
    try:
        with atomic_path(path, rescue=False) as draft:
            write(draft)
    except CannotWrite as refusal:
        if not rescue:
            raise
        raise rescued(Path(path), write, refusal) from refusal
