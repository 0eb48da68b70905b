"""Stopping long analyses on request."""

import threading

from grassview.base.errors import Cancelled


def stop_if_cancelled(cancel: threading.Event | None) -> None:
    if cancel is not None and cancel.is_set():
        raise Cancelled
