"""Finding a construction by name, and running through them all."""

import difflib
from collections.abc import Iterator

from grassview.base.errors import InputError
from grassview.catalog.constructions.entries import ENTRIES
from grassview.catalog.constructions.polyhedra import POLYHEDRA
from grassview.geometry import Packing

CONSTRUCTIONS = {entry.name: entry for entry in ENTRIES}


def construct(name: str, *parameters: object) -> Packing:
    """The packing of that name in `CONSTRUCTIONS`. A polyhedron may be named by itself.

    Parameters may be given as text, and those left off the end take their defaults.
    """
    key = name.lower()
    if key in POLYHEDRA:
        key, parameters = "polyhedron", (key, *parameters)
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
            m, n, N = packing.space
            if m <= 16 and min(n, m - n) <= 3 and N <= 300:
                yield " ".join([entry.name, *map(str, member)]), packing
