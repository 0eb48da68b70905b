"""Small finite fields, and the conference and Hadamard matrices that they give."""

import itertools

import numpy as np

from grassview.base.arrays import Floats, Ints, Scalars
from grassview.base.errors import InputError
from grassview.base.limits import MAX_SUBSPACES, check_space
from grassview.base.wording import shown
from grassview.catalog.constructions.vectors import complex_lines, cycled, from_gram
from grassview.geometry import Field


def prime_power(q: int) -> tuple[int, int] | None:
    """(p, k) with q = pᵏ and p prime, if there are such."""
    p = next((p for p in range(2, q + 1) if q % p == 0), 0)
    return next(((p, k) for k in range(1, q.bit_length()) if p**k == q), None)


def checked_prime_power(q: int, name: str) -> tuple[int, int]:
    """`prime_power` of a parameter, which is no larger than a packing could use."""
    found = prime_power(q) if q <= MAX_SUBSPACES else None
    if found is None:
        raise InputError(f"{name} must be a prime power up to {MAX_SUBSPACES}, not {shown(q)}")
    return found


def digits_of(elements: Ints, p: int, k: int) -> Ints:
    """An element of GF(pᵏ) is a number whose k digits in base p are its coordinates, the constant first."""
    return elements[:, None] // p ** np.arange(k) % p


def field_powers(p: int, k: int) -> Ints:
    """The nonzero elements of GF(pᵏ), as the powers 1, x, x², … of a generator."""
    q = p**k
    places = p ** np.arange(k)
    digits = digits_of(np.arange(q), p, k)
    shifted = np.pad(digits[:, :-1], ((0, 0), (1, 0)))
    # Try each rule xᵏ = c₀ + c₁x + … until the powers of x fill the field.
    for rule in digits[digits[:, 0] > 0]:
        times_x = ((shifted + digits[:, -1:] * rule) % p @ places).tolist()
        powers = [1]
        while times_x[powers[-1]] != 1:
            powers.append(times_x[powers[-1]])
        if len(powers) == q - 1:
            break
    return np.array(powers)


def field_tables(p: int, k: int) -> tuple[Ints, Ints]:
    """The addition and multiplication tables of GF(pᵏ)."""
    q = p**k
    digits = digits_of(np.arange(q), p, k)
    powers = field_powers(p, k)
    logarithms = np.argsort(powers)
    product = np.pad(powers[np.add.outer(logarithms, logarithms) % (q - 1)], (1, 0))
    return (digits[:, None] + digits) % p @ p ** np.arange(k), product


def conference_matrix(order: int) -> Floats:
    """C with zero diagonal, other entries ±1 and CCᵀ = (order − 1)I: Paley's, or a skew one doubled.

    It is symmetric for orders 2 mod 4 and skew for multiples of 4.
    """
    if order % 2 == 0 and (field := prime_power(order - 1)):
        add, multiply = field_tables(*field)
        character = -np.ones(order - 1)
        character[np.diagonal(multiply)] = 1
        character[0] = 0
        negatives = add.argmin(axis=1)
        matrix = np.pad(character[add[:, negatives]], (1, 0))
        matrix[0, 1:] = 1
        matrix[1:, 0] = 1 if order % 4 else -1
        return matrix
    if order % 8 == 0 and any(prime_power((order >> k) - 1) for k in range(9) if order % (4 << k) == 0):
        half = conference_matrix(order // 2)
        identity = np.eye(order // 2)
        return np.block([[half, half + identity], [half - identity, -half]])
    raise InputError(f"no conference matrix of order {order} is built: {order - 1} is not a prime power")


def conference(order: int, field: Field = Field.REAL) -> Scalars:
    """Lines with the Gram matrix I + C/√(order − 1), or if C is skew the complex ones with iC for C."""
    if field is Field.COMPLEX and (order < 4 or order % 2):
        raise InputError(f"the order must be one of 4, 6, 8, 10, …, not {order}")
    if field is Field.REAL and (order < 6 or order % 4 != 2):
        raise InputError(f"the order must be one of 6, 10, 14, 18, …, not {order}")
    check_space(order // 2, 1, order)
    phase = 1 if order % 4 else 1j
    return from_gram(np.eye(order) + phase * conference_matrix(order) / np.sqrt(order - 1)).astype(
        field.dtype
    )


def skew_conference(order: int) -> Floats:
    """Complex lines with the Gram matrix I + iC/√(order − 1), as real planes."""
    if order < 4 or order % 4:
        raise InputError(f"the order must be one of 4, 8, 12, 16, …, not {order}")
    check_space(order, 2, order)
    return complex_lines(conference(order, Field.COMPLEX))


def quadratic_residue(p: int) -> Floats:
    """Calderbank, Hardin, Rains, Shor and Sloane's p(p + 1)/2 subspaces of G(p, (p − 1)/2).

    Each row h of a Hadamard matrix, less its column of ones, gives the span of e_q + C·h_q·e_kq over
    the squares q, with k a non-square and C = (1 + √(p + 2))/√(p + 1). The coordinates are then cycled.
    """
    if p >= 3:
        check_space(p, (p - 1) // 2, p * (p + 1) // 2)
    if p != 3 and (p % 8 != 7 or prime_power(p) != (p, 1)):
        raise InputError(f"p must be 3 or a prime that is 7 mod 8, not {p}")
    half = (p + 1) // 2
    hadamard = np.array([[1, 1], [1, -1]]) if p == 3 else conference_matrix(half) + np.eye(half)
    squares = np.unique(np.arange(1, p) ** 2 % p)
    k = next(k for k in itertools.count(2) if k not in squares)
    weights = (hadamard * hadamard[:, :1])[:, 1:, None] * (1 + np.sqrt(p + 2)) / np.sqrt(p + 1)
    return cycled(np.eye(p)[squares] + weights * np.eye(p)[k * squares % p])
