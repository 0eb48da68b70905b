"""A packing, and the checks that turn generator matrices into orthonormal bases."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from grassview.base.arrays import Scalars, adjoint
from grassview.base.checks import index_within, indices_within, real_array, scalar_array
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.geometry.space import Field, Space

# Bases this close to orthonormal are kept bit for bit, so that saving and opening loses no digit.
_ORTHONORMAL = 1e-14
_RANK_TOLERANCE = 1e-12


def _coordinates(generators: ArrayLike, field: Field | str | None) -> Scalars:
    """A new array of the field's type. With no field, the type of the numbers decides."""
    if field is None:
        return scalar_array(generators, "coordinates", finite=False)
    if Field(field) is Field.REAL:
        return real_array(generators, "coordinates", finite=False)
    return scalar_array(generators, "coordinates", finite=False).astype(np.complex128, copy=False)


def orthonormalize(generators: ArrayLike, field: Field | None = Field.REAL) -> Scalars:
    """Orthonormal rows with the same span, by Gram–Schmidt: (..., n, m) → (..., n, m).

    A single vector is taken as a line. Errors count subspaces from 1. With `field` None, the numbers
    may be real or complex.
    """
    array = _coordinates(generators, field)
    if not array.ndim:
        raise InputError(f"a subspace is a vector or an (n, m) matrix, not the number {array}")
    array = np.atleast_2d(array)
    n, m = array.shape[-2:]
    if not 1 <= n <= m:
        raise InputError(f"{n} vectors cannot be a basis of a subspace of {Field.of(array).letter}^{m}")
    stack = array.reshape(-1, n, m)

    def name(index: int) -> str:
        return f"subspace {index + 1}" if array.ndim > 2 else "the subspace"

    if not np.isfinite(stack).all():
        index, row, column = np.argwhere(~np.isfinite(stack))[0]
        value = "NaN" if np.isnan(stack[index, row, column]) else "infinite"
        raise InputError(f"coordinate {column + 1} of vector {row + 1} of {name(index)} is {value}")

    with np.errstate(over="ignore", invalid="ignore"):
        defect = np.abs(stack @ adjoint(stack) - np.eye(n)).max(axis=(1, 2))
    rough = np.flatnonzero(~(defect <= _ORTHONORMAL))
    if rough.size:
        # Scaled by parts, since the modulus of a complex number can overflow, and so can a division by it.
        parts = stack[rough].view(np.float64)
        largest = np.abs(parts).max(axis=2, keepdims=True)
        scaled = (parts / np.where(largest > 0, largest, 1)).view(stack.dtype)
        ranks = np.linalg.matrix_rank(scaled, rtol=_RANK_TOLERANCE)
        if (ranks < n).any():
            first = int(np.argmax(ranks < n))
            raise InputError(f"the generator matrix of {name(rough[first])} has rank {ranks[first]}, not {n}")
        q, r = np.linalg.qr(scaled.mT)
        # QR may negate a vector, which Gram–Schmidt never does.
        signs = np.sign(np.diagonal(r, axis1=1, axis2=2))
        stack[rough] = q.mT * signs[:, :, None]
    return stack.reshape(array.shape)


def nearest_orthonormal(matrices: Scalars) -> Scalars:
    """The polar factor UVᴴ of (..., k, m) matrices, which unlike Gram–Schmidt favours no row."""
    left, _, right = np.linalg.svd(matrices, full_matrices=False)
    return left @ right


def projection_matrix(generators: ArrayLike) -> Scalars:
    """The orthogonal projection onto a subspace.

    Parameters
    ----------
    generators : array_like, shape (..., n, m)
        Independent rows that span a subspace, or a stack of such matrices. A line may be one vector.

    Returns
    -------
    ndarray, shape (..., m, m)
        AᵀA for an orthonormal basis A, or AᵀĀ if that is complex.

    Examples
    --------
    >>> import grassview as gv
    >>> gv.projection_matrix([1, 1]).round(6)
    array([[0.5, 0.5],
           [0.5, 0.5]])
    """
    basis = orthonormalize(generators, None)
    return basis.mT @ basis.conj()


