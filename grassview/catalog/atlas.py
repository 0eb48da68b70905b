"""The shipped packings, and the user's improvements on them.

`resources/atlas` has one file for each space and metric, holding an (N, n, m) array for each N, and an
index of their values. Planes, and lines in R³, are stored in the order of their shortest cycle. The
complex packings have files and an index of their own, in its subfolder `complex`.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from grassview.base.atomic import atomic_path
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.base.paths import resource_path
from grassview.catalog.library import LEAST_GAIN, Cell, Library
from grassview.geometry import Field, Metric, Packing, Space, least_squared_distance


@dataclass(frozen=True)
class Entry:
    value: float  # the least squared distance
    group_order: int | None = None  # None if infinite, or not known
    cycle_proven: bool = False
    simplex_proved: bool = False  # whether an exact packing is proved to meet the simplex bound
    own: bool = False  # whether it comes from the user's library


def _folder(field: Field) -> Path:
    return resource_path("atlas") if field == Field.REAL else resource_path("atlas", field)


def space_file(m: int, n: int, metric: Metric, field: Field = Field.REAL) -> Path:
    return _folder(field) / f"{metric}-{m}-{n}.npz"


def _index_file(field: Field) -> Path:
    return _folder(field) / "index.json"


def shipped_index(metric: Metric = Metric.CHORDAL, field: Field = Field.REAL) -> dict[Cell, Entry]:
    return _read_index(metric, field)


@cache
def _read_index(metric: Metric, field: Field) -> dict[Cell, Entry]:
    index = json.loads(_index_file(field).read_text(encoding="utf-8"))
    return {Cell(*map(int, name.split("-"))): Entry(*row) for name, row in index.get(metric, {}).items()}


def update_shipped_index(
    entries: Mapping[Cell, Entry], metric: Metric = Metric.CHORDAL, field: Field = Field.REAL
) -> None:
    """For the scripts that build the atlas. Each cell takes one line of the file."""
    index = json.loads(_index_file(field).read_text(encoding="utf-8"))
    rows = index.setdefault(metric, {})
    for cell, entry in entries.items():
        rows[str(cell)] = [entry.value, entry.group_order, entry.cycle_proven, entry.simplex_proved]
    with atomic_path(_index_file(field)) as draft:
        draft.write_text(json.dumps(index).replace("], ", "],\n") + "\n", encoding="utf-8", newline="\n")
    _read_index.cache_clear()


def shipped(cell: Cell, metric: Metric = Metric.CHORDAL, field: Field = Field.REAL) -> Packing:
    """The packing of a cell that is in `shipped_index`."""
    with np.load(space_file(cell.m, cell.n, metric, field), allow_pickle=False) as space:
        return Packing(space[str(cell.N)], field)


def _stored_as(m: int, n: int, N: int, metric: Metric | str) -> tuple[Cell, Metric]:
    """Complements serve n > m/2, and for lines the metrics agree on the best packing."""
    k = int(min(n, m - n))
    metric = Metric(metric)
    return Cell(int(m), k, int(N)), Metric.CHORDAL if k == 1 else metric


def _own(cell: Cell, metric: Metric, field: Field) -> Packing | None:
    """The user's packing, unless an upgrade has brought one as good."""
    packing = Library.of_user(metric, field).get(cell)
    entry = shipped_index(metric, field).get(cell)
    if packing is None or (entry and least_squared_distance(packing, metric) <= entry.value + LEAST_GAIN):
        return None
    return packing


def index(metric: Metric | str = Metric.CHORDAL, field: Field | str = Field.REAL) -> dict[Cell, Entry]:
    """Every cell with n ≤ m/2 that is shipped or in the user's library."""
    metric = Metric(metric)
    field = Field(field)
    entries = dict(shipped_index(metric, field))
    for cell in Library.of_user(metric, field).cells():
        if (packing := _own(cell, metric, field)) is not None:
            entries[cell] = Entry(least_squared_distance(packing, metric), own=True)
    return entries


def find(
    m: int,
    n: int,
    N: int,
    metric: Metric | str = Metric.CHORDAL,
    *,
    own: bool = True,
    field: Field | str = Field.REAL,
) -> Packing | None:
    """The best stored packing, or None. With `own=False` the user's library is passed over."""
    check_space(m, n, N)
    field = Field(field)
    cell, metric = _stored_as(m, n, N, metric)
    packing = _own(cell, metric, field) if own else None
    if packing is None and cell in shipped_index(metric, field):
        packing = shipped(cell, metric, field)
    return packing if packing is None or cell.n == n else packing.complement()


def _runs(sizes: list[int]) -> str:
    """[2, 3, 4, 9] is "2 to 4, 9"."""
    firsts = sorted(size for size in sizes if size - 1 not in sizes)
    lasts = sorted(size for size in sizes if size + 1 not in sizes)
    runs = zip(firsts, lasts, strict=True)
    return ", ".join(f"{first} to {last}" if first < last else str(first) for first, last in runs)


def atlas_packing(
    m: int,
    n: int,
    N: int,
    metric: Metric | str = Metric.CHORDAL,
    *,
    own: bool = True,
    field: Field | str = Field.REAL,
) -> Packing:
    """The best stored packing of N subspaces of dimension n in R^m or C^m.

    Parameters
    ----------
    m, n, N : int
        If the atlas lacks this cell, an `InputError` says which N it has.
    metric : {"chordal", "geodesic", "max-angle"}
        The metric that the packing was optimized for. Packings of lines serve all three.
    own : bool
        Whether a better packing in your own library takes precedence over the shipped one.
    field : {"real", "complex"}

    Returns
    -------
    Packing
        Its `bases` have shape (N, n, m): each subspace is spanned by n orthonormal rows.

    Examples
    --------
    >>> packing = atlas_packing(4, 2, 18)
    >>> packing.bases.shape
    (18, 2, 4)
    >>> round(least_squared_distance(packing), 9)
    1.0
    """
    packing = find(m, n, N, metric, own=own, field=field)
    if packing is not None:
        return packing
    space = Space(m, n, Field(field))
    flag = "" if space.field is Field.REAL else f" --field {space.field}"
    cell, stored = _stored_as(m, n, N, metric)
    sizes = [other.N for other in shipped_index(stored, space.field) if other[:2] == cell[:2]]
    held = f"only N = {_runs(sizes)}" if sizes else "no packings"
    raise InputError(
        f"the atlas has {held} for the {Metric(metric)} metric in {space}; "
        f"'grassview optimize {m} {n} {N}{flag}' searches for one"
    )


def keep_if_better(packing: Packing, metric: Metric | str = Metric.CHORDAL) -> bool:
    """Put a packing in the user's library if it beats the best stored one by more than rounding."""
    cell, metric = _stored_as(*packing.space, metric)
    field = packing.field
    stored = packing.reduced()
    entry = shipped_index(metric, field).get(cell)
    if entry is not None and least_squared_distance(stored, metric) <= entry.value + 1e-9:
        return False
    return Library.of_user(metric, field).offer(stored)


def is_own(
    m: int, n: int, N: int, metric: Metric | str = Metric.CHORDAL, *, field: Field = Field.REAL
) -> bool:
    """Whether `find` takes this cell's packing from the user's library, which is not in cycle order."""
    return _own(*_stored_as(m, n, N, metric), field) is not None
