"""Repeat the proof for every packing of the atlas that meets the simplex bound.

The exit status is 1 if the atlas's index records a proof that fails. With --record the index is rewritten.
"""

import argparse
import time
from collections import Counter
from dataclasses import replace

from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.catalog.optimality import prove
from grassview.catalog.standing import BOUND_TOLERANCE
from grassview.geometry import simplex_bound


def prove_all(cells: list[Cell]) -> set[Cell]:
    """Print each failure and a summary, and return the cells that were proved."""
    methods = {}
    seconds = {}
    for cell in cells:
        began = time.process_time()
        proof = prove(atlas.shipped(cell))
        seconds[cell] = time.process_time() - began
        if proof.proved:
            methods[cell] = proof.method
        else:
            print(f"{cell}: {proof.reason}", flush=True)
    print(f"Proved {len(methods)} of {len(cells)}: {dict(Counter(methods.values()))}")
    if cells:
        slowest = max(seconds, key=seconds.__getitem__)
        print(
            f"{sum(seconds.values()):.0f} s of processor time, at most {seconds[slowest]:.1f} s ({slowest})"
        )
    return set(methods)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", action="store_true", help="write the outcomes into the index")
    parser.add_argument("--new", action="store_true", help="only the cells that have no proof on record")
    arguments = parser.parse_args()
    entries = {
        cell: entry
        for cell, entry in atlas.shipped_index().items()
        if entry.value >= simplex_bound(*cell) - BOUND_TOLERANCE
        and not (arguments.new and entry.simplex_proved)
    }
    proved = prove_all(list(entries))
    if arguments.record:
        atlas.update_shipped_index(
            {cell: replace(entry, simplex_proved=cell in proved) for cell, entry in entries.items()}
        )
    elif any(entry.simplex_proved and cell not in proved for cell, entry in entries.items()):
        raise SystemExit("The index records a proof that failed.")
