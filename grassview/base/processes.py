"""Starting one of this package's modules as a silent child process."""

import os
import subprocess
import sys
from pathlib import Path

# On Windows a child would otherwise flash a console window.
NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def launch_module(name: str, *arguments: str, piped: bool = False) -> subprocess.Popen[bytes]:
    """The child imports this very copy of the package, whatever the current folder holds."""
    root = str(Path(__file__).resolve().parents[2])
    code = f"import runpy, sys; sys.path.insert(0, {root!r}); import grassview; del sys.path[0]; "
    code += f"runpy.run_module({name!r}, run_name='__main__')"
    ends = subprocess.PIPE if piped else subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable or "python", "-P", "-c", code, *arguments],
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        stdin=ends,
        stdout=ends,
        stderr=subprocess.DEVNULL,
        creationflags=NO_CONSOLE,
    )
