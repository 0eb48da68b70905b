"""Keeping freed memory from piling up in a program that runs many short threads."""

import ctypes
import platform

_M_ARENA_MAX = -8


def share_one_heap() -> None:
    """glibc gives threads up to eight heaps a core, and each stays as large as the most it ever held.

    The window's tasks land on them at random, so in time every heap grows to the largest task. Other
    C libraries need nothing.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
