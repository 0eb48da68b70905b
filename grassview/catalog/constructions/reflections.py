"""Root systems, the faces of regular polytopes, and orbits under any group of matrices."""

import re

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.checks import real_array
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.catalog.constructions.vectors import orbit

_MAX_RANK = 32
_ORTHOGONAL = 1e-9


def _simple_roots(labels: list[int], branch: int | None = None) -> Floats:
    """Unit roots for a chain with these edge labels, and perhaps one more joined to node `branch`."""
    edges = [(k, k + 1, label) for k, label in enumerate(labels)]
    if branch is not None:
        edges.append((branch, len(labels) + 1, 3))
    gram = np.eye(len(edges) + 1)
    for i, j, label in edges:
        gram[i, j] = gram[j, i] = -np.cos(np.pi / label)
    if np.linalg.eigvalsh(gram)[0] < 1e-12:
        raise InputError(f"there is no regular polytope {{{','.join(map(str, labels))}}}")
    return np.linalg.cholesky(gram).astype(np.float64)


def simple_roots(system: str) -> Floats:
    """The (r, r) unit simple roots of a root system named like E8."""
    named = re.fullmatch(r"([A-H])(\d{1,2})", str(system).upper())
    family = named[1] if named else ""
    rank = int(named[2]) if named else 0
    threes = [3] * (rank - 2)
    if 2 <= rank <= _MAX_RANK:
        if family in "ABC" or (family == "H" and rank <= 4) or (family, rank) == ("G", 2):
            return _simple_roots([{"A": 3, "H": 5, "G": 6}.get(family, 4), *threes])
        if (family == "D" and rank >= 4) or (family == "E" and 6 <= rank <= 8):
            return _simple_roots(threes, 1 if family == "D" else 2)
        if (family, rank) == ("F", 4):
            return _simple_roots([3, 4, 3])
    raise InputError(
        f"unknown root system {shown(system)}: choose from A2, B2, C2 or D4 up to rank {_MAX_RANK}, "
        "E6, E7, E8, F4, G2, H2, H3, H4"
    )


def _mirrors(roots: Floats) -> Floats:
    return np.eye(len(roots)) - 2 * roots[:, :, None] * roots[:, None, :]


def root_lines(system: str) -> Floats:
    roots = simple_roots(system)
    return orbit(roots, _mirrors(roots))[:, 0]


def polytope_faces(symbol: str, n: int) -> Floats:
    """The subspaces parallel to the n-faces of the regular polytope with this Schläfli symbol.

    The first n simple roots span one of them, and the group is transitive on the faces.
    """
    words = str(symbol).strip("{} ").replace(" ", "").split(",")
    if len(words) >= _MAX_RANK or not all(re.fullmatch(r"[3-9]|[1-9]\d{1,3}", word) for word in words):
        raise InputError(f"{shown(symbol)} is not a Schläfli symbol such as 3,4,3, of rank up to {_MAX_RANK}")
    roots = _simple_roots([int(word) for word in words])
    if not 1 <= n < len(roots):
        raise InputError(f"n must be from 1 to {len(roots) - 1}, not {n}")
    return orbit(roots[None, :n], _mirrors(roots))


def _numbers(value: str | ArrayLike, what: str) -> Floats:
    if isinstance(value, str):
        try:
            value = np.array([row.split(",") for row in re.split("[;/]", value)], dtype=float)
        except ValueError:
            form = "rows of numbers of one length, such as 1,0,0;0,1,1"
            raise InputError(f"the {what} must be {form}") from None
    return np.atleast_2d(real_array(value, f"the {what}"))


def group_orbit(group: str | ArrayLike, subspace: str | ArrayLike) -> Floats:
    """The images of an (n, m) subspace under (K, m, m) orthogonal matrices or a root system's mirrors."""
    generators = _numbers(subspace, "subspace")
    m = generators.shape[-1]
    matrices = _mirrors(simple_roots(group)) if isinstance(group, str) else _numbers(group, "matrices")
    if generators.ndim != 2 or not m or matrices.shape[-2:] != (m, m):
        raise InputError(f"matrices of shape {matrices.shape} cannot act on a subspace {generators.shape}")
    matrices = matrices.reshape(-1, m, m)
    for number, matrix in enumerate(matrices, 1):
        if np.abs(matrix).max() > 2 or np.abs(matrix @ matrix.T - np.eye(m)).max() >= _ORTHOGONAL:
            raise InputError(f"matrix {number} is not orthogonal to within {_ORTHOGONAL:g}")
    return orbit(generators[None], matrices)
