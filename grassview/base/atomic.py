"""Writes that either happen whole or leave the old file as it was."""

import os
import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from grassview.base.errors import InputError


def _refusal(path: str | Path, reason: object) -> InputError:
    return InputError(f"cannot write {path}: {reason}")


def checked_suffix(path: str | Path, known: Collection[str], what: str) -> str:
    """The suffix in lower case, if it is one of those that `what` is saved with."""
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        raise _refusal(path, f"the suffix of {what} is one of {', '.join(known)}")
    return suffix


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
    except OSError as error:
        raise _refusal(path, error.strerror or error) from error
    return draft


def check_writable(path: str | Path) -> None:
    """Raise `InputError` now if `atomic_path(path)` would fail, so that long work is not wasted."""
    _draft_beside(Path(path)).unlink()


@contextmanager
def atomic_path(path: str | Path) -> Iterator[Path]:
    """Yield a draft path with the same suffix, which replaces `path` if the block ends without error."""
    path = Path(path)
    draft = _draft_beside(path)
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(path, draft)
        draft.replace(path.resolve())
    except OSError as error:
        raise _refusal(path, error.strerror or error) from error
    finally:
        draft.unlink(missing_ok=True)
