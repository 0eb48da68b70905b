"""Finding a construction by name, and running through them all."""

import difflib
from collections.abc import Iterator

from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.catalog.constructions.entries import ENTRIES
from grassview.catalog.constructions.polyhedra import POLYHEDRA
from grassview.geometry import Packing

CONSTRUCTIONS = {entry.name: entry for entry in ENTRIES}


def construct(name: str, *parameters: object) -> Packing:
    """A packing computed from its definition.

    Parameters
    ----------
    name : str
        A construction or a polyhedron. `grassview construct --list` shows them all.
    *parameters : int, str or array_like
        Those of a family. Numbers may be given as text, and those left off the end take their
        defaults.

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
    """
    if not isinstance(name, str):
        raise InputError(f"a construction is named by a text such as 'prism-10', not {shown(name)}")
    key = name.lower()
    if key in POLYHEDRA:
        parameters = (key, *parameters)
        key = "polyhedron"
    if key not in CONSTRUCTIONS:
        close = difflib.get_close_matches(key, [*CONSTRUCTIONS, *POLYHEDRA])
        hint = f"did you mean {' or '.join(close)}?" if close else "'grassview construct --list' shows them"
        raise InputError(f"unknown construction {name!r}: {hint}")
    entry = CONSTRUCTIONS[key]
    try:
        return Packing(entry.build(*entry.arguments(parameters)))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def known_packings() -> Iterator[tuple[str, Packing]]:
    """Constructions and members of families with m ≤ 16, min(n, m − n) ≤ 3 and N ≤ 300.

    Each comes with the words that `grassview construct` takes for it.
    """
    for entry in ENTRIES:
        for member in entry.members:
            packing = construct(entry.name, *member)
            if packing.m <= 16 and packing.grassmannian.reduced().n <= 3 and packing.N <= 300:
                yield " ".join([entry.name, *map(str, member)]), packing
