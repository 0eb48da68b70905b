"""Finite groups for symmetric starts: their tables, subgroups and irreducible representations."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats, Ints, Scalars, adjoint
from grassview.base.checks import scalar_array
from grassview.base.errors import InputError
from grassview.geometry import Field
from grassview.geometry.packing import nearest_orthonormal
from grassview.search.real_form import real_matrices

MAX_PRESCRIBED_ORDER = 2000


@dataclass(frozen=True, eq=False)
class Group:
    """A group given by its table: element `table[a, b]` is the product ab, and element 0 is the identity."""

    table: Ints

    def __reduce__(self) -> tuple[type["Group"], tuple[Ints]]:
        return Group, (self.table,)

    def __len__(self) -> int:
        return len(self.table)

    @cached_property
    def _central(self) -> Bools:
        return (self.table == self.table.T).all(axis=1)

    @cached_property
    def subgroups(self) -> Bools:
        """Masks of the whole group, its centre and a sample with one or two generators, smallest first."""
        order = len(self)
        generators = np.random.default_rng(0).integers(order, size=(40, 2))
        generators[0] = 0
        generators[:24, 1] = 0  # These have only one generator.
        # Multiplying every member by a generator permutes a mask.
        moves = self.table.T[generators.T] + order * np.arange(len(generators))[:, None]
        masks = np.zeros((len(generators), order), dtype=bool)
        masks[:, 0] = True
        masks[1] = True  # the whole group
        members = 0
        while masks.sum() > members:
            members = masks.sum()
            masks |= masks.take(moves).any(axis=0)
        masks = np.vstack([masks, self._central])
        return np.array(sorted({mask.tobytes(): mask for mask in masks}.values(), key=np.count_nonzero))

    @cached_property
    def centre_involution(self) -> int:
        """An element of order 2 that commutes with all others, or 0 if there is none."""
        central = self._central & (self.table.diagonal() == 0)
        return int(np.flatnonzero(central)[-1])

    @cached_property
    def irreducibles(self) -> list[Floats]:
        """Each real irreducible representation once, as (order, d, d) orthogonal matrices.

        They are the eigenspaces of a random symmetric matrix that commutes with the regular representation.
        """
        inverse = np.argmin(self.table, axis=1)
        commuting = np.random.default_rng(0).standard_normal(len(self))[self.table[:, inverse]]
        values, vectors = np.linalg.eigh(commuting + commuting.T)
        found = {}
        for basis in np.split(vectors, np.flatnonzero(np.diff(values) > 1e-9) + 1, axis=1):
            matrices = basis.T @ basis[self.table.T]
            character = np.round(np.trace(matrices, axis1=1, axis2=2), 5) + 0.0
            found[character.tobytes()] = matrices
        return list(found.values())

    @cached_property
    def halves(self) -> list[Bools]:
        """For each subgroup of index 2, a mask of the elements outside it."""
        signs = [piece.ravel() < 0 for piece in self.irreducibles if piece.shape[1] == 1]
        return sorted((mask for mask in signs if mask.any()), key=np.ndarray.tobytes)

    def complex_irreducibles(self, conjugating: Bools) -> list[Scalars]:
        """The same over C, as unitary matrices. The `conjugating` elements first conjugate a vector."""
        inverse = np.argmin(self.table, axis=1)
        weights = np.random.default_rng(0).standard_normal(2 * len(self)).view(complex)
        commuting = weights[self.table[:, inverse]]
        commuting[:, conjugating] = commuting[:, conjugating].conj()
        values, vectors = np.linalg.eigh(commuting + adjoint(commuting))
        found = {}
        for basis in np.split(vectors, np.flatnonzero(np.diff(values) > 1e-9) + 1, axis=1):
            turned = np.where(conjugating[:, None, None], basis.T, adjoint(basis))
            matrices = turned @ basis[self.table.T]
            character = np.round(np.trace(matrices[~conjugating], axis1=1, axis2=2), 5) + 0j
            found[character.tobytes()] = matrices
        return list(found.values())


def metacyclic(p: int, q: int, r: int, s: int) -> Group:
    """⟨a, b | aᵖ = 1, b^q = aˢ, bab⁻¹ = aʳ⟩: cyclic, dihedral, quaternion and Frobenius groups, and more."""
    j, i = np.divmod(np.arange(p * q), p)
    twist = np.array([pow(r, int(power), p) for power in j])
    carry, b = np.divmod(j[:, None] + j, q)
    return Group(b * p + (i[:, None] + twist[:, None] * i + carry * s) % p)


def direct_product(first: Group, second: Group) -> Group:
    table = first.table[:, None, :, None] * len(second) + second.table[None, :, None, :]
    return Group(table.reshape(len(first) * len(second), -1))


def _gaps(marks: Scalars, mark: Scalars) -> Floats:
    """How far each row of `marks` is from `mark`, or if they are complex from its nearest phase."""
    if not np.iscomplexobj(marks):
        return np.abs(marks - mark).max(axis=1)
    phases = np.exp(1j * np.angle(marks @ mark.conj()))
    return np.abs(marks - phases[:, None] * mark).max(axis=1)


def generate(generators: Scalars) -> tuple[Group, Scalars]:
    """The group that orthogonal or unitary (k, m, m) matrices generate, and its elements as matrices.

    Complex matrices that differ only by a phase move subspaces alike, and count as one element.
    """
    m = generators.shape[-1]
    degree = Field.of(generators).degree
    probe = np.random.default_rng(0).standard_normal((m,))
    elements = [np.eye(m, dtype=generators.dtype)]
    # An element is known by where it sends the probe.
    marks = np.array([probe], dtype=generators.dtype)
    parents: list[tuple[int, int]] = []
    steps = []
    for index, element in enumerate(elements):
        row = []
        for which, image in enumerate(element @ generators):
            gaps = _gaps(marks, probe @ image)
            if gaps.min() > 1e-6:
                if len(elements) * (degree * m) ** 2 >= 5e7 or len(elements) == MAX_PRESCRIBED_ORDER:
                    raise InputError(f"the group is infinite or has more than {len(elements)} elements")
                row.append(len(elements))
                elements.append(image)
                parents.append((index, which))
                marks = np.vstack([marks, probe @ image])
            else:
                row.append(int(gaps.argmin()))
        steps.append(row)
    table = np.empty((len(elements),) * 2, dtype=np.int64)
    times = np.array(steps)
    table[:, 0] = np.arange(len(elements))
    for column, (parent, which) in enumerate(parents, start=1):
        table[:, column] = times[table[:, parent], which]
    return Group(table), np.array(elements)


def prescribed_group(generators: ArrayLike, m: int, field: Field = Field.REAL) -> tuple[Group, Floats]:
    """Check a user's generators, (m, m) or (k, m, m), and close them into a group, in real form."""
    matrices = np.array(scalar_array(generators, "the group's generators"), ndmin=3)
    if field is Field.REAL and np.iscomplexobj(matrices):
        raise InputError("the group's generators must be real numbers, unless the field is complex")
    if matrices.shape[1:] != (m, m) or not len(matrices):
        raise InputError(f"the group's generators must be {m} × {m} matrices, not of shape {matrices.shape}")
    kind = "an orthogonal" if field is Field.REAL else "a unitary"
    for index, matrix in enumerate(matrices, start=1):
        too_large = np.abs(matrix.view(float)).max() > 2
        if too_large or not np.allclose(matrix @ adjoint(matrix), np.eye(m), rtol=0, atol=1e-8):
            raise InputError(f"generator {index} of the group is not {kind} matrix to 8 decimals")
    group, elements = generate(nearest_orthonormal(matrices.astype(field.dtype)))
    return group, real_matrices(elements)


