"""Child processes that run one of this package's functions."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path

from grassview.base.logs import child_stderr

# On Windows a child would otherwise flash a console window.
NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_BELOW_NORMAL_PRIORITY_CLASS = 0x4000

# A program with a window sets this. It then never compiles in its own process, and a search's helper
# processes take only the processor time that it leaves.
give_way = threading.Event()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def lower_priority() -> None:
    """Let this process run only when others have nothing to do."""
    if sys.platform == "win32":
        import ctypes

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, _BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(15)


def launch_function(
    function: Callable[..., object], *arguments: str, piped: bool = False
) -> subprocess.Popen[bytes]:
    """Call a module's function in a child, whose standard error goes to the log.

    The child imports this very copy of the package, whatever the current folder holds. It ignores
    Ctrl-C, which reaches the whole process group and is the parent's to handle.
    """
    root = str(Path(__file__).resolve().parents[2])
    lines = [
        "import signal, sys",
        "signal.signal(signal.SIGINT, signal.SIG_IGN)",
        f"sys.path.insert(0, {root!r})",
        "import grassview",
        "del sys.path[0]",
        f"from {function.__module__} import {function.__name__}",
        f"{function.__name__}(*sys.argv[1:])",
    ]
    ends = subprocess.PIPE if piped else subprocess.DEVNULL
    with child_stderr() as log:
        return subprocess.Popen(
            [sys.executable or "python", "-P", "-c", "; ".join(lines), *arguments],
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            stdin=ends,
            stdout=ends,
            stderr=log,
            creationflags=NO_CONSOLE,
        )