class Packing:
    """N subspaces of dimension n in R^m or C^m, which cannot be changed once made.

    Subspaces are spanned by rows, where scipy's are spanned by columns. `packing[i]` is an orthonormal
    (n, m) basis of subspace i, counted from 0, and `numpy.asarray(packing)` holds them all.

    Parameters
    ----------
    generators : array_like, shape (N, n, m)
        For each subspace, n independent rows that span it. Lines may be given as (N, m). Rows that
        are orthonormal already are kept to the last digit.
    field : {"real", "complex"}, optional
        By default, complex if the array's type is. "complex" puts real vectors into C^m.

    Raises
    ------
    InputError
        If a matrix has less than full rank, a number is not finite, or N < 2.

    Examples
    --------
    >>> import grassview as gv
    >>> lines = gv.Packing([[3, 4, 0], [0, 0, 2]])
    >>> lines.space
    (3, 1, 2)
    >>> lines[0].round(6) + 0
    array([[0.6, 0.8, 0. ]])
    >>> gv.Packing([[1, 1j], [1, -1j]])
    <Packing of 2 in G(2,1; C)>
    """

    __slots__ = ("_bases",)

    def __init__(self, generators: ArrayLike, field: Field | str | None = None) -> None:
        array = _coordinates(generators, field)
        if array.ndim == 2:
            array = array[:, None, :]
        if array.ndim != 3:
            raise InputError(f"a packing is an array of shape (N, n, m), not {array.shape}")
        N, n, m = array.shape
        check_space(m, n, N)
        self._bases = orthonormalize(array, None)
        self._bases.flags.writeable = False

    @classmethod
    def random(
        cls,
        m: int,
        n: int,
        N: int,
        seed: int | np.random.Generator | None = None,
        *,
        field: Field | str = Field.REAL,
    ) -> Packing:
        """N independent subspaces, each uniform on G(m, n).

        Parameters
        ----------
        m, n, N : int
            The dimension of the vector space, that of the subspaces, and their number.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same subspaces.
        field : {"real", "complex"}

        Returns
        -------
        Packing

        Examples
        --------
        >>> import grassview as gv
        >>> gv.Packing.random(4, 2, 10, seed=1)
        <Packing of 10 in G(4,2)>
        """
        check_space(m, n, N)
        return cls(Space(m, n, Field(field)).random_generators(N, seed))

    @property
    def bases(self) -> Scalars:
        """The read-only (N, n, m) array. The n rows of `bases[i]` are an orthonormal basis of subspace i."""
        return self._bases.view()

    @property
    def m(self) -> int:
        """The dimension of the vector space."""
        return self._bases.shape[2]

    @property
    def n(self) -> int:
        """The dimension of the subspaces."""
        return self._bases.shape[1]

    @property
    def N(self) -> int:
        """The number of subspaces."""
        return self._bases.shape[0]

    @property
    def field(self) -> Field:
        """The numbers that its coordinates are taken from: "real" (float64) or "complex" (complex128)."""
        return Field.of(self._bases)

    @property
    def space(self) -> tuple[int, int, int]:
        """(m, n, N)."""
        return self.m, self.n, self.N

    @property
    def grassmannian(self) -> Space:
        """The `Space` that the subspaces lie in."""
        return Space(self.m, self.n, self.field)

    def describe(self, typeset: bool = False) -> str:
        """Its size in words.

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
        >>> gv.construct("icosahedron").describe()
        '6 lines in R^3'
        """
        return self.grassmannian.describe(self.N, typeset)

    def reduced(self) -> Packing:
        """This packing or its `complement`, whichever has n ≤ m/2.

        Returns
        -------
        Packing

        Examples
        --------
        >>> import grassview as gv
        >>> gv.Packing.random(5, 3, 8).reduced()
        <Packing of 8 in G(5,2)>
        """
        return self if 2 * self.n <= self.m else self.complement()

    def complement(self) -> Packing:
        """The orthogonal complements of the subspaces, in the same order.

        Returns
        -------
        Packing
            It lies in G(m, m − n), and has the same distances.

        Examples
        --------
        >>> import grassview as gv
        >>> gv.construct("icosahedron").complement()
        <Packing of 6 in G(3,2)>
        """
        return Packing(np.linalg.qr(self._bases.mT, mode="complete").Q.mT[:, self.n :])

    def take(self, indices: ArrayLike) -> Packing:
        """Some of the subspaces, or all in another order.

        Parameters
        ----------
        indices : array_like, shape (K,)
            At least two indices, counted from 0 or if negative from the end; or a mask of N booleans.

        Returns
        -------
        Packing

        Examples
        --------
        >>> import grassview as gv
        >>> axes = gv.Packing([[1, 0, 0], [0, 1, 0], [0, 0, 1]])
        >>> axes.take([2, 0]).bases[:, 0]
        array([[0., 0., 1.],
               [1., 0., 0.]])
        """
        return Packing(self._bases[indices_within(indices, "indices", self.N)])

    def replace(self, index: int, generators: ArrayLike) -> Packing:
        """A copy with one subspace replaced.

        Parameters
        ----------
        index : int
            Which subspace, counted from 0 or if negative from the end.
        generators : array_like, shape (n, m)
            Independent rows that span the new subspace. A line may be one vector.

        Returns
        -------
        Packing

        Examples
        --------
        >>> import grassview as gv
        >>> axes = gv.Packing([[1, 0], [0, 1]])
        >>> round(gv.min_angle_deg(axes.replace(1, [1, 1])), 6)
        45.0
        """
        index = index_within(index, "index", self.N)
        given = _coordinates(generators, self.field)
        if not given.ndim or np.atleast_2d(given).shape != (self.n, self.m):
            raise InputError(
                f"a subspace of {self.grassmannian} has shape {(self.n, self.m)}, not {given.shape}"
            )
        bases = self._bases.copy()
        bases[index] = given
        return Packing(bases)

    def __len__(self) -> int:
        return self.N

    def __getitem__(self, index: int) -> Scalars:
        return self._bases[index]

    def __iter__(self) -> Iterator[Scalars]:
        return iter(self._bases)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Scalars:
        return np.array(self.bases, dtype=dtype, copy=copy)

    def __eq__(self, other: object) -> bool:
        """Equal coordinates, which is stricter than equal subspaces."""
        if not isinstance(other, Packing):
            return False
        return self.field is other.field and np.array_equal(self._bases, other._bases)

    def __hash__(self) -> int:
        return hash((self.space, (self._bases + 0.0).tobytes()))

    def __reduce__(self) -> tuple[type[Packing], tuple[Scalars]]:
        return Packing, (self._bases,)

    def __repr__(self) -> str:
        return f"<Packing of {self.N} in {self.grassmannian}>"


PackingLike = Packing | ArrayLike


def as_packing(packing: PackingLike) -> Packing:
    """The packing itself, or the one whose (N, n, m) generator matrices or (N, m) vectors are given."""
    if isinstance(packing, Packing):
        return packing
    if isinstance(getattr(packing, "packing", None), Packing):
        raise InputError(f"a packing is needed, not a {type(packing).__name__}: pass its .packing")
    return Packing(packing)


def as_real_packing(packing: PackingLike, what: str) -> Packing:
    """`as_packing`, for something that has no complex form. `what` names it, as in "a tour"."""
    packing = as_packing(packing)
    if packing.field is not Field.REAL:
        raise InputError(f"{what} is for real packings only, not for {packing.describe()}")
    return packing
