"""The search for the permutations that symmetries induce, by individualising and refining.

Subspaces are sorted into cells by numbers that no symmetry can change. Fixing a few subspaces, the base,
splits the cells down to single members, so a symmetry is known from the images of the base.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from grassview.analysis.intertwiner import weighted_projection
from grassview.analysis.permutations import orbit_tree
from grassview.base.arrays import Floats, Ints

# How far an invariant may move, in tolerances, when a symmetry is only that exact.
_SLACK = 4
_STEPS = 3
_NEAR_MISSES = 300


class Borderline(Exception):
    """The coordinates are about as inexact as the tolerance, so what passes need not be a group."""


@dataclass(frozen=True)
class _Split:
    """The invariants, sorted within the old cells, and the new cell of each place in that order."""

    values: Floats
    labels: Ints


def _split(cells: Ints, values: Floats, slack: float) -> tuple[_Split, Ints]:
    """Cut only at gaps that noise cannot bridge, so that every image of the base is cut alike."""
    order = np.lexsort((values, cells))
    cuts = (np.diff(cells[order]) > 0) | (np.diff(values[order]) > 2 * slack)
    labels = np.concatenate([[0], np.cumsum(cuts)])
    return _Split(values[order], labels), labels[np.argsort(order)]


class PermutationSearch:
    """`bases` is (N, n, m), and `table` their squared chordal distances. `poll` may raise to stop."""

    def __init__(self, bases: Floats, table: Floats, tolerance: float, poll: Callable[[], None]) -> None:
        self._bases = bases
        self._slack = _SLACK * tolerance
        self._poll = poll
        self._near_misses = 0
        N, n, _ = bases.shape
        self._weights = np.random.default_rng(1).uniform(0.4, 1, (2, N)) * (-1) ** np.arange(N)
        self._squares = (1 - table / n) ** 2
        cells = np.zeros(N, dtype=np.int64)
        profiles = np.sort(table, axis=1) / n
        for rank in np.unique(np.linspace(0, N - 1, 25, dtype=int)):
            if cells.max() < N - 1:
                cells = _split(cells, profiles[:, rank], self._slack)[1]
        self.base: list[int] = []
        self._cells = [cells]
        self._splits: list[list[_Split]] = []
        while cells.max() < N - 1:
            poll()
            self.base.append(int(np.argmax(cells == np.bincount(cells).argmax())))
            self._splits.append([])
            for step in range(_STEPS):
                split, cells = _split(cells, self._invariants(self.base, cells, step), self._slack)
                self._splits[-1].append(split)
                if cells.max() == N - 1:
                    break
            self._cells.append(cells)

    def _invariants(self, chosen: list[int], cells: Ints, step: int) -> Floats:
        """tr(PᵢW) + ‖PᵢWPᵢ‖²/2, over n, for a polynomial W in projections that the choice singles out.

        Those are the chosen ones at step 0, and after that the means of the cells. Products of three and
        more see what angles alone cannot, such as the signs of equiangular lines.
        """
        bases = self._bases
        last = bases[chosen[-1]]
        P = last.T @ last
        if step == 0:
            weights = self._weights[:, : len(chosen)] / np.sqrt(len(chosen))
            S, T = (weighted_projection(bases[chosen], row) for row in weights)
        else:
            sizes = np.bincount(cells)
            weights = self._weights[:, cells] / sizes[cells] / np.sqrt(len(sizes))
            S, T = (weighted_projection(bases, row) for row in weights)
        SP = S @ P
        # The coefficients are arbitrary: any that avoid coincidences tell the same subspaces apart.
        inner = bases @ (0.3 * P + 0.4 * S + 0.5 * SP + 0.4 * SP @ T + 0.3 * SP @ T @ SP) @ bases.mT
        values = (np.einsum("iaa->i", inner) + np.einsum("iab,iab->i", inner, inner) / 2) / bases.shape[1]
        if step:
            values += self._squares @ weights[1] / 2
        else:
            # Squared cosines hardly notice a small error in a right angle.
            values += np.linalg.norm(bases @ last.T, axis=(1, 2)) / np.sqrt(len(last))
        # A value that no other subspace can have gives the chosen one a cell of its own.
        values[chosen[-1]] = -1e3
        return values

    def _children(self, chosen: list[int], cells: Ints, points: Ints) -> Iterator[tuple[list[int], Ints]]:
        for point in points.tolist():
            self._poll()
            finer = cells
            for step, split in enumerate(self._splits[len(chosen)]):
                values = self._invariants([*chosen, point], finer, step)
                order = np.lexsort((values, finer))
                if (miss := np.abs(values[order] - split.values).max()) > self._slack:
                    self._near_misses += miss < 2 * self._slack
                    if self._near_misses > _NEAR_MISSES:
                        raise Borderline
                    break
                finer = split.labels[np.argsort(order)]
            else:
                yield [*chosen, point], finer

    def _candidates(self, depth: int, cells: Ints) -> Ints:
        return np.flatnonzero(cells == self._cells[depth][self.base[depth]])

    def _permutations(self, depth: int, image: int) -> Iterator[Ints]:
        """Those that fix the base before `depth`, send its next point to `image`, and keep the invariants."""
        stack = [self._children(self.base[:depth], self._cells[depth], np.array([image]))]
        while stack:
            node = next(stack[-1], None)
            if node is None:
                stack.pop()
            elif len(node[0]) == len(self.base):
                yield np.argsort(node[1])[self._cells[-1]]
            else:
                stack.append(self._children(*node, self._candidates(len(node[0]), node[1])))

    def run(self, realise: Callable[[Ints], Floats | None]) -> tuple[int, list[Ints], list[Floats]]:
        """The number of permutations for which `realise` gives a matrix, generators, and their matrices."""
        count = 1
        permutations: list[Ints] = []
        matrices: list[Floats] = []
        for depth, point in reversed(list(enumerate(self.base))):
            reached = orbit_tree(point, permutations)
            ruled_out: set[int] = set()
            for image in self._candidates(depth, self._cells[depth]).tolist():
                if image in reached or image in ruled_out:
                    continue
                for permutation in self._permutations(depth, image):
                    if (matrix := realise(permutation)) is not None:
                        permutations.append(permutation)
                        matrices.append(matrix)
                        reached = orbit_tree(point, permutations)
                        break
                else:
                    ruled_out.update(orbit_tree(image, permutations))
            count *= len(reached)
        return count, permutations, matrices
