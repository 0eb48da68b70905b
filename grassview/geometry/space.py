"""A Grassmannian space: the subspaces of one dimension in a real or complex vector space."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grassview.base.errors import Named
from grassview.base.limits import check_space

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Field(Named):
    REAL = "real"
    COMPLEX = "complex"

    @property
    def letter(self) -> str:
        return "R" if self is Field.REAL else "C"

    @property
    def degree(self) -> int:
        """How many real numbers make one of its numbers."""
        return 1 if self is Field.REAL else 2


@dataclass(frozen=True)
class Space:
    """G(m, n): the subspaces of dimension n in m dimensions."""

    m: int
    n: int
    field: Field = Field.REAL

    def __post_init__(self) -> None:
        check_space(self.m, self.n, 2)
        object.__setattr__(self, "field", Field(self.field))

    @property
    def dimension(self) -> int:
        """Its dimension as a real manifold: the number of ways in which one subspace can move."""
        return self.field.degree * self.n * (self.m - self.n)

    def complement(self) -> "Space":
        """The space of the orthogonal complements, which has the same distances."""
        return Space(self.m, self.m - self.n, self.field)

    def reduced(self) -> "Space":
        """This space or its complement, whichever has n ≤ m/2."""
        return self if 2 * self.n <= self.m else self.complement()

    def random_generators(self, count: int, seed: int | np.random.Generator | None = None) -> NDArray:
        """(count, n, m) generator matrices, whose rows span independent, uniformly random subspaces."""
        rng = np.random.default_rng(seed)
        generators = rng.standard_normal((count, self.n, self.m))
        if self.field is Field.COMPLEX:
            return generators + 1j * rng.standard_normal(generators.shape)
        return generators

    @property
    def members(self) -> str:
        """What its subspaces are called: "lines", "planes" or "3-spaces"."""
        return {1: "lines", 2: "planes"}.get(self.n, f"{self.n}-spaces")

    def ambient(self, typeset: bool = False) -> str:
        """The vector space around the subspaces: "R^4", or `typeset` for the window "R⁴"."""
        return self.field.letter + (str(self.m).translate(_SUPERSCRIPTS) if typeset else f"^{self.m}")

    def describe(self, count: int, typeset: bool = False) -> str:
        """A packing's size in words, such as "18 planes in R^4"."""
        return f"{count} {self.members} in {self.ambient(typeset)}"

    def __str__(self) -> str:
        return f"G({self.m},{self.n})" if self.field is Field.REAL else f"G({self.m},{self.n}; C)"
