"""Writing a gradient table in the format that the file's name asks for."""

from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.atomic import atomic_path, check_writable
from grassview.base.checks import file_path
from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.directions.table import BScale, GradientTable, checked_table
from grassview.files.gradients.formats import Format, format_in_name, fsl_pair
from grassview.files.gradients.lengths import DECIMALS, b_max_comment, to_lengths
from grassview.files.gradients.scanners import philips_placeholder
from grassview.files.source import PACKED_SUFFIXES


def _line(values: Iterable[float], separator: str = " ") -> str:
    """Every digit, and no exponent, which a scanner might not read."""
    return separator.join(np.format_float_positional(value + 0.0, trim="-") for value in values)


def _fixed(vector: Floats, separator: str) -> str:
    return separator.join(f"{value:.{DECIMALS}f}" for value in vector.round(DECIMALS) + 0.0)


def _b_max_lines(table: GradientTable) -> list[str]:
    return [b_max_comment(float(table.b_values.max()))] if table.b_scale is BScale.ABSOLUTE else []


def _mrtrix(table: GradientTable) -> list[str]:
    extra = [] if table.extra is None else [table.extra]
    return [_line(row) for row in np.column_stack([table.vectors, table.b_values, *extra])]


def _siemens(table: GradientTable) -> list[str]:
    return [
        *_b_max_lines(table),
        f"[directions={len(table)}]",
        f"CoordinateSystem = {table.coordinate_system}",
        "Normalisation = none",
        *(f"Vector[{row}] = ( {_fixed(vector, ', ')} )" for row, vector in enumerate(to_lengths(table))),
    ]


def _ge(table: GradientTable) -> list[str]:
    return [*_b_max_lines(table), str(len(table)), *(_fixed(vector, " ") for vector in to_lengths(table))]


def _philips(table: GradientTable) -> list[str]:
    vectors = table.vectors.copy()
    taken = {(0.0, 0.0, 0.0)}
    for row in np.flatnonzero(table.is_b0):
        if tuple(vectors[row]) in taken:
            vectors[row] = philips_placeholder(int(row))
        taken.add(tuple(vectors[row]))
    return [_line(row, "\t") for row in np.column_stack([vectors, table.b_values])]


def _caruyer(table: GradientTable) -> list[str]:
    rows = np.column_stack([table.b_values, table.vectors])
    return ["#shell\tu_x\tu_y\tu_z", *(_line(row, "\t") for row in rows)]


_WRITERS = {
    Format.FSL: lambda table: [_line(axis) for axis in table.vectors.T],
    Format.MRTRIX: _mrtrix,
    Format.SIEMENS: _siemens,
    Format.GE: _ge,
    Format.PHILIPS: _philips,
    Format.CARUYER: _caruyer,
    Format.XYZ: lambda table: [_line(vector) for vector in table.vectors],
}


def _output_format(path: Path, table: GradientTable, format: Format | str | None) -> Format:
    suffix = path.suffix.lower()
    if format is not None:
        if Format(format) not in _WRITERS:
            raise InputError(f"the format {format} is only read: choose from {', '.join(_WRITERS)}")
        return Format(format)
    if suffix not in PACKED_SUFFIXES and (named := format_in_name(path)):
        return named
    if suffix == ".dat":
        return Format.GE
    if suffix == ".txt" and table.b_scale is BScale.UNKNOWN:
        return Format.XYZ if len(table.shells) == 1 else Format.CARUYER
    if suffix == ".txt":
        return Format.MRTRIX
    raise InputError(
        "a gradient table is named .b or .txt (MRtrix), .bvec (FSL), .dvs (Siemens), .dat (GE) or "
        "dti_vectors_input.txt (Philips), unless --format is given"
    )


