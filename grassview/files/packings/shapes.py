"""Finding (m, n, N) from a file's name or from the numbers themselves."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats, Scalars, adjoint
from grassview.base.errors import InputError
from grassview.base.limits import MAX_DIMENSION, MAX_SUBSPACES
from grassview.geometry.space import Field, Space

Shape = tuple[int, int, int]

# Published coordinates may have as few as four decimals.
_TOLERANCE = 2e-3
_SLOANE_NAME = re.compile(r"grass[a-z]?[._](\d+)[._](\d+)[._](\d+)", re.I)
_COHN_NAME = re.compile(r"(?<![\d-])([1-9]\d{0,3})-([1-9]\d{0,3})-([1-9]\d{0,3})(?!\d)")
_COMPLEX_NAME = re.compile(r"(?<![a-z\d])(\d+)x(\d+)_", re.I)


class AmbiguousShape(InputError):
    """The numbers fit several shapes. `candidates` holds each as (m, n, N)."""

    def __init__(self, message: str, candidates: Sequence[Shape] = (), field: Field = Field.REAL) -> None:
        super().__init__(message)
        self.candidates = tuple(candidates)
        self.field = field


def describe(shape: Shape, field: Field = Field.REAL) -> str:
    m, n, N = shape
    return Space(m, n, field).describe(N)


def only(candidates: Sequence[Shape], reason: str = "", field: Field = Field.REAL) -> Shape:
    """The one candidate, or `AmbiguousShape`, whose message ends with the `reason` for the doubt."""
    if len(candidates) == 1:
        return candidates[0]
    listed = [f"{describe(shape, field)} (--shape {' '.join(map(str, shape))})" for shape in candidates[:4]]
    more = f" or {len(candidates) - 4} more" if len(candidates) > 4 else ""
    message = f"the shape is ambiguous: it could be {' or '.join(listed)}{more}"
    raise AmbiguousShape(f"{message}, {reason}" if reason else message, candidates, field)


def is_sloane_name(name: str) -> bool:
    return bool(_SLOANE_NAME.search(name))


def shape_in_name(name: str) -> Shape | None:
    """The shape in `grassc.m.n.N` or `m-n-N`, whatever a download has added around it."""
    if match := _SLOANE_NAME.search(name) or _COHN_NAME.search(name):
        m, n, N = map(int, match.groups())
        # A date such as 2024-3-15 is no shape.
        if 1 <= n < m <= MAX_DIMENSION and 2 <= N <= (MAX_SUBSPACES if is_sloane_name(name) else 1899):
            return m, n, N
    return None


def complex_shape_in_name(name: str) -> Shape | None:
    """The shape (d, 1, N) of a Game of Sloanes file named `dxN_tag`."""
    match = _COMPLEX_NAME.search(name)
    return (int(match[1]), 1, int(match[2])) if match else None


def real_planes(lines: NDArray[Any]) -> Floats:
    """The planes span(z, iz) of complex lines: (N, d) → (N, 2, 2d)."""
    return np.stack([np.hstack([lines.real, lines.imag]), np.hstack([-lines.imag, lines.real])], axis=1)


def complex_rows(values: Floats, count: int) -> Scalars:
    """(count, d) complex numbers from a list of all their real parts and then all their imaginary ones."""
    return np.stack(list(values.reshape(2, count, -1)), axis=-1).view(np.complex128)[..., 0]


def is_orthonormal(bases: Scalars) -> bool:
    """Whether every one of (N, n, m) has orthonormal rows, to the precision of published files."""
    with np.errstate(all="ignore"):
        n, m = bases.shape[1:]
        return n <= m and bool(np.all(np.abs(bases @ adjoint(bases) - np.eye(n)) < _TOLERANCE))


def is_unit(vectors: Scalars) -> bool:
    return is_orthonormal(vectors[:, None, :])


def _divisors(count: int, largest: int) -> list[int]:
    return [k for k in range(1, min(count, largest) + 1) if count % k == 0]


def _groupings(count: int, m: int) -> list[Shape]:
    return [(m, n, count // n) for n in _divisors(count, m - 1) if count // n >= 2]


def row_shapes(rows: Floats, *, lines_expected: bool) -> list[Shape]:
    """The shapes that (rows, m) vectors may have, going by which runs of them are orthonormal.

    Runs of n that hold all the right angles there are come from n-spaces. Where there are other right
    angles too, the vectors may as well be a symmetric packing of lines, such as a root system.
    """
    count, m = rows.shape
    lines = (m, 1, count)
    grouped = [s for s in _groupings(count, m) if s[1] > 1 and is_orthonormal(rows.reshape(s[::-1]))]
    if not grouped:
        return [lines]
    n = grouped[-1][1]
    first = rows[: n * max(2, 200 // n)]
    if np.count_nonzero(np.abs(first @ first.T) < 1e-9) <= len(first) * (n - 1):
        return [grouped[-1], lines] if lines_expected else [grouped[-1]]
    return [lines] if lines_expected else [*grouped[::-1], lines]


def complex_line_shapes(values: Floats) -> list[Shape]:
    """The (d, 1, N) for which a plain list of numbers makes complex unit vectors."""
    sizes = [] if values.size % 2 else _divisors(values.size // 2, min(MAX_DIMENSION, values.size // 4))[1:]
    counts = {d: values.size // (2 * d) for d in sizes}
    return [(d, 1, N) for d, N in counts.items() if is_unit(complex_rows(values, N))]


def flat_shapes(values: Floats) -> list[Shape]:
    """The shapes that a plain list of numbers may have: those that make unit vectors, if any do."""
    sizes = _divisors(values.size, min(MAX_DIMENSION, values.size // 2))[1:]
    shapes = []
    for m in sizes:
        if is_unit(values.reshape(-1, m)):
            shapes += row_shapes(values.reshape(-1, m), lines_expected=False)
        if m > 2 and m % 2 == 0 and is_unit(complex_rows(values, values.size // m)):
            shapes.append((m, 2, values.size // m))
    shapes = shapes or [s for m in sizes for s in _groupings(values.size // m, m) if s[2] <= MAX_SUBSPACES]
    if not shapes:
        raise InputError(f"its count of numbers, {values.size}, is not m·n·N for any packing")
    return shapes
