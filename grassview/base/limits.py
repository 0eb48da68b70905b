"""The largest packings accepted. They cap memory: pair tables grow as N², projections as m²."""

from grassview.base.checks import whole_number
from grassview.base.errors import InputError
from grassview.base.wording import shown

MAX_DIMENSION = 1024
MAX_SUBSPACES = 5000
MAX_COORDINATES = 2_000_000
# The most numbers in a result that grows faster than the packing does, such as its embedding.
MAX_LISTED_NUMBERS = 50_000_000
# Each job of a search beyond the first is a process of some 200 MB.
MAX_JOBS = 64


def check_dimensions(m: int, n: int) -> None:
    """Raise `InputError` unless G(m, n) is a space within the limits."""
    m = whole_number(m, "m", least=2)
    n = whole_number(n, "n")
    if m > MAX_DIMENSION:
        raise InputError(f"m = {shown(m)} is above the limit of {MAX_DIMENSION}")
    if not 1 <= n < m:
        raise InputError(f"n must be between 1 and m − 1 = {m - 1}, not {shown(n)}")


def check_space(m: int, n: int, N: int) -> tuple[int, int, int]:
    """(m, n, N) as Python integers, if N subspaces of G(m, n) make a packing within the limits."""
    check_dimensions(m, n)
    N = whole_number(N, "N")
    if N < 2:
        raise InputError(f"N must be at least 2, not {shown(N)}: a packing needs a pair of subspaces")
    if N > MAX_SUBSPACES:
        raise InputError(f"N = {shown(N)} is above the limit of {MAX_SUBSPACES}")
    coordinates = N * int(n) * int(m)
    if coordinates > MAX_COORDINATES:
        raise InputError(f"N·n·m = {coordinates:,} coordinates is above the limit of {MAX_COORDINATES:,}")
    return int(m), int(n), N
