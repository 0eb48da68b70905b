"""Packings that a group maps to themselves."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from grassview.base.arrays import Bools, Floats, Ints, Scalars, adjoint, squared_moduli
from grassview.geometry import Field
from grassview.search.groups import Group, Recipe, build, irreducibles
from grassview.search.kernels.orbits import place_orbits
from grassview.search.real_form import traces

# How many sums of irreducibles are drawn, and how many are kept. There are far more complex ones.
_SAMPLED = {Field.REAL: 48, Field.COMPLEX: 64}
_KEPT = {Field.REAL: 6, Field.COMPLEX: 12}


@dataclass(frozen=True, eq=False)
class Representation:
    """A group, and the orthogonal matrices by which it acts on row vectors.

    Over C they are in real form, (order, 2m, 2m), and multiply as the group does only up to phases.
    """

    group: Group
    elements: Floats
    field: Field = Field.REAL

    @cached_property
    def scalars(self) -> Bools:
        """Which elements fix every subspace."""
        m = self.elements.shape[1] // self.field.degree
        return np.abs(traces(self.elements, self.field)) > m - 1e-9

    @cached_property
    def bands(self) -> Ints:
        """For each column, the range of rows outside which it is 0 in all the matrices."""
        used = np.abs(self.elements).max(axis=0) > 0
        return np.column_stack([used.argmax(axis=0), len(used) - used[::-1].argmax(axis=0)])


@dataclass(frozen=True, eq=False)
class Orbits:
    """Subspace i is subspace `sources[i]` turned by element `turns[i]`. The sources come first."""

    representation: Representation
    sources: Ints
    turns: Ints
    stabilizers: Ints  # (K, 2): a source in a short orbit, and an element that fixes it


def _flatten(counts: Ints, characters: Scalars, rng: np.random.Generator) -> None:
    """In each sum of characters of modulus 1, replace one after another by that which makes Σ|χ|⁴ least.

    The least of all belong to difference sets, which chance alone would seldom find.
    """
    rows = np.arange(len(counts))
    conjugates = adjoint(characters)
    for _ in range(3 * counts[0].sum()):
        counts[rows, (rng.random(counts.shape) * (counts > 0)).argmax(axis=1)] -= 1
        rest = counts @ characters
        # The terms of Σ|rest + character|⁴ that depend on the character.
        costs = 2 * ((squared_moduli(rest) + 1) * rest) @ conjugates + rest**2 @ conjugates**2
        counts[rows, costs.real.argmin(axis=1)] += 1


@lru_cache(maxsize=4096)
def balanced_sums(recipe: Recipe, m: int, projective: bool) -> Ints:
    """Faithful representations of dimension m, smallest characters first, as rows that count irreducibles.

    An element with a large character moves subspaces only a little, which good packings rarely allow.
    With `projective` one element acts as −1, so that the subspaces feel a group of half the order.
    """
    group = build(recipe)
    field = recipe.field
    pieces = irreducibles(recipe)
    sizes = np.array([piece.shape[1] // field.degree for piece in pieces])
    characters = np.array([traces(piece, field) for piece in pieces])
    allowed = (characters[:, group.centre_involution].real < -0.5) | (not projective)
    rng = np.random.default_rng(0)
    rows = np.arange(_SAMPLED[field])
    counts = np.zeros((len(rows), len(pieces)), dtype=np.int64)
    # Each sample adds irreducibles until it has dimension m, and prefers those that it has used least.
    for _ in range(m):
        fits = allowed & (sizes <= (m - counts @ sizes)[:, None])
        urge = fits * sizes * rng.exponential(size=counts.shape) / (1 + 3 * counts * np.sqrt(len(pieces) / m))
        counts[rows, urge.argmax(axis=1)] += fits.any(axis=1)
    counts = counts[counts @ sizes == m]
    if field is Field.COMPLEX and len(pieces) == len(group) > m and not projective:
        _flatten(counts[:16], characters, rng)
    spread = np.sort(np.abs(counts @ characters).round(6), axis=1)
    faithful = (spread > m - 1e-3).sum(axis=1) == 1 + projective
    # Those with the same characters, up to order and sign, are nearly always the same up to symmetry.
    spread, first = np.unique(spread[faithful], axis=0, return_index=True)
    return counts[faithful][first[np.argsort((spread**4).sum(axis=1), kind="stable")[: _KEPT[field]]]]


def direct_sum(recipe: Recipe, counts: Ints) -> Representation:
    group = build(recipe)
    pieces = [irreducibles(recipe)[k] for k in np.repeat(np.arange(len(counts)), counts).tolist()]
    m = sum(piece.shape[1] for piece in pieces)
    elements = np.zeros((len(group), m, m))
    low = 0
    for piece in pieces:
        high = low + piece.shape[1]
        elements[:, low:high, low:high] = piece
        low = high
    return Representation(group, elements, recipe.field)


@cache
def _mixing(n: int) -> Floats:
    """Takes 2n vectors that span a complex subspace over R to n that span it over C, unless by a fluke."""
    return np.linalg.qr(np.random.default_rng(0).standard_normal((2 * n, n))).Q.T


def random_orbits(
    representation: Representation, n: int, N: int, seed: np.ndarray
) -> tuple[Scalars, Orbits] | None:
    """N random subspaces that the representation permutes, or None if this try did not come to exactly N."""
    group = representation.group
    elements = representation.elements
    degree = representation.field.degree
    bases: Scalars = np.empty((N, degree * n, elements.shape[1]))
    origins = np.empty((N, 2), dtype=np.int64)
    fixed = np.zeros((N, len(group)), dtype=bool)
    if not place_orbits(bases, origins, fixed, elements, group.table, group.subgroups, degree, seed):
        return None
    if representation.field is Field.COMPLEX:
        bases = (_mixing(n) @ bases).view(complex)
    # The members that begin an orbit go first.
    order = np.argsort(origins[:, 1] != 0, kind="stable")
    sources = order.argsort()[origins[order, 0]]
    fixing = fixed[order[: sources.max() + 1]]
    stabilizers = np.argwhere(fixing & ~representation.scalars)
    return bases[order], Orbits(representation, sources, origins[order, 1], stabilizers)
