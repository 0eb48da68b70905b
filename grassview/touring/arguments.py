"""From what a caller of `Tour` passes to a table, its columns and its planes."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.checks import file_path, index_within, real_array, whole_number
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.data.table import Role, Table
from grassview.files.tables import TableOptions, as_table, read_table
from grassview.files.tour_paths import read_tour_path
from grassview.geometry import Packing
from grassview.tour.plan import PACKED_KINDS, screen_planes
from grassview.touring.state import TourState


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def table_of(data: Any, sheet: str | None = None) -> Table:
    if sheet is not None and not isinstance(sheet, str):
        raise InputError(f"sheet must be a name, not {shown(sheet)}")
    if is_path(data):
        return read_table(file_path(data), TableOptions(sheet=sheet))
    return as_table(data) if sheet is None else as_table(data, sheet=sheet)


def column_name(table: Table, column: object) -> str:
    """The name of a column that is given by its name, or by its position from 0."""
    if isinstance(column, str):
        return table.column(column).name
    return table.names()[index_within(column, "a column's position", len(table.columns))]


def column_names(table: Table, columns: Any, what: str) -> tuple[str, ...]:
    if isinstance(columns, str):
        return (column_name(table, columns),)
    if not isinstance(columns, Iterable) or getattr(columns, "ndim", 1) != 1:
        raise InputError(f"{what} must be a list of names or positions, not {shown(columns)}")
    return tuple(column_name(table, column) for column in columns)


def with_measurements(table: Table, names: tuple[str, ...]) -> Table:
    ignored = dict.fromkeys(table.names(Role.MEASUREMENT), Role.IGNORED)
    return table.with_roles(ignored | dict.fromkeys(names, Role.MEASUREMENT))


def with_values(table: Table, values: Any, name: str) -> tuple[Table, str]:
    """The table and a column's name, from a name or from a value for each row, which becomes a label."""
    if isinstance(values, str):
        return table, column_name(table, values)
    if (
        not hasattr(values, "__len__")
        or isinstance(values, Mapping | set | bytes)
        or getattr(values, "ndim", 1) != 1
    ):
        raise InputError(f"{name} must be a column's name or one value for each row, not {shown(values)}")
    own = getattr(values, "name", None)
    name = own if own and isinstance(own, str) else name
    while name in table.names() and table.column(name).role is not Role.LABEL:
        name += "_"
    try:
        return table.with_label(name, values), name
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{name} must be one value for each row, not {shown(values)}") from None


def with_side_columns(table: Table, beside: Any, data: Any) -> tuple[Table, tuple[str, str]]:
    """The table and two of its columns, from two names, a (rows, 2) array, or a key of an AnnData's obsm."""
    stem = "side "
    if isinstance(beside, str) and beside in getattr(data, "obsm", ()):
        stem = beside.removeprefix("X_")
        beside = np.asarray(data.obsm[beside])[:, :2]
    if isinstance(beside, list | tuple) and len(beside) == 2 and all(map(np.isscalar, beside)):
        return table, (column_name(table, beside[0]), column_name(table, beside[1]))
    places = None if isinstance(beside, str) else real_array(beside, "beside", finite=False)
    if places is None or places.shape != (table.rows, 2):
        raise InputError(
            f"beside must be two columns, or an array of shape ({table.rows}, 2), not {shown(beside)}"
        )
    table, across = with_values(table, places[:, 0], f"{stem}1")
    table, up = with_values(table, places[:, 1], f"{stem}2")
    return table, (across, up)


def choose_planes(state: TourState, planes: Any) -> None:
    """Put a count, a packing, or the planes themselves into the state's plan."""
    plan = state.plan
    if planes is None and plan.kind != "saved":
        state.plan = plan.but(count=screen_planes(plan.kind))
    elif isinstance(planes, Packing):
        if plan.kind not in (*PACKED_KINDS, "guided"):
            raise InputError(f"a packing does not go with a tour of the kind {plan.kind!r}")
        plan.check_packing(planes)
        state.plan = plan.but(count=planes.N)
        state.packing = planes
    elif np.isscalar(planes) and not is_path(planes) and plan.kind != "saved":
        state.plan = plan.but(count=whole_number(planes, "planes"))
    else:
        if plan.kind not in ("packed", "saved") or plan.held is not None:
            raise InputError("given planes are visited as they stand, so kind and hold do not go with them")
        if is_path(planes):
            planes = read_tour_path(file_path(planes), state.shown.dataset.names, plan.dimension)
        state.plan = plan.but(kind="saved")
        state.found_route = plan.saved_route(planes, "the given path")


def new_rows(
    data: Any, layout: tuple[str, ...], wanted: tuple[str, ...], sheet: str | None
) -> Table | Floats:
    """New rows for `Dataset.transform`. An array as wide as the original data has that data's `layout`."""
    if not isinstance(data, np.ndarray | list | tuple) or getattr(
        getattr(data, "dtype", None), "names", None
    ):
        return table_of(data, sheet if hasattr(data, "obsm") else None)
    array = np.atleast_2d(real_array(data, "new rows", finite=False))
    if np.isinf(array).any():
        raise InputError("new rows must not be infinite")
    if array.shape[1:] == (len(layout),) and set(layout) >= set(wanted):
        return array[:, [layout.index(name) for name in wanted]]
    return array
