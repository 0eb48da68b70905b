"""Permutation groups given by generators: orbits, and the proof that a count is a group's order."""

from collections.abc import Callable, Sequence

import numpy as np

from grassview.base.arrays import Ints


def orbit_tree(point: int, generators: Sequence[Ints]) -> dict[int, tuple[int, int]]:
    """The orbit of `point`. Each member has the earlier member and the generator that lead to it."""
    tree = {point: (point, -1)}
    queue = [point]
    for member in queue:
        for index, generator in enumerate(generators):
            image = int(generator[member])
            if image not in tree:
                tree[image] = member, index
                queue.append(image)
    return tree


def orbits(size: int, generators: Sequence[Ints]) -> list[list[int]]:
    found: list[list[int]] = []
    seen: set[int] = set()
    for point in range(size):
        if point not in seen:
            found.append(sorted(orbit_tree(point, generators)))
            seen.update(found[-1])
    return found


def is_closed(size: int, base: Sequence[int], generators: Sequence[Ints], poll: Callable[[], None]) -> bool:
    """Sims's test that the group's order is the product of the orbit lengths along `base`.

    At each level the generators that fix the earlier points move the next one round its orbit, and every
    Schreier generator must reduce to the identity through the levels below.
    """
    identity = np.arange(size, dtype=np.int16)
    below: list[tuple[int, Ints, np.ndarray]] = []
    for depth, point in reversed(list(enumerate(base))):
        fixed = list(base[:depth])
        movers = [g for g in generators if g[fixed].tolist() == fixed]
        tree = orbit_tree(point, movers)
        place = np.full(size, -1)
        place[list(tree)] = range(len(tree))
        carriers = np.tile(identity, (len(tree), 1))
        for member, (parent, index) in list(tree.items())[1:]:
            carriers[place[member]] = movers[index][carriers[place[parent]]]
        below.insert(0, (point, place, np.argsort(carriers, axis=1, kind="stable").astype(np.int16)))
        for mover in movers:
            poll()
            elements = mover[carriers]
            for level_point, level_place, inverses in below:
                rows = level_place[elements[:, level_point]]
                if (rows < 0).any():
                    return False
                elements = inverses[rows[:, None], elements]
            if (elements != identity).any():
                return False
    return True
