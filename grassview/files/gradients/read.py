"""Reading a gradient table in any of the formats, and telling one from a packing or a table of data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.checks import file_path, positive_number, real_array, real_number, whole_number
from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.directions.table import BScale, GradientTable
from grassview.files.encoding import decode
from grassview.files.gradients import columns, scanners
from grassview.files.gradients.formats import MAX_GRADIENT_BYTES, Format, format_in_name, fsl_pair
from grassview.files.gradients.lengths import (
    UNIT_TOLERANCE,
    from_lengths,
    is_unit_or_zero,
    stated_b_max,
    without_b_values,
)
from grassview.files.numbers import Numbers, parse_numbers, split_lines
from grassview.files.source import read_bytes, read_head, reading

# 5000 rows with every digit have fewer characters, so a longer text need not be parsed to rule it out.
_MOST_OF_ONE_SET = 700_000


@dataclass(frozen=True)
class Options:
    """What settles a file that could be read in several ways. See `read_gradients`."""

    format: Format | None = None
    set: int | None = None
    bval: Path | None = None
    b_max: float | None = None
    b_values: Sequence[float] | None = None
    b0_threshold: float | None = None
    scale_b: bool = False


class Likeness(Enum):
    """How much a text looks like a gradient table, to a reader that expected a packing."""

    NONE = auto()
    POSSIBLE = auto()  # Its rows could as well be lines in another space.
    LIKELY = auto()  # It has rows of zeros, which would be a mistake among lines.
    CERTAIN = auto()


def _text_of(path: Path) -> str:
    return decode(read_bytes(path, MAX_GRADIENT_BYTES))


def _numbers_of(text: str) -> Numbers:
    """The numbers, without a name on the first line. Philips allows any, such as "DTI 32" or "64dir"."""
    first, *rest = split_lines(text.lstrip("\ufeff"))
    words = re.findall(r"[^\s,;]+", first.partition("#")[0])
    is_name = any(re.search(r"[^\W\deEdD]", word) and word.lower() != "nan" for word in words)
    if is_name and sum(bool(re.fullmatch(r"[-+.\deE]+", word)) for word in words) < 2:
        text = "\n".join(["", *rest])
    return parse_numbers(text, allow_nan=True)


def _read_bval(path: Path, count: int) -> Floats:
    with reading(path):
        text = _text_of(path)
        values = parse_numbers(text, count).values
        if len(values) != count:
            raise InputError(f"it has {counted(len(values), 'b-value')} for {counted(count, 'vector')}")
    return values


def _from_set(sets: list[scanners.VectorSet], text: str, options: Options) -> GradientTable:
    chosen = scanners.choose_set(sets, options.set)
    vectors = columns.vectors_of(chosen.vectors())
    if chosen.normalisation == "unity":
        vectors = without_b_values(vectors).directions
    elif chosen.normalisation == "maximum" and vectors.any():
        longest = np.linalg.norm(vectors, axis=1).max()
        vectors = vectors if abs(longest - 1) < 1e-3 else vectors / longest
    table = from_lengths(vectors, options.b_max or stated_b_max(text))
    notes = [f"of its {len(sets)} sets, the one on line {chosen.line} is taken"] if len(sets) > 1 else []
    if chosen.coordinate_system == "prs":
        notes.append("its axes are phase, read and slice (CoordinateSystem = prs)")
    return replace(table, coordinate_system=chosen.coordinate_system, notes=tuple(notes))


def _from_vectors(vectors: Floats, text: str, path: Path, options: Options) -> GradientTable:
    """Three columns, whose b-values are in a file beside them, in their lengths, or nowhere."""
    pair = fsl_pair(path)
    bval = options.bval or (pair[1] if pair and pair[1].exists() else None)
    if bval is not None:
        return GradientTable(vectors, _read_bval(bval, len(vectors)))
    b_max = options.b_max or stated_b_max(text)
    lengths = np.linalg.norm(vectors[vectors.any(axis=1)], axis=1)
    one_length = not lengths.size or np.ptp(lengths) < 2 * UNIT_TOLERANCE * lengths.max()
    if options.format is Format.XYZ or (one_length and not stated_b_max(text)):
        table = without_b_values(vectors)
        return table.with_b_values([b_max]) if b_max else table
    note = "the length of each vector is taken as √(b/b_max); --from xyz reads them as one shell"
    return replace(from_lengths(vectors, b_max), notes=() if stated_b_max(text) else (note,))


def _from_rows(rows: Floats, text: str, path: Path, options: Options) -> GradientTable:
    format = options.format
    if format is None:
        format, rows = columns.guess_layout(rows, Format.FSL if options.bval else format_in_name(path))
    else:
        rows = columns.stated_layout(rows, format)
    if format in (Format.MRTRIX, Format.PHILIPS):
        return columns.from_mrtrix(rows)
    if format is Format.CARUYER:
        return columns.from_caruyer(rows)
    if rows.shape[1] == 2:
        return columns.from_angles(rows)
    if rows.shape[1] != 3:
        raise InputError(
            f"its {counted(len(rows), 'line')} of {counted(rows.shape[1], 'number')} hold no directions "
            "in a known layout, such as x y z b; --from names the format"
        )
    table = _from_vectors(columns.vectors_of(rows), text, path, options)
    if len(rows) == 3 and not options.format and format is Format.FSL and is_unit_or_zero(rows.T):
        note = "each of its three columns is taken as a direction; --from xyz takes the rows"
        table = replace(table, notes=(*table.notes, note))
    return table


def _parse(text: str, path: Path, options: Options) -> GradientTable:
    if options.format is Format.SIEMENS or (options.format is None and scanners.is_siemens(text)):
        return _from_set(scanners.siemens_sets(text), text, options)
    numbers = _numbers_of(text)
    if options.format is Format.GE or (options.format is None and scanners.is_ge(numbers)):
        return _from_set(scanners.ge_sets(numbers), text, options)
    if options.set not in (None, 1, len(numbers.lines)):
        raise InputError(f"it holds one set, and --set {options.set} is not it")
    return _from_rows(numbers.rows(), text, path, options)


def _apply(table: GradientTable, options: Options) -> GradientTable:
    """Give the table the b-values that the options ask for."""
    if options.b0_threshold is not None and table.b_scale is BScale.ABSOLUTE:
        table = replace(table, b0_threshold=options.b0_threshold)
    if options.scale_b and table.b_scale is BScale.ABSOLUTE:
        squares = np.sum(table.vectors**2, axis=1)
        table = replace(table, vectors=table.directions, b_values=table.b_values * squares)
    if options.b_values is not None:
        table = table.with_b_values(options.b_values)
    elif options.b_max and table.b_scale is BScale.UNKNOWN:
        if len(table.shells) > 1:
            raise InputError("its shells have only numbers, so --b-max cannot scale them: give --b-values")
        table = table.with_b_values([options.b_max])
    return table


def _doubts(table: GradientTable, path: Path) -> list[str]:
    """What a user should know of how the b-values were understood."""
    notes = []
    if table.b_scale is BScale.RELATIVE:
        notes.append("it gives b only as a fraction of the scanner's setting, which --b-max B supplies")
    elif table.b_scale is BScale.UNKNOWN and (pair := fsl_pair(path)):
        notes.append(f"it has no b-values, and there is no {pair[1].name}: give --bval FILE or --b-values B")
    elif table.b_scale is BScale.UNKNOWN:
        example = ",".join(str(1000 * (k + 1)) for k in range(min(len(table.shells), 6)))
        notes.append(f"it has no b-values: give one for each shell, such as --b-values {example}")
    else:
        if (weak := table.b_values[table.is_b0]).any():
            notes.append(f"b-values up to {weak.max():.3g} count as b = 0; --b0-threshold B changes that")
        if not is_unit_or_zero(table.vectors[table.weighted]):
            notes.append("its vectors are not all of length 1; --scale-b multiplies b by the squared length")
    if blank := len(table) - len(table.weighted) - int(table.is_b0.sum()):
        notes.append(f"{counted(blank, 'row')} with a b-value but no direction, as of a trace image, kept")
    for shell in table.shells:
        values = table.b_values[shell.rows]
        if np.ptp(values) > 0.15 * shell.b:
            notes.append(f"b-values from {values.min():g} to {values.max():g} are taken as one shell")
    return notes


def parse_gradients(text: str, path: Path, options: Options) -> GradientTable:
    """The table in `text`, which is the content of `path`."""
    pair = fsl_pair(path)
    if pair and pair[1] == path:
        if not pair[0].exists():
            raise InputError(f"it holds only b-values, and there is no {pair[0].name} with their directions")
        path = pair[0]
        with reading(path):
            text = _text_of(path)
    with np.errstate(all="ignore"):
        table = _apply(_parse(text, path, options), options)
    return replace(table, notes=(*table.notes, *_doubts(table, path)))


def read_gradients(
    path: str | Path,
    *,
    format: Format | str | None = None,
    set: int | None = None,
    bval: str | Path | None = None,
    b_max: float | None = None,
    b_values: Sequence[float] | None = None,
    b0_threshold: float | None = None,
    scale_b: bool = False,
) -> GradientTable:
    """Read the gradient table of a diffusion MRI scan.

    Parameters
    ----------
    path : str or Path
        For FSL, either file of the pair.
    format : {"fsl", "mrtrix", "siemens", "ge", "philips", "caruyer", "xyz", "azel"}, optional
        By default it is known from the content.
    set : int, optional
        Which set of a Siemens or GE file: its number of rows, or else its place, counted from 1.
    bval : str or Path, optional
        The file of b-values, if it is not named like the bvec file.
    b_max : float, optional
        The b-value of a vector of length 1, for formats that give b by length.
    b_values : sequence of float, optional
        One b-value for each shell, for files that lack them.
    b0_threshold : float, optional
        Rows below this count as b = 0. The default is 50.
    scale_b : bool
        Multiply each b-value by the squared length of its vector.

    Returns
    -------
    GradientTable
        Every row in the file's order. Its `notes` say what was assumed.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("samples.txt").write_text("#shell x y z\\n1 1 0 0\\n2 0 0.6 0.8\\n2 0 0.8 -0.6\\n")
    >>> read_gradients("samples.txt", b_values=[1000, 2500])
    <GradientTable: 1 at b = 1000 and 2 at b = 2500>
    """
    path = file_path(path)
    options = Options(
        format=None if format is None else Format(format),
        set=None if set is None else whole_number(set, "set", 1),
        bval=None if bval is None else file_path(bval),
        b_max=None if b_max is None else positive_number(b_max, "b_max"),
        b_values=None if b_values is None else real_array(b_values, "b_values").ravel().tolist(),
        b0_threshold=None if b0_threshold is None else real_number(b0_threshold, "b0_threshold", 0),
        scale_b=bool(scale_b),
    )
    with reading(path):
        return parse_gradients(_text_of(path), path, options)


def _likeness_of_rows(rows: Floats, text: str) -> Likeness:
    # The tolerance is that of published packings, whose rows are all unit vectors.
    if np.all(np.abs(np.sum(rows**2, axis=1) - 1) < 2e-3):
        return Likeness.NONE
    format, volumes = columns.guess_layout(rows, None)
    heading = text[:4000].lower()
    if format is Format.MRTRIX and columns.are_b_values(volumes[:, 3]):
        return Likeness.CERTAIN
    if format is Format.FSL and len(volumes) > 3:
        return Likeness.CERTAIN
    if volumes.shape[1] == 3:
        has_b0 = not np.nan_to_num(volumes).any(axis=1).all()
        in_unit_ball = np.linalg.norm(np.nan_to_num(volumes), axis=1).max() < 1 + UNIT_TOLERANCE
        return Likeness.LIKELY if has_b0 and in_unit_ball else Likeness.NONE
    if format is Format.CARUYER and ("shell" in heading or columns.are_b_values(volumes[:, 0])):
        return Likeness.CERTAIN
    if format is Format.AZEL and re.search(r"dirgen|dirflip|dirorder|\baz", heading):
        return Likeness.CERTAIN
    # Whole numbers are how lattices and root systems are written.
    return Likeness.NONE if format is None or columns.are_whole(rows) else Likeness.POSSIBLE


def likeness(text: str, path: Path) -> Likeness:
    """Whether `text`, the content of `path`, has more to it than a list of lines or subspaces."""
    if len(text) > MAX_GRADIENT_BYTES:
        return Likeness.NONE
    if format_in_name(path) or scanners.is_siemens(text) or stated_b_max(text):
        return Likeness.CERTAIN
    try:
        if len(text) > _MOST_OF_ONE_SET and not scanners.is_ge(
            _numbers_of(text[:20_000].rpartition("\n")[0])
        ):
            return Likeness.NONE
        numbers = _numbers_of(text)
        if numbers.stated:
            return Likeness.NONE
        if scanners.is_ge(numbers):
            return Likeness.CERTAIN
        rows = numbers.rows()
    except InputError:
        # The reader of packings or tables will name the fault in its own terms.
        return Likeness.NONE
    if re.fullmatch(r"tensor\d*\.dat", path.name, re.I) and rows.shape[1] == 3:
        return Likeness.CERTAIN
    with np.errstate(all="ignore"):
        return _likeness_of_rows(rows, text)


def likeness_of_file(path: Path) -> Likeness:
    try:
        with reading(path):
            head = read_head(path, MAX_GRADIENT_BYTES)
        text = decode(head) if len(head) < MAX_GRADIENT_BYTES else ""
    except InputError:
        # Every gradient table is one file of text. Another reader will open this one, or name its fault.
        return Likeness.NONE
    return likeness(text, path)
