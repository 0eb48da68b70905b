"""A packing, and the checks that turn generator matrices into orthonormal bases."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.geometry.space import Space

# Bases this close to orthonormal are kept bit for bit, so that saving and opening loses no digit.
_ORTHONORMAL = 1e-14
_RANK_TOLERANCE = 1e-12


def _real_array(generators: ArrayLike) -> Floats:
    try:
        array = np.asarray(generators)
    except ValueError as error:
        raise InputError("the generator matrices are not all of one shape") from error
    if array.dtype.kind not in "biuf":
        raise InputError(f"coordinates must be real numbers, not {array.dtype}")
    return np.array(array, dtype=np.float64, order="C")


def orthonormalize(generators: ArrayLike) -> Floats:
    """Orthonormal rows with the same span, by Gram–Schmidt: (..., n, m) → (..., n, m).

    A single vector is taken as a line. Errors count subspaces from 1.
    """
    array = np.atleast_2d(_real_array(generators))
    n, m = array.shape[-2:]
    if not 1 <= n <= m:
        raise InputError(f"{n} vectors cannot be a basis of a subspace of R^{m}")
    stack = array.reshape(-1, n, m)

    def name(index: int) -> str:
        return f"subspace {index + 1}" if array.ndim > 2 else "the subspace"

    if not np.isfinite(stack).all():
        index, row, column = np.argwhere(~np.isfinite(stack))[0]
        value = "NaN" if np.isnan(stack[index, row, column]) else "infinite"
        raise InputError(f"coordinate {column + 1} of vector {row + 1} of {name(index)} is {value}")

    with np.errstate(over="ignore", invalid="ignore"):
        defect = np.abs(stack @ stack.mT - np.eye(n)).max(axis=(1, 2))
    rough = np.flatnonzero(~(defect <= _ORTHONORMAL))
    if rough.size:
        largest = np.abs(stack[rough]).max(axis=2, keepdims=True)
        scaled = stack[rough] / np.where(largest > 0, largest, 1)
        ranks = np.linalg.matrix_rank(scaled, rtol=_RANK_TOLERANCE)
        if (ranks < n).any():
            first = int(np.argmax(ranks < n))
            raise InputError(f"the generator matrix of {name(rough[first])} has rank {ranks[first]}, not {n}")
        q, r = np.linalg.qr(scaled.mT)
        stack[rough] = (q * np.sign(np.diagonal(r, axis1=1, axis2=2))[:, None, :]).mT
    return stack.reshape(array.shape)


def projection_matrix(generators: ArrayLike) -> Floats:
    """The orthogonal projection AᵀA onto a subspace: (..., n, m) → (..., m, m)."""
    basis = orthonormalize(generators)
    return basis.mT @ basis


class Packing:
    """N subspaces of dimension n in R^m, held as an immutable (N, n, m) array of orthonormal rows."""

    __slots__ = ("_bases",)

    def __init__(self, generators: ArrayLike) -> None:
        """Take (N, n, m) generator matrices of full rank, or (N, m) vectors for lines."""
        array = _real_array(generators)
        if array.ndim == 2:
            array = array[:, None, :]
        if array.ndim != 3:
            raise InputError(f"a packing is an array of shape (N, n, m), not {array.shape}")
        check_space(*array.shape[::-1])
        self._bases = orthonormalize(array)
        self._bases.flags.writeable = False

    @classmethod
    def random(cls, m: int, n: int, N: int, seed: int | np.random.Generator | None = None) -> Packing:
        """N independent subspaces, uniform on G(m, n)."""
        check_space(m, n, N)
        return cls(Space(m, n).random_generators(N, seed))

    @property
    def bases(self) -> Floats:
        """The read-only (N, n, m) array."""
        return self._bases.view()

    @property
    def m(self) -> int:
        return self._bases.shape[2]

    @property
    def n(self) -> int:
        return self._bases.shape[1]

    @property
    def N(self) -> int:
        return self._bases.shape[0]

    @property
    def space(self) -> tuple[int, int, int]:
        """(m, n, N)."""
        return self.m, self.n, self.N

    @property
    def grassmannian(self) -> Space:
        """The `Space` that the subspaces lie in."""
        return Space(self.m, self.n)

    def complement(self) -> Packing:
        """The orthogonal complements, a packing in G(m, m − n) with the same distances."""
        return Packing(np.linalg.qr(self._bases.mT, mode="complete").Q.mT[:, self.n :])

    def take(self, indices: ArrayLike) -> Packing:
        """The subspaces at `indices`, in that order."""
        return Packing(self._bases[np.asarray(indices)])

    def replace(self, index: int, generators: ArrayLike) -> Packing:
        """A copy in which one subspace is spanned by the (n, m) `generators`."""
        bases = self._bases.copy()
        bases[index] = generators
        return Packing(bases)

    def __len__(self) -> int:
        return self.N

    def __getitem__(self, index: int) -> Floats:
        return self._bases[index]

    def __iter__(self) -> Iterator[Floats]:
        return iter(self._bases)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Floats:
        return np.array(self.bases, dtype=dtype, copy=copy)

    def __eq__(self, other: object) -> bool:
        """Equal coordinates, which is stricter than equal subspaces."""
        return isinstance(other, Packing) and np.array_equal(self._bases, other._bases)

    def __hash__(self) -> int:
        return hash((self.space, (self._bases + 0.0).tobytes()))

    def __reduce__(self) -> tuple[type[Packing], tuple[Floats]]:
        return Packing, (self._bases,)

    def __repr__(self) -> str:
        return f"<Packing of {self.N} in G({self.m},{self.n})>"


PackingLike = Packing | ArrayLike


def as_packing(packing: PackingLike) -> Packing:
    """The packing itself, or the one whose (N, n, m) generator matrices or (N, m) vectors are given."""
    if isinstance(packing, Packing):
        return packing
    if isinstance(getattr(packing, "packing", None), Packing):
        raise InputError(f"a packing is needed, not a {type(packing).__name__}: pass its .packing")
    return Packing(packing)
