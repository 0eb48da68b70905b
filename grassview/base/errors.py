"""The errors that a user is meant to read, and the stopping of long work."""

import threading
from enum import StrEnum
from typing import NoReturn


class InputError(ValueError):
    """A mistake of the user's. The message is one line that names the cause."""


class Cancelled(Exception):
    """Long work was stopped on request before it had a result."""


class Named(StrEnum):
    """Values that a user gives by name. An unknown name is an `InputError` that lists the known ones."""

    @classmethod
    def _missing_(cls, value: object) -> NoReturn:
        raise InputError(f"unknown {cls.__name__.lower()} {value!r}: choose from {', '.join(cls)}")


def is_cancelled(cancel: threading.Event | None) -> bool:
    return cancel is not None and cancel.is_set()


def stop_if_cancelled(cancel: threading.Event | None) -> None:
    if is_cancelled(cancel):
        raise Cancelled


def check_version(version: int, newest: int) -> None:
    """Refuse a stored format that is later than this release reads."""
    if version > newest:
        raise InputError(
            f"it was saved by a newer grassview (format version {version}; this one reads up to {newest}): "
            "upgrade grassview to open it"
        )