def _check_fits(table: GradientTable, format: Format) -> None:
    by_length = format in (Format.SIEMENS, Format.GE)
    several = len(table.shells) > 1
    if format is Format.XYZ:
        if several:
            raise InputError(f"x y z alone cannot tell its {len(table.shells)} shells apart")
    elif table.b_scale is BScale.RELATIVE and not by_length:
        raise InputError("this format needs b-values, and the table has only their ratios: give --b-max B")
    elif table.b_scale is BScale.UNKNOWN and format is not Format.CARUYER and (several or not by_length):
        raise InputError("this format needs b-values, and the table has none: give --b-values B,B,…")
    if format is Format.PHILIPS and not table.is_b0[0]:
        raise InputError("a Philips table begins with a b = 0 row: 'arrange' or 'design' with --b0 K adds it")


def _targets(path: Path, format: Format) -> tuple[Path, ...]:
    if format is not Format.FSL:
        return (path,)
    return fsl_pair(path) or (path.with_name(f"{path.name}.bvec"), path.with_name(f"{path.name}.bval"))


def check_gradient_output(
    path: str | Path, table: GradientTable, format: Format | str | None = None
) -> Format:
    """The format in which `write_gradients` would save such a table, or the `InputError` it would raise."""
    path = file_path(path)
    try:
        format = _output_format(path, table, format)
        _check_fits(table, format)
    except InputError as error:
        raise InputError(f"cannot write {path}: {error}") from None
    for target in _targets(path, format):
        check_writable(target)
    return format


def _remarks(table: GradientTable, format: Format) -> list[str]:
    notes = []
    if table.extra is not None and format is not Format.MRTRIX:
        notes.append("only MRtrix's format has room for the phase-encoding column, so it is left out")
    if table.coordinate_system == "prs" and format is not Format.SIEMENS:
        notes.append("the axes are phase, read and slice, which this format cannot state")
    if format is Format.XYZ and table.b_scale is BScale.ABSOLUTE:
        notes.append("the b-values are left out")
    if format in (Format.SIEMENS, Format.GE):
        if table.b_scale is BScale.ABSOLUTE:
            notes.append(f"set b = {table.b_values.max():g} on the scanner; shorter vectors give the rest")
        if lost := int(np.count_nonzero(table.b_values[~table.directions.any(axis=1)])):
            notes.append(f"this format can only give b = 0 to the {counted(lost, 'row')} without a direction")
    return notes


def write_gradients(
    path: str | Path, table: GradientTable, *, format: Format | str | None = None
) -> tuple[str, ...]:
    """Save a gradient table atomically, with its order, signs, b-values and b = 0 rows.

    The vectors are not turned: going between an image's axes and a scanner's needs the image's header.

    Parameters
    ----------
    path : str or Path
        Its name picks the format: `.b` or `.txt` for MRtrix, `.bvec` for FSL (the `.bval` is written
        beside it), `.dvs` for Siemens, `.dat` for GE, and `dti_vectors_input.txt` for Philips.
    table : GradientTable
    format : {"fsl", "mrtrix", "siemens", "ge", "philips", "caruyer", "xyz"}, optional
        Overrides the name.

    Returns
    -------
    tuple of str
        Notes on what the format cannot hold, and on what to set on the scanner.

    Examples
    --------
    >>> table = GradientTable([[0, 0, 0], [1, 0, 0], [0, 0.6, -0.8]], [0, 1000, 1000])
    >>> notes = write_gradients("dwi.bvec", table)
    >>> np.loadtxt("dwi.bval")
    array([   0., 1000., 1000.])
    """
    format = check_gradient_output(path, checked_table(table), format)
    contents = [_WRITERS[format](table)]
    if format is Format.FSL:
        contents.append([_line(table.b_values)])
    # Both files of an FSL pair are drafted before either replaces an old one.
    with ExitStack() as drafts:
        for target, lines in zip(_targets(Path(path), format), contents, strict=True):
            drafts.enter_context(atomic_path(target)).write_bytes("\n".join([*lines, ""]).encode())
    return tuple(_remarks(table, format))