def _permutations(*images: list[int]) -> Group:
    return generate(np.array([np.eye(len(image))[image] for image in images]))[0]


def _special_linear(p: int) -> Group:
    """SL(2, p), acting on the vectors of its plane."""
    vectors = list(product(range(p), repeat=2))
    shear = [vectors.index(((x + y) % p, y)) for x, y in vectors]
    return _permutations(shear, [vectors.index((-y % p, x)) for x, y in vectors])


# Groups that are not metacyclic, with their orders.
_OTHERS: list[tuple[int, Callable[[], Group]]] = [
    (12, lambda: _permutations([1, 2, 0, 3], [1, 0, 3, 2])),  # A4
    (24, lambda: _permutations([1, 2, 3, 0], [1, 0, 2, 3])),  # S4
    (24, lambda: _special_linear(3)),
    (18, lambda: _permutations([1, 2, 0, 3, 4, 5], [0, 1, 2, 4, 5, 3], [1, 0, 2, 4, 3, 5])),  # 3²:2
    (36, lambda: _permutations([1, 2, 0, 3, 4, 5], [3, 4, 5, 1, 0, 2])),  # 3²:4
    (27, lambda: _permutations([3, 4, 5, 6, 7, 8, 0, 1, 2], [0, 1, 2, 4, 5, 3, 8, 6, 7])),  # 3¹⁺²
    (32, lambda: _permutations([1, 2, 3, 0, 4, 5, 6, 7], [4, 5, 6, 7, 0, 1, 2, 3])),  # 4 wr 2
    (48, lambda: _permutations([1, 2, 3, 0, 7, 4, 5, 6, 8, 9, 10, 11], [*range(4, 12), *range(4)])),  # 4²:3
    (56, lambda: _permutations([1, 0, 3, 2, 5, 4, 7, 6], [0, 2, 4, 6, 3, 1, 7, 5])),  # 2³:7
    (60, lambda: _permutations([1, 2, 3, 4, 0], [1, 2, 0, 3, 4])),  # A5
    (80, lambda: _permutations([1, 0, 3, 2, 4, 5, 6, 7, 8, 9], [*range(2, 10), 0, 1])),  # 2⁴:5
    (120, lambda: _permutations([1, 2, 3, 4, 0], [1, 0, 2, 3, 4])),  # S5
    (120, lambda: _special_linear(5)),
]


