"""AnnData, in memory or in an h5ad file: one of its matrices, with `obs` as labels."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from grassview.base.errors import InputError
from grassview.data.table import Reading, Role
from grassview.files.limits import check_table
from grassview.files.source import parsing
from grassview.files.tables import frames
from grassview.files.tables.arrays import dense
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.hdf5 import Hdf5, open_hdf5
from grassview.files.tables.options import TableOptions, sheet_note


@dataclass(frozen=True)
class _Entry:
    """X or an entry of obsm, which is read only if it is wanted."""

    shape: tuple[int, ...]
    columns: Callable[[], list[RawColumn]]


def _named(matrix: Any, names: list[str]) -> list[RawColumn]:
    columns = frames.from_array(dense(matrix))
    for column, name in zip(columns, names, strict=True):
        column.name = name
    return columns


def _numbered(key: str, width: int) -> list[str]:
    return [f"{key}.{place + 1}" for place in range(width)]


def _table(entries: Mapping[str, _Entry], obs: list[RawColumn], options: TableOptions) -> RawTable:
    entries = {key: entry for key, entry in entries.items() if len(entry.shape) == 2 and entry.shape[1]}
    if not entries:
        raise InputError("it has neither X nor a matrix in obsm")

    def merit(key: str) -> tuple[int, ...]:
        width = entries[key].shape[1]
        return key == "X_pca", width > 2, key != "X", width

    short_for = f"X_{options.sheet}"
    if options.sheet not in entries and short_for in entries:
        options = replace(options, sheet=short_for)
    chosen = options.sheet_among(list(entries), "entry")
    sheet = chosen or max(entries, key=merit)
    check_table(*entries[sheet].shape)
    columns = [replace(column, role=column.role or Role.MEASUREMENT) for column in entries[sheet].columns()]
    columns += [replace(column, role=column.role or Role.LABEL) for column in obs]
    # A UMAP is not toured, but is wanted for a plot beside the tour.
    for key, entry in entries.items():
        if key not in (sheet, "X") and entry.shape[1] == 2:
            columns += [replace(column, role=Role.IGNORED) for column in entry.columns()]
    notes = []
    if len(entries) > 1 and not chosen:
        notes.append(sheet_note("entry", sheet, list(entries)))
    return RawTable(columns, Reading("h5ad", tuple(entries), sheet), notes)


def from_anndata(data: Any, options: TableOptions) -> RawTable:
    def matrix_columns(matrix: Any, names: list[str]) -> list[RawColumn]:
        if hasattr(matrix, "iloc"):
            return frames.from_pandas(matrix.reset_index(drop=True))
        # A backed AnnData leaves its matrix in the file.
        matrix = matrix.to_memory() if hasattr(matrix, "to_memory") else matrix
        return _named(matrix if hasattr(matrix, "toarray") else np.asarray(matrix), names)

    entries = {
        key: _Entry(matrix.shape, partial(matrix_columns, matrix, _numbered(key, matrix.shape[-1])))
        for key, matrix in data.obsm.items()
    }
    if getattr(data, "X", None) is not None:
        entries["X"] = _Entry(data.X.shape, lambda: matrix_columns(data.X, list(map(str, data.var_names))))
    return _table(entries, frames.from_pandas(data.obs.rename_axis(data.obs.index.name or "obs")), options)


def _texts(file: Hdf5, node: Any) -> list[str]:
    return _vector(file, "", node)[0].text().fill_null("").to_list()


def _vector(file: Hdf5, name: str, node: Any) -> list[RawColumn]:
    parts = file.children(node)
    if {"codes", "categories"} <= parts.keys():
        return [frames.from_codes(name, file.array(parts["codes"]), _texts(file, parts["categories"]))]
    if {"values", "mask"} <= parts.keys():
        return frames.from_vector(
            name, np.ma.array(file.array(parts["values"]), mask=file.array(parts["mask"]))
        )
    if "categories" in node.attrs:  # Before anndata 0.8.
        return [
            frames.from_codes(
                name, file.array(node), _texts(file, node.file[file.stored_attribute(node, "categories")])
            )
        ]
    return [] if file.is_group(node) else frames.from_field(name, file.array(node))


def _frame(file: Hdf5, node: Any, index_name: str | None) -> list[RawColumn]:
    """The columns of a data frame, after its index if that is given a name."""
    if not file.is_group(node):
        raise InputError("it was written by anndata 0.6 or earlier: read it there, and write it again")
    parts = file.children(node)
    index = file.attribute(node, "_index")
    columns = []
    if index_name is not None:
        columns = _vector(file, index_name if index == "_index" else index, parts[index])
        columns[0].role = Role.IDENTIFIER
    for key in file.stored_attribute(node, "column-order"):
        name = key.decode(errors="replace") if isinstance(key, bytes) else str(key)
        # A name with a slash is stored as a path.
        top, *steps = name.split("/")
        part = parts[top]
        for step in steps:
            part = file.children(part)[step]
        columns += _vector(file, name, part)
    return columns


def _matrix(file: Hdf5, node: Any) -> Any:
    from scipy import sparse

    if not file.is_group(node):
        return file.array(node)
    parts = file.children(node)
    build = sparse.csc_array if file.attribute(node, "encoding-type") == "csc_matrix" else sparse.csr_array
    arrays = tuple(file.array(parts[key]) for key in ("data", "indices", "indptr"))
    return build(arrays, shape=tuple(file.stored_attribute(node, "shape")))


def _entry(file: Hdf5, node: Any, names: Callable[[int], list[str]], rows: int) -> _Entry:
    if "column-order" in node.attrs:
        return _Entry(
            (rows, len(file.stored_attribute(node, "column-order"))), lambda: _frame(file, node, None)
        )
    shape = tuple(
        map(int, file.stored_attribute(node, "shape", ()) if file.is_group(node) else node.shape or ())
    )
    return _Entry(shape, lambda: _named(_matrix(file, node), names(shape[1])))


def read_h5ad(source: Path | IO[bytes], options: TableOptions) -> RawTable:
    with parsing("h5ad file"), open_hdf5(source, "an HDF5 file such as h5ad") as file:
        root = file.children(file.root)
        if not {"obs", "var"} <= root.keys():
            raise InputError("it is an HDF5 file, but not AnnData's h5ad: export the table as CSV or Parquet")
        obs = _frame(file, root["obs"], "obs")

        def gene_names(_: int) -> list[str]:
            return _texts(file, file.children(root["var"])[file.attribute(root["var"], "_index")])

        entries = {
            key: _entry(file, node, partial(_numbered, key), len(obs[0]))
            for key, node in file.children(root.get("obsm")).items()
        }
        if "X" in root:
            entries["X"] = _entry(file, root["X"], gene_names, len(obs[0]))
        return _table(entries, obs, options)
