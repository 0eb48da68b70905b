"""Harmonic frames: the characters of a finite abelian group, restricted to some of its elements.

The lines are equiangular, and so meet the simplex bound, exactly when those elements are a difference set.
"""

from collections.abc import Sequence

import numpy as np

from grassview.base.arrays import Ints, Scalars
from grassview.base.errors import InputError
from grassview.base.limits import MAX_SUBSPACES, check_space
from grassview.base.wording import shown
from grassview.catalog.constructions.fields import checked_prime_power, digits_of, field_powers, field_tables


def _characters(orders: Sequence[int], elements: Ints) -> Scalars:
    """(N, m): each character of the product of cyclic groups, at the (m, len(orders)) `elements`."""
    characters = np.indices(orders).reshape(len(orders), -1).T
    turns = (characters[:, None] * elements % orders / orders).sum(axis=2)
    return np.exp(2j * np.pi * turns)


def cyclic(order: int, residues: object) -> Scalars:
    """Some rows of the Fourier matrix. `residues` are whole numbers, or a text with commas between them."""
    words = (
        residues
        if isinstance(residues, list | tuple | range)
        else str(residues).strip("[] ").replace(",", " ").split()
    )
    try:
        chosen = [int(str(word)) for word in words]
    except ValueError:
        raise InputError(f"the residues must be whole numbers such as 1,2,4, not {shown(residues)}") from None
    if len(chosen) < 2:
        raise InputError(f"at least two residues are needed, not {len(chosen)}")
    check_space(len(chosen), 1, order)
    chosen = [residue % order for residue in chosen]
    if len(set(chosen)) < len(chosen):
        raise InputError(f"two of the residues are equal mod {order}")
    return _characters([order], np.array(chosen)[:, None])


def singer(q: int, d: int) -> Scalars:
    """The points of a hyperplane of PG(d, q), numbered by the powers of a generator of GF(q^(d+1))."""
    p, k = checked_prime_power(q, "q")
    if not 2 <= d < MAX_SUBSPACES.bit_length():
        raise InputError(f"d must be from 2 to {MAX_SUBSPACES.bit_length() - 1}, not {shown(d)}")
    _, _, N = check_space((q**d - 1) // (q - 1), 1, (q ** (d + 1) - 1) // (q - 1))
    # A column holds the multiples of one point by GF(q). Those with no constant term make a hyperplane.
    multiples = field_powers(p, k * (d + 1)).reshape(q - 1, N)
    return _characters([N], np.argwhere((multiples % p == 0).all(axis=0)))


def power_residues(q: int, e: int) -> Scalars:
    """The nonzero e-th powers in GF(q), where those are a difference set. Paley's have e = 2."""
    p, k = checked_prime_power(q, "q")
    if not 2 <= e <= (q - 1) // 2 or (q - 1) % e:
        raise InputError(
            f"e must divide q − 1 = {q - 1} and leave at least two powers, and {shown(e)} does not"
        )
    check_space((q - 1) // e, 1, q)
    frame = _characters([p] * k, digits_of(field_powers(p, k)[::e], p, k))
    if np.ptp(np.abs(frame[1:].sum(axis=1))) > 1e-6:
        raise InputError(
            f"the powers with exponent {e} in GF({q}) are no difference set: "
            "squares are for q = 3 mod 4, and fourth powers for q = 37, 101 or 197"
        )
    return frame


def mcfarland(q: int) -> Scalars:
    """In GF(q)² × Z/(q + 2): the q + 1 lines through the origin of the plane, each on a level of its own."""
    p, k = checked_prime_power(q, "q")
    check_space(q * (q + 1), 1, q * q * (q + 2))
    _, multiply = field_tables(p, k)
    x = np.arange(q)
    lines = [(x, multiply[slope]) for slope in range(q)] + [(0 * x, x)]
    elements = [
        np.column_stack([digits_of(first, p, k), digits_of(second, p, k), np.full(q, level)])
        for level, (first, second) in enumerate(lines)
    ]
    return _characters([p] * (2 * k) + [q + 2], np.vstack(elements))
