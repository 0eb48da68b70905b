"""The stored packings that exceed the published tables, written out for a person to send to their keepers."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

from grassview.analysis.certificate import certify
from grassview.base.atomic import atomic_path
from grassview.base.errors import InputError
from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.catalog.published import BEST_LISTED_DATE, GAME_OF_SLOANES_DATE, GRASSBOX_DATE, best_listed
from grassview.catalog.standing import LISTED_TOLERANCE
from grassview.files.packings import write_packing
from grassview.geometry import Field, Packing

SHEET = "above-listed.csv"
_REAL_README = f"""\
Grassmannian packings whose least squared chordal distance exceeds the value in Henry Cohn's table
on {BEST_LISTED_DATE} by more than {LISTED_TOLERANCE:g}.
The table improves often, so compare with it before sending these.

m-n-N.txt holds N subspaces of dimension n in R^m. Each line is a vector of m numbers with commas between
them, and n lines in a row span a subspace. They are orthonormal to about 1e-14. A line that begins with #
is a comment.
"""
_COMPLEX_README = f"""\
Complex Grassmannian packings whose least squared chordal distance exceeds, by more than
{LISTED_TOLERANCE:g}, both the value in the Game of Sloanes on {GAME_OF_SLOANES_DATE} and that in
Grassbox on {GRASSBOX_DATE}.
Both may have improved since, so compare with them before sending these.

mxN_grassview.txt holds N lines in C^m, one number to a line, with all the real parts first.
CbestmxnxN.mat holds N subspaces of dimension n in C^m, as an m × n × N array whose columns span them.
"""
_SHEET_README = f"""
{SHEET} has a row for each file:
  listed_dc2     the table's value
  certified_dc2  a lower bound, computed in exact arithmetic, for the coordinates read as 64-bit floats
  gain           the difference

'grassview info FILE --certificate' repeats a certificate. For complex lines, add --field complex.
"""


def above_listed(own: bool = True, field: Field = Field.REAL) -> dict[Cell, Packing]:
    """In the order of their cells. With `own=False` the user's library is passed over."""
    entries = atlas.index(field=field) if own else atlas.shipped_index(field=field)
    return {
        cell: atlas.atlas_packing(*cell, own=own, field=field)
        for cell, entry in sorted(entries.items())
        if (listed := best_listed(*cell, field)) is not None and entry.value > listed + LISTED_TOLERANCE
    }


def sheet(packings: Mapping[Cell, Packing]) -> str:
    """The listed and the certified value of each, as CSV."""
    lines = ["m,n,N,listed_dc2,certified_dc2,gain"]
    for cell, packing in packings.items():
        listed = f"{best_listed(*cell, packing.field):.10f}"
        certificate = certify(packing)
        gain = float(certificate.lower_bound - Fraction(listed))
        lines.append(f"{cell.m},{cell.n},{cell.N},{listed},{certificate.decimal(14)},{gain:.2e}")
    return "\n".join(lines) + "\n"


def _file_name(cell: Cell, field: Field) -> str:
    """The name, and so the format, that the table's keeper uses."""
    if field is Field.REAL:
        return f"{cell}.txt"
    return f"{cell.m}x{cell.N}_grassview.txt" if cell.n == 1 else f"Cbest{cell.m}x{cell.n}x{cell.N}.mat"


def write_above_listed(folder: Path, own: bool = True, field: Field = Field.REAL) -> int:
    """Fill a new or empty folder, and return the number of packings."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Files of the same names may be someone's better packings, and others would be sent by mistake.
        if any(folder.iterdir()):
            raise InputError(f"the folder {folder} is not empty: name a new one")
    except OSError as error:
        raise InputError(f"cannot write to the folder {folder}: {error.strerror or error}") from error
    packings = above_listed(own, field)
    for cell, packing in packings.items():
        write_packing(folder / _file_name(cell, field), packing)
    readme = (_REAL_README if field is Field.REAL else _COMPLEX_README) + _SHEET_README
    for name, text in ((SHEET, sheet(packings)), ("README.txt", readme)):
        with atomic_path(folder / name) as draft:
            draft.write_bytes(text.encode())
    return len(packings)
