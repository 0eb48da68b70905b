"""A Grassmannian space: the subspaces of one dimension in a real or complex vector space."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grassview.base.checks import random_generator, whole_number
from grassview.base.errors import Named
from grassview.base.limits import MAX_LISTED_NUMBERS, check_dimensions

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Field(Named):
    """The numbers that coordinates are taken from."""

    REAL = "real"
    COMPLEX = "complex"

    @property
    def letter(self) -> str:
        return "R" if self is Field.REAL else "C"

    @property
    def degree(self) -> int:
        """How many real numbers make one of its numbers."""
        return 1 if self is Field.REAL else 2

    @property
    def dtype(self) -> type[np.inexact]:
        return np.float64 if self is Field.REAL else np.complex128

    @classmethod
    def of(cls, array: NDArray) -> "Field":
        """The field of an array's type, whatever its values."""
        return cls.COMPLEX if np.iscomplexobj(array) else cls.REAL


@dataclass(frozen=True)
class Space:
    """G(m, n): the subspaces of dimension n in a space of dimension m.

    Parameters
    ----------
    m : int
        The dimension of the vector space, from 2 to 1024.
    n : int
        The dimension of the subspaces, from 1 to m − 1.
    field : {"real", "complex"}
        The numbers that coordinates are taken from.

    Examples
    --------
    >>> import grassview as gv
    >>> space = gv.Space(5, 3)
    >>> print(space, space.dimension, space.embedding_dimension)
    G(5,3) 6 14
    >>> print(space.complement(), space.reduced(), gv.Space(5, 1).reduced())
    G(5,2) G(5,2) G(5,1)
    """

    m: int
    n: int
    field: Field = Field.REAL

    def __post_init__(self) -> None:
        check_dimensions(self.m, self.n)
        # Small numpy integers would overflow in the formulas below.
        object.__setattr__(self, "m", int(self.m))
        object.__setattr__(self, "n", int(self.n))
        object.__setattr__(self, "field", Field(self.field))

    @property
    def dimension(self) -> int:
        """Its dimension as a real manifold: the number of ways in which one subspace can move."""
        return self.field.degree * self.n * (self.m - self.n)

    @property
    def embedding_dimension(self) -> int:
        """The dimension in which its subspaces lie on a sphere: that of self-adjoint matrices of trace 0."""
        return self.m - 1 + self.field.degree * self.m * (self.m - 1) // 2

    @property
    def embedding_radius(self) -> float:
        """The radius of that sphere, at the scale where straight distances are chordal distances."""
        return math.sqrt(self.n * (self.m - self.n) / (2 * self.m))

    def complement(self) -> "Space":
        """The space of the orthogonal complements, which has the same distances."""
        return Space(self.m, self.m - self.n, self.field)

    def reduced(self) -> "Space":
        """This space or its complement, whichever has n ≤ m/2."""
        return self if 2 * self.n <= self.m else self.complement()

    def random_generators(self, count: int, seed: int | np.random.Generator | None = None) -> NDArray:
        """Generator matrices of independent subspaces, each uniform on this space.

        Parameters
        ----------
        count : int
            How many.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same subspaces.

        Returns
        -------
        ndarray, shape (count, n, m)
            The rows of each matrix span a subspace. They are not orthonormal.

        Examples
        --------
        >>> import grassview as gv
        >>> gv.Space(4, 2).random_generators(7, seed=0).shape
        (7, 2, 4)
        """
        count = whole_number(count, "count", 0, MAX_LISTED_NUMBERS // (self.n * self.m))
        rng = random_generator(seed)
        generators = rng.standard_normal((count, self.n, self.m))
        if self.field is Field.COMPLEX:
            return generators + 1j * rng.standard_normal(generators.shape)
        return generators

    @property
    def members(self) -> str:
        """What its subspaces are called: "lines", "planes" or "3-spaces"."""
        return {1: "lines", 2: "planes"}.get(self.n, f"{self.n}-spaces")

    def ambient(self, typeset: bool = False) -> str:
        """The name of the vector space that holds the subspaces.

        Parameters
        ----------
        typeset : bool
            Whether to write R⁴ for R^4.

        Returns
        -------
        str

        Examples
        --------
        >>> import grassview as gv
        >>> gv.Space(4, 2).ambient(), gv.Space(4, 2, "complex").ambient(typeset=True)
        ('R^4', 'C⁴')
        """
        return self.field.letter + (str(self.m).translate(_SUPERSCRIPTS) if typeset else f"^{self.m}")

    def describe(self, count: int, typeset: bool = False) -> str:
        """A number of its subspaces, in words.

        Parameters
        ----------
        count : int
            How many.
        typeset : bool
            Whether to write R⁴ for R^4.

        Returns
        -------
        str

        Examples
        --------
        >>> import grassview as gv
        >>> gv.Space(4, 2).describe(18)
        '18 planes in R^4'
        """
        return f"{whole_number(count, 'count', least=0)} {self.members} in {self.ambient(typeset)}"

    def __str__(self) -> str:
        return f"G({self.m},{self.n})" if self.field is Field.REAL else f"G({self.m},{self.n}; C)"
