"""The one way that hot loops are compiled: cached on disk, and releasing the GIL."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler_lock import global_compiler_lock

from grassview.base.compiling import Part
from grassview.base.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Everything that lets loops vectorise, without the assumption that NaN and infinity never occur.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz"}
# Without numba's runtime a kernel cannot allocate, and counts no references when it passes arrays on.
_BARE = {"_nrt": False, "no_cfunc_wrapper": True}
_INTERNAL = {**_BARE, "no_cpython_wrapper": True}


def _jit(function: Callable[..., Any], **options: object) -> Any:
    return numba.njit(nogil=True, fastmath=_FAST_MATH, error_model="numpy", **options)(function)


def _cached(dispatcher: Any, self_contained: bool = False) -> Any:
    dispatcher._cache = KernelCache(dispatcher, self_contained)
    return dispatcher


def kernel(function: Function) -> Function:
    """Compile `function` on first use, for the types that it is given, and keep the result on disk."""
    return cast(Function, _cached(_jit(function)))


def inner_kernel(function: Function) -> Function:
    """A kernel that only other kernels call. It cannot allocate."""
    return cast(Function, _cached(_jit(function, **_INTERNAL)))


def inline_kernel(function: Function) -> Function:
    """An `inner_kernel` that is compiled into each caller, where its constant arguments unroll its loops."""
    return cast(Function, _jit(function, forceinline=True, **_INTERNAL))


def part_of_kernel(function: Function) -> Function:
    """Pasted into its caller before compiling.

    Every kernel is optimized anew with all that it calls, so this saves a pass over a large callee.
    """
    return cast(Function, _jit(function, _nrt=False, inline="always"))


@contextmanager
def _light_optimization() -> Iterator[None]:
    with global_compiler_lock:
        level = numba.config.OPT
        vectorize = numba.config.LOOP_VECTORIZE
        numba.config.OPT = type(level)(1)
        numba.config.LOOP_VECTORIZE = False
        try:
            yield
        finally:
            numba.config.OPT = level
            numba.config.LOOP_VECTORIZE = vectorize


class EntryKernel(Part):
    """A kernel with one signature, so that it can be compiled ahead of its use and in another process.

    It is for loops that are vectorised by hand. LLVM's heavier passes would only slow their compiling.
    """

    def __init__(self, function: Callable[..., Any], types: tuple, seconds: float, **options: object) -> None:
        self._types = types
        self._dispatcher = _cached(_jit(function, **options), self_contained=True)
        super().__init__(function.__module__, function.__name__, self._dispatcher, self._compile, seconds)

    def _compile(self) -> None:
        with _light_optimization():
            # Another thread may have done it, while this one waited for the compiler.
            if not self._dispatcher.overloads:
                self._dispatcher.compile(self._types)
                self._dispatcher.disable_compile()

    def __call__(self, *arguments: Any) -> Any:
        if not self.loaded:
            self.load()
        return self._dispatcher(*arguments)

    @cached_property
    def address(self) -> int:
        """Where its machine code lies, for a kernel that calls it without being compiled together with it."""
        self.load()
        compiled = self._dispatcher.overloads[self._types]
        return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)


def entry_kernel(
    *types: Any, seconds: float, allocates: bool = False, by_address: bool = False
) -> Callable[[Callable[..., Any]], EntryKernel]:
    """Make an `EntryKernel` for arguments of these numba `types`, which compiles in about `seconds`.

    Python calls it, or with `by_address` only other kernels do.
    """
    options = {"no_cfunc_wrapper": True} if allocates else _INTERNAL if by_address else _BARE
    return lambda function: EntryKernel(function, types, seconds, **options)
