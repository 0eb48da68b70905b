"""The largest packings accepted. They cap memory: pair tables grow as N², projections as m²."""

from grassview.base.checks import whole_number
from grassview.base.errors import InputError

MAX_DIMENSION = 1024
MAX_SUBSPACES = 5000
MAX_COORDINATES = 2_000_000
# Each job of a search beyond the first is a process of some 200 MB.
MAX_JOBS = 64


def check_space(m: int, n: int, N: int) -> None:
    """Raise `InputError` unless N subspaces of G(m, n) make a packing within the limits."""
    m = whole_number(m, "m")
    n = whole_number(n, "n")
    N = whole_number(N, "N")
    if m < 2:
        raise InputError(f"m must be at least 2, not {m}")
    if not 1 <= n < m:
        raise InputError(f"n must be between 1 and m − 1 = {m - 1}, not {n}")
    if N < 2:
        raise InputError(f"N must be at least 2, not {N}: a packing needs a pair of subspaces")
    if m > MAX_DIMENSION:
        raise InputError(f"m = {m} is above the limit of {MAX_DIMENSION}")
    if N > MAX_SUBSPACES:
        raise InputError(f"N = {N} is above the limit of {MAX_SUBSPACES}")
    if N * n * m > MAX_COORDINATES:
        raise InputError(f"N·n·m = {N * n * m:,} coordinates is above the limit of {MAX_COORDINATES:,}")
