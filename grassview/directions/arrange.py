"""Finishing a gradient table: balanced signs, interleaved shells, usable prefixes and even b = 0 rows."""

import threading
from dataclasses import replace

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.blas import single_threaded_blas
from grassview.base.checks import whole_number
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.directions.order import prefix_order
from grassview.directions.signs import balanced_signs
from grassview.directions.subset import Objective, best_subset
from grassview.directions.table import GradientTable, check_rows, checked_table


def with_rows(table: GradientTable, vectors: Floats, b_values: Floats) -> GradientTable:
    """`table` with more rows at its end. They take the extra columns of its first row."""
    extra = table.extra
    if extra is not None:
        extra = np.vstack([extra, np.tile(extra[0], (len(vectors), 1))])
    vectors = np.vstack([table.vectors, vectors])
    return replace(table, vectors=vectors, b_values=np.append(table.b_values, b_values), extra=extra)


def with_b0_count(table: GradientTable, count: int) -> GradientTable:
    """`table` with b = 0 rows added at its end, or its last ones removed."""
    present = np.flatnonzero(table.is_b0)
    if count <= len(present):
        return table.take(np.delete(np.arange(len(table)), present[count:]))
    added = count - len(present)
    check_rows(len(table) + added)
    return with_rows(table, np.zeros((added, 3)), np.zeros(added))


def _interleaved(sequences: list[Ints]) -> Ints:
    """The sequences merged so that every prefix has its share of each."""
    times = np.concatenate([(np.arange(len(each)) + 0.5) / max(len(each), 1) for each in sequences])
    return np.concatenate(sequences)[np.argsort(times, kind="stable")]


def _with_b0_rows(rows: Ints, b0_rows: Ints, *, leading: bool) -> Ints:
    """`rows` with the `b0_rows` evenly among them. With `leading` one of those comes first."""
    starts = np.arange(len(b0_rows)) + (0 if leading else 0.5)
    return np.insert(rows, (starts * len(rows) // max(len(b0_rows), 1)).astype(int), b0_rows)


def _picked(
    table: GradientTable,
    count: int,
    objective: Objective,
    rng: np.random.Generator,
    cancel: threading.Event | None,
) -> GradientTable:
    """`table` with only `count` directions, which are shared among the shells in proportion."""
    if count > len(table.weighted):
        raise InputError(f"cannot pick {count} directions from a table of {len(table.weighted)}")
    shares = table.shell_of[np.searchsorted(table.weighted, _interleaved([s.rows for s in table.shells]))]
    wanted = np.ones(len(table), dtype=bool)
    for number, shell in enumerate(table.shells):
        share = int(np.count_nonzero(shares[:count] == number))
        wanted[shell.rows] = False
        wanted[shell.rows[best_subset(table.directions[shell.rows], share, objective, rng, cancel)]] = True
    return table.take(np.flatnonzero(wanted))


def _kept_first(rows: Ints, kept: Ints) -> tuple[Ints, int]:
    """`rows` with those that are `kept` moved to the front, and how many those are."""
    is_kept = np.isin(rows, kept)
    return np.concatenate([rows[is_kept], rows[~is_kept]]), int(is_kept.sum())


def _balanced(
    table: GradientTable, rng: np.random.Generator, kept: Ints, cancel: threading.Event | None
) -> GradientTable:
    vectors = table.vectors.copy()
    for shell in table.shells:
        stop_if_cancelled(cancel)
        rows, fixed = _kept_first(shell.rows, kept)
        vectors[rows] *= balanced_signs(table.directions[rows], rng, fixed)[:, None]
    return replace(table, vectors=vectors)


def _ordered(
    table: GradientTable, rng: np.random.Generator, kept: Ints, cancel: threading.Event | None
) -> GradientTable:
    """Rows trade places only within their shell."""
    sources = np.arange(len(table))
    for shell in table.shells:
        rows, fixed = _kept_first(shell.rows, kept)
        sources[rows] = rows[prefix_order(table.directions[rows], rng, fixed, cancel)]
    return table.take(sources)


def finished(
    table: GradientTable, rng: np.random.Generator, kept: Ints, cancel: threading.Event | None = None
) -> GradientTable:
    """`table` with each shell balanced and ordered within its own rows. The `kept` rows stay as they are."""
    with single_threaded_blas():
        return _ordered(_balanced(table, rng, kept, cancel), rng, kept, cancel)


def laid_out(table: GradientTable, fixed: int = 0) -> GradientTable:
    """`table` with its shells interleaved and its b = 0 rows evenly placed, after its first `fixed` rows."""
    rows = _interleaved([shell.rows[shell.rows >= fixed] for shell in table.shells])
    b0_rows = fixed + np.flatnonzero(table.is_b0[fixed:])
    rows = _with_b0_rows(rows, b0_rows, leading=not table.is_b0[:fixed].any())
    # Rows with neither a direction nor b = 0 are computed by the scanner, which puts them last.
    others = np.setdiff1d(np.arange(fixed, len(table)), rows)
    return table.take(np.concatenate([np.arange(fixed), rows, others]))


def arrange_gradients(
    table: GradientTable,
    *,
    count: int | None = None,
    b0: int | None = None,
    objective: Objective | str = "energy",
    keep_signs: bool = False,
    keep_order: bool = False,
    seed: int = 0,
    cancel: threading.Event | None = None,
) -> GradientTable:
    """Balance the signs of a gradient table and order its rows, without moving any line.

    The shells are interleaved, each in an order that keeps a scan usable if it is cut short. The b = 0 rows
    are spread evenly, with one first.

    Parameters
    ----------
    table : GradientTable
    count : int, optional
        Keep only this many directions, the best spread, shared among the shells in proportion.
    b0 : int, optional
        How many b = 0 rows the result has. The default is as many as `table`.
    objective : {"energy", "angle"}
        What `count` picks by: the least energy, or the greatest least angle.
    keep_signs, keep_order : bool
        Leave these as they are, as for a scan that has already been made.
    seed : int
        The same seed gives the same table.
    cancel : threading.Event, optional
        Set it from another thread to abandon the work.

    Returns
    -------
    GradientTable

    Examples
    --------
    >>> table = GradientTable(atlas_packing(3, 1, 20).bases[:, 0], [1000] * 20)
    >>> arranged = arrange_gradients(table, count=12, b0=2)
    >>> np.flatnonzero(arranged.is_b0)
    array([0, 7])
    >>> score_gradients(arranged).combined.asymmetry < 0.05
    True
    """
    table = replace(checked_table(table), notes=())
    stop_if_cancelled(cancel)
    objective = Objective(objective)
    rng = np.random.default_rng(whole_number(seed, "the seed", 0))
    if b0 is not None:
        if keep_order:
            raise InputError("--b0 places b = 0 rows, which --keep-order forbids")
        table = with_b0_count(table, whole_number(b0, "b0", 0))
    with single_threaded_blas():
        if count is not None:
            table = _picked(table, whole_number(count, "count", 1), objective, rng, cancel)
        none = np.arange(0)
        if not keep_signs:
            table = _balanced(table, rng, none, cancel)
        return table if keep_order else laid_out(_ordered(table, rng, none, cancel))