class Recipe(NamedTuple):
    """A cyclic group of order `cofactor` times another: `_OTHERS[other]`, or else a `metacyclic` one.

    The last three entries say how it is to act.
    """

    cofactor: int
    p: int = 1
    q: int = 1
    r: int = 1
    s: int = 0
    other: int = -1
    field: Field = Field.REAL
    # Over C, one of the group's `halves`, whose elements are to be antiunitary.
    half: int | None = None
    # Over C and without those, further factors: for each k, the k² shifts and modulations of C^k.
    heisenberg: tuple[int, ...] = ()


def cyclic_recipe(order: int) -> Recipe:
    return Recipe(cofactor=1, p=order)


@lru_cache(maxsize=600)
def build(recipe: Recipe) -> Group:
    if recipe.heisenberg:
        shifts = build(cyclic_recipe(recipe.heisenberg[0]))
        rest = build(recipe._replace(heisenberg=recipe.heisenberg[1:]))
        return direct_product(direct_product(shifts, shifts), rest)
    if recipe.other >= 0:
        _, make = _OTHERS[recipe.other]
        core = make()
    else:
        core = metacyclic(recipe.p, recipe.q, recipe.r, recipe.s)
    return direct_product(core, metacyclic(recipe.cofactor, q=1, r=1, s=0))


def _waves(k: int) -> Scalars:
    """The characters of the cyclic group of order k."""
    return np.exp(2j * np.pi * np.outer(range(k), range(k)) / k)


def _weyl_heisenberg(k: int) -> Scalars:
    """The k² shifts and modulations of C^k, which multiply as Z_k × Z_k does, up to phases."""
    return np.array([np.roll(np.diag(wave), shift, axis=0) for shift in range(k) for wave in _waves(k)])


@lru_cache(maxsize=600)
def irreducibles(recipe: Recipe) -> list[Floats]:
    """The irreducible ways for the group to act, each as (order, d, d) matrices in real form."""
    group = build(recipe._replace(heisenberg=()))
    if recipe.field is Field.REAL:
        return group.irreducibles
    conjugating = np.zeros(len(group), bool) if recipe.half is None else group.halves[recipe.half]
    if recipe.half is None and recipe.p == len(group):
        pieces = list(_waves(recipe.p)[:, :, None, None])
    else:
        pieces = group.complex_irreducibles(conjugating)
    for k in reversed(recipe.heisenberg):
        factor = _weyl_heisenberg(k)[:, None]
        pieces = [np.kron(factor, piece[None]).reshape(-1, *[k * piece.shape[1]] * 2) for piece in pieces]
    return [real_matrices(piece, None if recipe.half is None else conjugating) for piece in pieces]


@cache
def recipes(order: int) -> list[Recipe]:
    """The groups of this order that are not cyclic by construction. Some are isomorphic."""
    others = [Recipe(order // size, other=key) for key, (size, _) in enumerate(_OTHERS) if order % size == 0]
    # They are few beside the metacyclic ones, so each is listed three times.
    found = 3 * others
    for cofactor, q in product((1, 2, 3), range(2, 13)):
        p, remainder = divmod(order, cofactor * q)
        # A coprime cofactor would give a group that is listed without one.
        if remainder or p < 2 or (cofactor > 1 and math.gcd(cofactor, p * q) == 1):
            continue
        for r in range(1, p):
            if pow(r, q, p) != 1 or (r == 1 and p % q):
                continue
            found.append(Recipe(cofactor, p, q, r))
            if p % 2 == 0 and r > 1:
                found.append(Recipe(cofactor, p, q, r, s=p // 2))
    return found


def random_recipe(order: int, rng: np.random.Generator) -> Recipe:
    """A group of this order, cyclic about half the time."""
    others = recipes(order)
    return others[rng.integers(len(others))] if others and rng.random() < 0.55 else cyclic_recipe(order)


def unitary_forms(recipe: Recipe) -> list[Recipe]:
    """The ways for a group to act on C^m: by unitary matrices alone, and then with half of it antiunitary."""
    recipe = recipe._replace(field=Field.COMPLEX)
    return [recipe, *(recipe._replace(half=half) for half in range(len(build(recipe).halves)))]


@cache
def heisenberg_factors(m: int, most: int) -> list[tuple[int, ...]]:
    """The products of Weyl–Heisenberg groups that act on C^m and have at most so many elements."""
    found = []
    for k in range(2, math.isqrt(most) + 1):
        if m % k == 0:
            # Factors that do not divide each other would give the same groups again.
            smaller = [rest for rest in heisenberg_factors(m // k, most // k**2) if k % rest[0] == 0]
            found += [(k, *rest) for rest in [(), *smaller]]
    return found
