"""Writing a packing in the format that the file's suffix names."""

from pathlib import Path

from grassview.base.atomic import check_writable, checked_suffix, write_whole
from grassview.base.errors import InputError
from grassview.base.wording import describe
from grassview.files.npy import write_npy
from grassview.files.packings.matlab import write_mat
from grassview.files.packings.record import PackingRecord, to_json
from grassview.files.packings.shapes import is_sloane_name, row_shapes, shape_in_name
from grassview.geometry.metric import Metric
from grassview.geometry.packing import Packing

LAYOUTS = ("sloane", "cohn", "vectors")
_TEXT_SUFFIXES = (".txt", ".csv", ".dat")
SUFFIXES = (".json", ".npy", ".mat", *_TEXT_SUFFIXES)


def _check_format(path: Path, layout: str | None) -> None:
    checked_suffix(path, SUFFIXES, "a packing")
    if layout is not None and layout not in LAYOUTS:
        raise InputError(f"unknown layout {layout!r}: choose from {', '.join(LAYOUTS)}")
    if layout is not None and path.suffix.lower() not in _TEXT_SUFFIXES:
        raise InputError(f"cannot write {path}: a layout applies only to text ({', '.join(_TEXT_SUFFIXES)})")


def check_packing_output(
    path: str | Path, layout: str | None = None, shape: tuple[int, int, int] | None = None
) -> None:
    """Raise `InputError` now if `write_packing` would refuse. Give the `shape` (m, n, N) if it is known."""
    path = Path(path)
    _check_format(path, layout)
    if shape is not None:
        _text_layout(path, layout, shape)
    check_writable(path)


def _text_layout(path: Path, layout: str | None, shape: tuple[int, int, int]) -> str | None:
    if path.suffix.lower() not in _TEXT_SUFFIXES:
        return None
    layout = layout or ("sloane" if is_sloane_name(path.name) else "cohn")
    if layout == "vectors" and shape[1] > 1:
        raise InputError(f"cannot write {path}: the vectors layout holds lines, not {describe(shape)}")
    named = shape_in_name(path.name)
    if layout == "sloane" and named and named != shape:
        raise InputError(f"cannot write {path}: the name says {describe(named)}, not {describe(shape)}")
    return layout


def _to_text(packing: Packing, layout: str, name: str) -> str:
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
    layout = _text_layout(path, layout, record.packing.space)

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
    packing: Packing,
    *,
    metric: Metric | str = "chordal",
    seed: int | None = None,
    origin: str = "",
    layout: str | None = None,
) -> None:
    """Save `packing` atomically, with every digit. JSON and mat also keep `metric`, `seed` and `origin`.

    Text is in Cohn's layout, or Sloane's if the name is `grassc.m.n.N.txt`, unless `layout` says otherwise.
    """
    record = PackingRecord(packing, Metric(metric), None if seed is None else int(seed), origin)
    write_record(path, record, layout)
