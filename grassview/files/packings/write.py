"""Writing a packing in the format that the file's suffix names."""

from pathlib import Path

import numpy as np

from grassview.base.atomic import check_writable, checked_suffix, write_whole
from grassview.base.checks import file_path, whole_number
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.catalog.library import Cell
from grassview.files.npy import write_npy
from grassview.files.packings.matlab import write_mat
from grassview.files.packings.record import PackingRecord, to_json
from grassview.files.packings.shapes import complex_shape_in_name, is_sloane_name, row_shapes, shape_in_name
from grassview.geometry.metric import Metric
from grassview.geometry.packing import Packing, PackingLike, as_packing
from grassview.geometry.space import Field

LAYOUTS = ("sloane", "cohn", "vectors")
_TEXT_SUFFIXES = (".txt", ".csv", ".dat")
SUFFIXES = (".json", ".npy", ".mat", *_TEXT_SUFFIXES)


def _check_format(path: Path, layout: str | None) -> None:
    checked_suffix(path, SUFFIXES, "a packing")
    if layout is not None and not (isinstance(layout, str) and layout in LAYOUTS):
        raise InputError(f"unknown layout {shown(layout)}: choose from {', '.join(LAYOUTS)}")
    if layout is not None and path.suffix.lower() not in _TEXT_SUFFIXES:
        raise InputError(f"cannot write {path}: a layout applies only to text ({', '.join(_TEXT_SUFFIXES)})")


def check_packing_output(
    path: str | Path,
    layout: str | None = None,
    shape: tuple[int, int, int] | None = None,
    field: Field | str = Field.REAL,
) -> None:
    """Raise `InputError` now if `write_packing` would refuse. Give the `shape` (m, n, N) if it is known."""
    path = Path(path)
    _check_format(path, layout)
    if shape is not None:
        _text_layout(path, layout, shape, Field(field))
    check_writable(path)


def _check_complex_text(path: Path, layout: str | None, cell: Cell) -> None:
    if layout is not None:
        raise InputError(
            f"cannot write {path}: the {layout} layout is real; complex text is the Game of Sloanes'"
        )
    named = complex_shape_in_name(path.name)
    if named and named != cell:
        held = cell.describe(field=Field.COMPLEX)
        raise InputError(f"cannot write {path}: the name says {named[2]} lines in C^{named[0]}, not {held}")


def _text_layout(path: Path, layout: str | None, shape: tuple[int, int, int], field: Field) -> str | None:
    """One of `LAYOUTS` or "complex", if it suits the name and the shape. None if the file is not text."""
    if path.suffix.lower() not in _TEXT_SUFFIXES:
        return None
    cell = Cell(*shape)
    if field is Field.COMPLEX:
        _check_complex_text(path, layout, cell)
        return "complex"
    layout = layout or ("sloane" if is_sloane_name(path.name) else "cohn")
    if layout == "vectors" and cell.n > 1:
        raise InputError(f"cannot write {path}: the vectors layout holds lines, not {cell.describe()}")
    named = shape_in_name(path.name)
    if layout == "sloane" and named and named != shape:
        raise InputError(f"cannot write {path}: the name says (m, n, N) = {named}, not {cell.describe()}")
    return layout


def _to_complex_text(packing: Packing, name: str) -> str:
    """One number to a line, the real parts first. Under a Game of Sloanes name there is nothing else."""
    lines = list(map(repr, np.ravel([packing.bases.real, packing.bases.imag]).tolist()))
    if complex_shape_in_name(name) is None:
        # A release that knows only real packings finds twice the numbers that it expects, and refuses.
        lines.insert(0, "# (m,n,N)=({},{},{}) complex".format(*packing.space))
    return "\n".join(lines) + "\n"


def _to_text(packing: Packing, layout: str, name: str) -> str:
    if layout == "complex":
        return _to_complex_text(packing, name)
    rows = packing.bases.reshape(-1, packing.m)
    separator = {"sloane": "\n", "cohn": ",", "vectors": " "}[layout]
    lines = [separator.join(map(repr, row)) for row in rows.tolist()]
    # Not every program skips comments, so the shape is stated only where it could not be found otherwise.
    named = shape_in_name(name)
    found = [named] if named else row_shapes(rows, lines_expected=layout == "vectors")
    if layout != "sloane" and found != [packing.space]:
        lines.insert(0, "# (m,n,N)=({},{},{})".format(*packing.space))
    return "\n".join(lines) + "\n"


def write_record(
    path: str | Path, record: PackingRecord, layout: str | None = None, rescue: bool = True
) -> None:
    """`write_packing`, for a packing that comes with its metric, seed and origin."""
    path = Path(path)
    _check_format(path, layout)
    layout = _text_layout(path, layout, record.packing.space, record.packing.field)

    def write(draft: Path) -> None:
        if path.suffix.lower() == ".mat":
            write_mat(draft, record)
        elif path.suffix.lower() == ".npy":
            write_npy(draft, record.packing.bases)
        else:
            text = _to_text(record.packing, layout, path.name) if layout else to_json(record)
            draft.write_bytes(text.encode())

    write_whole(path, write, rescue)


def write_packing(
    path: str | Path,
    packing: PackingLike,
    *,
    metric: Metric | str = "chordal",
    seed: int | None = None,
    origin: str = "",
    layout: str | None = None,
) -> None:
    """Save a packing with every digit. The file is replaced whole or not at all.

    Parameters
    ----------
    path : str or Path
        Its suffix picks the format: .json, .npy, .mat, or text as .txt, .csv or .dat. For a complex
        packing, mat is Grassbox's and text is the Game of Sloanes', which names its files like 3x9_tag.txt.
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    metric : {"chordal", "geodesic", "max-angle"}
        What the packing was made for. Only JSON and mat keep this and the next two.
    seed : int, optional
        The seed of the search that found it.
    origin : str
        A phrase on where it came from.
    layout : {"cohn", "sloane", "vectors"}, optional
        For real text: rows with commas, one number to a line, or rows with spaces (lines only). The
        default is Sloane's for a name like grassc.m.n.N.txt, and otherwise Cohn's.

    Raises
    ------
    InputError
        If `path` cannot be written. The packing is then saved elsewhere, and the message says where.

    Examples
    --------
    >>> import grassview as gv
    >>> lines = gv.construct("icosahedron")
    >>> gv.write_packing("lines.json", lines)
    >>> gv.read_packing("lines.json") == lines
    True
    """
    path = file_path(path)
    if seed is not None:
        seed = whole_number(seed, "seed")
    if not isinstance(origin, str):
        raise InputError(f"origin must be text, not {shown(origin)}")
    write_record(path, PackingRecord(as_packing(packing), Metric(metric), seed, origin), layout)
