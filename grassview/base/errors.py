"""The errors that a user is meant to read, and the stopping of long work."""

import threading
from enum import EnumType, StrEnum
from typing import Any, NoReturn

from grassview.base.wording import shown


class InputError(ValueError):
    """A mistake in what the user gave: an argument, a file or a command line.

    It is a `ValueError`. Its message is one line that names the cause, and counts subspaces from 1.

    Examples
    --------
    >>> import grassview as gv
    >>> try:
    ...     gv.Packing([[1, 0, 0], [0, 0, 0]])
    ... except gv.InputError as error:
    ...     print(error)
    the generator matrix of subspace 2 has rank 0, not 1
    """

    def __str__(self) -> str:
        # A file's name, or a library's message that is quoted, may have line breaks of its own.
        return " ".join(super().__str__().splitlines())


class Cancelled(Exception):
    """Long work was stopped on request before it had a result."""


class _NamedType(EnumType):
    def __call__(cls, value: object, *more: Any, **options: Any) -> Any:
        # Enum would compare an array with each name, and fail with a message about truth values.
        if not isinstance(value, str):
            cls._missing_(value)  # type: ignore[attr-defined]
        return super().__call__(value, *more, **options)


class Named(StrEnum, metaclass=_NamedType):
    """Values that a user gives by name. An unknown name is an `InputError` that lists the known ones."""

    @classmethod
    def _missing_(cls, value: object) -> NoReturn:
        raise InputError(f"unknown {cls.__name__.lower()} {shown(value)}: choose from {', '.join(cls)}")


def is_cancelled(cancel: threading.Event | None) -> bool:
    if cancel is None:
        return False
    if not hasattr(cancel, "is_set"):
        raise InputError(f"cancel must be a threading.Event, not {shown(cancel)}")
    return cancel.is_set()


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
