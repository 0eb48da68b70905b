"""Complex vectors and matrices as the kernels hold them: C^m as R^2m, each real part before its imaginary."""

import numpy as np

from grassview.base.arrays import Bools, Floats, Scalars
from grassview.geometry import Field


def real_vectors(vectors: Scalars) -> Floats:
    """(..., m) vectors as (..., 2m) real ones. Those that are real already stay as they are."""
    return np.ascontiguousarray(vectors).view(np.float64) if np.iscomplexobj(vectors) else vectors


def real_matrices(matrices: Scalars, conjugating: Bools | None = None) -> Floats:
    """(k, m, m) matrices that act on rows, as (k, 2m, 2m). The `conjugating` ones conjugate a row first."""
    if not np.iscomplexobj(matrices):
        return matrices
    images = np.stack([matrices, 1j * matrices], axis=2)
    if conjugating is not None:
        images[conjugating, :, 1] *= -1
    return real_vectors(images).reshape(len(matrices), 2 * matrices.shape[1], -1)


def traces(matrices: Floats, field: Field) -> Scalars:
    """The traces over the field of matrices in real form. That of an antiunitary one is 0."""
    real = np.einsum("gii->g", matrices)
    if field is Field.REAL:
        return real
    return (real + 1j * np.einsum("gii->g", matrices[:, ::2, 1::2] - matrices[:, 1::2, ::2])) / 2
