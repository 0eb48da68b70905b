"""Finding a construction by name, and running through them all."""

import difflib
import shlex
from collections.abc import Iterator

from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.catalog.constructions.complex_entries import COMPLEX_ENTRIES
from grassview.catalog.constructions.entries import ENTRIES
from grassview.catalog.constructions.entry import Construction
from grassview.catalog.constructions.polyhedra import POLYHEDRA
from grassview.geometry import Field, Packing

CONSTRUCTIONS = {entry.name: entry for entry in ENTRIES}
# A family that exists over both fields has the same name in both.
TABLES = {Field.REAL: CONSTRUCTIONS, Field.COMPLEX: {entry.name: entry for entry in COMPLEX_ENTRIES}}


def find_construction(name: str, field: Field | None = None) -> Construction:
    """Of two with the same name, the complex one only if that field is asked for."""
    real, complex_ = TABLES.values()
    entries = real | complex_ if field is Field.COMPLEX else complex_ | real
    if name not in entries:
        close = difflib.get_close_matches(name, [*entries, *POLYHEDRA])
        hint = f"did you mean {' or '.join(close)}?" if close else "'grassview construct --list' shows them"
        raise InputError(f"unknown construction {name!r}: {hint}")
    return entries[name]


def construct(name: str, *parameters: object, field: Field | str | None = None) -> Packing:
    """A packing computed from its definition.

    Parameters
    ----------
    name : str
        A construction or a polyhedron. `grassview construct --list` shows them all.
    *parameters : int, str or array_like
        Those of a family. Numbers may be given as text, and those left off the end take their
        defaults.
    field : {"real", "complex"}, optional
        Picks between two families of one name, of which the real one is the default. "complex" puts
        any other real construction into C^m.

    Returns
    -------
    Packing

    Examples
    --------
    >>> import grassview as gv
    >>> gv.construct("icosahedron")
    <Packing of 6 in G(3,1)>
    >>> gv.construct("conference", 14)
    <Packing of 14 in G(7,1)>
    >>> gv.construct("unbiased-bases", 3, field="complex")
    <Packing of 12 in G(3,1; C)>
    """
    if not isinstance(name, str):
        raise InputError(f"a construction is named by a text such as 'prism-10', not {shown(name)}")
    key = name.lower()
    if key in POLYHEDRA:
        parameters = (key, *parameters)
        key = "polyhedron"
    field = None if field is None else Field(field)
    entry = find_construction(key, field)
    try:
        packing = Packing(entry.build(*entry.arguments(parameters)))
    except InputError as error:
        other = "; --field complex has others" if TABLES[Field.COMPLEX].get(key, entry) is not entry else ""
        raise InputError(f"{name}: {error}{other}") from None
    if field is Field.REAL and packing.field is not field:
        raise InputError(f"{name} gives {packing.describe()}, not a real packing")
    return Packing(packing.bases, field)


def known_packings(field: Field = Field.REAL) -> Iterator[tuple[str, Packing]]:
    """The constructions of a field, and members of its families, each with its words for `construct`.

    Real ones are kept to m ≤ 16, min(n, m − n) ≤ 3 and N ≤ 300.
    """
    for entry in TABLES[field].values():
        for member in entry.members:
            packing = construct(entry.name, *member, field=field)
            small = packing.m <= 16 and packing.grassmannian.reduced().n <= 3 and packing.N <= 300
            if small or field is Field.COMPLEX:
                yield shlex.join([entry.name, *map(str, member)]), packing
