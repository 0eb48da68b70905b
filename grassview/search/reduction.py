"""Between the problem that was asked and the one that the kernels solve."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Ints, Scalars
from grassview.base.checks import real_number, scalar_array
from grassview.base.compiling import prepare
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.base.wording import shown
from grassview.geometry import Field, Metric, Packing, PackingLike, Space, orthonormalize
from grassview.search.groups import prescribed_group
from grassview.search.holes import grown, survivors
from grassview.search.kernels.orbits import place_orbits
from grassview.search.objectives import objective_class
from grassview.search.orbits import Representation, random_orbits
from grassview.search.problem import Candidate, Problem, Subsets


class ReducedProblem:
    """A user's problem, checked. The kernels take n ≤ m/2, so larger subspaces become their complements."""

    def __init__(
        self,
        m: int,
        n: int,
        N: int,
        metric: Metric,
        *,
        field: Field | str = Field.REAL,
        objective: object = "distance",
        target: float | None = None,
        keep: PackingLike | None = None,
        subsets: ArrayLike | None = None,
        within: float = 0.5,
        group: ArrayLike | None = None,
    ) -> None:
        m, n, N = check_space(m, n, N)
        self.space = Space(m, n, Field(field))
        self.metric = metric
        inner = self.space.reduced()
        within = real_number(within, "within", 0, 1)
        if group is not None and (keep is not None or subsets is not None):
            raise InputError("a prescribed group cannot be combined with kept subspaces or with subsets")
        self._kept = None if keep is None else _kept_bases(keep, self.space, N)
        problem = Problem(
            inner,
            N,
            objective_class(objective, with_subsets=subsets is not None)(inner, metric),
            fixed=None if self._kept is None else self._reduce(self._kept),
            subsets=None if subsets is None else Subsets(_labels(subsets, N), within),
            symmetry=None if group is None else _representation(group, inner, N),
        )
        self.problem = replace(
            problem,
            bound=problem.objective.bound(problem),
            target=math.inf if target is None else problem.objective.score_of(problem, target),
        )

    def _reduce(self, bases: Scalars) -> Scalars:
        """Orthonormal bases in the user's space, as bases in the kernels'."""
        bases = bases.astype(self.space.field.dtype, copy=False)
        if self.space == self.space.reduced():
            return bases
        return np.linalg.qr(bases.mT, mode="complete").Q.mT[:, self.space.n :]

    def value(self, score: float) -> float:
        return self.problem.objective.value_of(self.problem, score)

    def packing(self, bases: Scalars) -> Packing:
        """The kernels' bases as a packing in the user's space, with the kept members as they were given."""
        packing = Packing(bases) if self.problem.space == self.space else Packing(bases).complement()
        if self._kept is None:
            return packing
        return Packing(np.concatenate([self._kept, packing.bases[len(self._kept) :]]))

    def check_start(self, start: Packing) -> None:
        """A real packing can start a complex search, but not the other way round."""
        _check_field(start.field, self.space, "the starting packing is")
        if (start.m, start.n) != (self.space.m, self.space.n):
            raise InputError(f"the starting packing lies in {start.grassmannian}, not in {self.space}")
        if self.problem.subsets is not None and start.N != self.problem.N:
            raise InputError(f"with subsets, a start must have all {self.problem.N} subspaces, not {start.N}")

    def resized(self, start: Packing, rng: np.random.Generator) -> tuple[Ints, Scalars]:
        """The indices of the members of `start` that stay, and the kernels' bases of all N."""
        problem = self.problem
        bases = problem.with_fixed(self._reduce(start.bases))
        staying = np.arange(len(bases))
        if len(bases) > problem.N:
            distance = Problem(problem.space, len(bases), problem.objective.spacing).score(bases)
            staying = survivors(problem, bases, distance, rng)
        return staying, grown(problem, bases[staying], rng)

    def candidate(self, start: Packing, seed: list[int]) -> Candidate:
        _, bases = self.resized(start, np.random.default_rng(seed))
        score = self.problem.score(bases)
        return Candidate(bases, score, score)


def _check_field(field: Field, space: Space, subject: str) -> None:
    if field is Field.COMPLEX and space.field is Field.REAL:
        raise InputError(f"{subject} complex, and the search is real: set its field to complex")


def _kept_bases(keep: PackingLike, space: Space, N: int) -> Scalars:
    """Unlike a packing, they may be a single subspace."""
    array = scalar_array(keep, "the kept subspaces")
    _check_field(Field.of(array), space, "the kept subspaces are")
    if array.ndim == 2 and space.n == 1:
        array = array[:, None]
    if array.ndim != 3 or array.shape[1:] != (space.n, space.m):
        raise InputError(
            f"the kept subspaces must lie in {space}, with shape (K, {space.n}, {space.m}), not {array.shape}"
        )
    if not 1 <= len(array) < N:
        raise InputError(f"between 1 and {N - 1} of {N} subspaces can be kept, not {len(array)}")
    return orthonormalize(array, space.field)


def _labels(subsets: ArrayLike, N: int) -> Ints:
    try:
        labels = np.asarray(subsets)
    except (TypeError, ValueError):
        labels = np.asarray(None)
    if labels.shape != (N,) or labels.dtype.kind not in "biufU" or (labels != labels).any():
        raise InputError(f"subsets must be a label for each of the {N} subspaces, not {shown(subsets)}")
    return np.unique(labels, return_inverse=True)[1]


def _representation(generators: ArrayLike, space: Space, N: int) -> Representation:
    representation = Representation(*prescribed_group(generators, space.m, space.field), space.field)
    order = len(representation.group)
    prepare([place_orbits])
    seed = np.zeros(1, dtype=np.uint64)
    if not any(random_orbits(representation, space.n, N, seed) for _ in range(max(20, 4000 // order))):
        raise InputError(f"found no {N} distinct subspaces that the group, of order {order}, permutes")
    return representation
