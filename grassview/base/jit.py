"""The one way that hot loops are compiled: cached on disk, and releasing the GIL."""

import hashlib
import inspect
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler_lock import global_compiler_lock

Function = TypeVar("Function", bound=Callable[..., Any])

# Everything that lets loops vectorise, without the assumption that NaN and infinity never occur.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz"}
_CONFIG_LOCK = threading.Lock()


@cache
def _fingerprint(folder: Path) -> str:
    sources = [file.read_bytes() for file in sorted(folder.glob("*.py"))]
    compiled = [source for source in sources if re.search(rb"^@(\w*kernel|intrinsic)", source, re.M)]
    return hashlib.sha256(b"".join(compiled)).hexdigest()[:12]


def _compile(function: Function, **extra: object) -> Function:
    folder = Path(inspect.getfile(function)).parent
    options = {"nogil": True, "fastmath": _FAST_MATH, "error_model": "numpy", **extra}
    with _CONFIG_LOCK:
        chosen = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(Path(chosen or folder / "__pycache__") / _fingerprint(folder))
        try:
            return cast(Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:
            return cast(Function, numba.njit(**options)(function))
        finally:
            numba.config.CACHE_DIR = chosen


def kernel(function: Function) -> Function:
    """Compile `function` on first use. A kernel may call only kernels of its own folder.

    Numba notices a change to a function's own file but not to the files of the functions it calls, so
    the cache is kept under a fingerprint of all the folder's kernels. Where the installation is
    read-only numba falls back to the user's cache folder, and failing that nothing is cached.
    """
    return _compile(function)


def bare_kernel(function: Function) -> Function:
    """A `kernel` that cannot allocate, and so counts no references when it passes arrays on."""
    return _compile(function, _nrt=False, no_cfunc_wrapper=True)


def inline_kernel(function: Function) -> Function:
    """A `bare_kernel` that is compiled into each caller, where its constant arguments unroll its loops.

    Only other kernels may call it.
    """
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def part_of_kernel(function: Function) -> Function:
    """Pasted into its caller before compiling. Every kernel is optimized anew with all that it calls, so
    this saves a pass over a large callee."""
    return _compile(function, _nrt=False, inline="always")


@contextmanager
def light_optimization() -> Iterator[None]:
    """For kernels that are vectorised by hand: LLVM's heavier passes only make them slower to compile."""
    with global_compiler_lock:
        before = numba.config.OPT, numba.config.LOOP_VECTORIZE
        numba.config.OPT, numba.config.LOOP_VECTORIZE = type(before[0])(1), False
        try:
            yield
        finally:
            numba.config.OPT, numba.config.LOOP_VECTORIZE = before
