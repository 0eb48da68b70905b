"""Packings from error-correcting codes, whose bits become signs."""

import itertools
import re

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.errors import InputError
from grassview.base.limits import MAX_DIMENSION
from grassview.catalog.constructions.fields import field_tables
from grassview.catalog.constructions.vectors import diameters, orbit, signs

_MAX_WORD_BITS = 14


def _linear_code(bits: int, generators: Ints) -> Ints:
    """Every combination of the rows over GF(2^bits)."""
    if bits * len(generators) > _MAX_WORD_BITS:
        raise InputError(f"the code has 2^{bits * len(generators)} words; the limit is 2^{_MAX_WORD_BITS}")
    multiply = field_tables(2, bits)[1]
    words = np.zeros((1, generators.shape[1]), dtype=np.int64)
    for row in generators:
        words = (multiply[:, row][:, None] ^ words).reshape(-1, len(row))
    return words


def _check_bits(bits: int) -> None:
    if not 1 <= bits <= 4:
        raise InputError(f"n must be from 1 to 4, not {bits}")


def _sign_matrices(bits: int, words: Ints) -> Floats:
    """The distinct subspaces of full rank spanned by the words, each symbol a column of signs."""
    digits = (words[:, None, :] >> np.arange(bits)[:, None]) & 1
    matrices = 1.0 - 2 * digits
    matrices = matrices[np.linalg.matrix_rank(matrices) == bits]
    if not len(matrices):
        raise InputError(f"no word of the code gives a matrix of rank {bits}")
    return orbit(matrices)


def _rows(text: str, bits: int) -> Ints:
    rows = re.split(r"[,;\s]+", str(text).strip().lower())
    symbols = "0123456789abcdef"[: 2**bits]
    for number, row in enumerate(rows, 1):
        if not row or not set(row) <= set(symbols):
            raise InputError(f"word {number}, {row!r}, must be written with the symbols {symbols}")
        if len(row) != len(rows[0]):
            raise InputError(f"word {number} has {len(row)} symbols, but word 1 has {len(rows[0])}")
    if len(rows[0]) > MAX_DIMENSION:
        raise InputError(f"the length {len(rows[0])} is above the limit of {MAX_DIMENSION}")
    return np.array([[symbols.index(symbol) for symbol in row] for row in rows])


def field_code(bits: int, generators: str) -> Floats:
    """The linear code over GF(2^bits) with these rows, one hexadecimal digit to a symbol."""
    _check_bits(bits)
    return _sign_matrices(bits, _linear_code(bits, _rows(generators, bits)))


def binary_words(words: str) -> Floats:
    """Lines through the words of any binary code. A word and its complement give the same line."""
    return _sign_matrices(1, _rows(words, 1))


def reed_solomon(bits: int, length: int, dimension: int) -> Floats:
    """The values of the polynomials of degree below `dimension` at `length` points of GF(2^bits)."""
    _check_bits(bits)
    if not (bits < length <= 2**bits and 1 <= dimension <= length):
        raise InputError(f"need n < m ≤ 2^n and 1 ≤ k ≤ m, not n = {bits}, m = {length}, k = {dimension}")
    multiply = field_tables(2, bits)[1]
    rows = [np.ones(length, dtype=np.int64)]
    while len(rows) < dimension:
        rows.append(multiply[rows[-1], np.arange(length)])
    return _sign_matrices(bits, _linear_code(bits, np.array(rows)))


def hexacode_28() -> Floats:
    """The words (a, b, c, φ(1), φ(ω), φ(ω̄)) with φ(x) = ax² + bx + c, writing ω as 2 and ω̄ as 3."""
    return field_code(2, "100132,010123,001111")


def _nordstrom_robinson_words() -> Floats:
    """The octacode over Z₄, extended from the cyclic code of x³ + 2x² + x − 1, under the Gray map."""
    cyclic = np.array([np.roll([3, 1, 2, 1, 0, 0, 0], k) for k in range(4)])
    rows = np.column_stack([cyclic, -cyclic.sum(axis=1)])
    words = np.array(list(itertools.product(range(4), repeat=4))) @ rows % 4
    return np.array([[1.0, 1], [1, -1], [-1, -1], [-1, 1]])[words].reshape(256, 16)


def nordstrom_robinson() -> Floats:
    return diameters(_nordstrom_robinson_words())


def unbiased_bases(m: int) -> Floats:
    """The axes and the m/2 bases of signs at equal angles to them: the Kerdock codes of length 4 and 16."""
    if m not in (4, 16):
        raise InputError(f"m must be 4 or 16, not {m}")
    return np.vstack([np.eye(m), diameters(signs(4)) if m == 4 else nordstrom_robinson()])


def lines_10_16() -> Floats:
    """The shortened Hamming code of length 10, as the cuts of the complete graph on five points."""
    first, second = np.triu_indices(5, 1)
    return diameters(signs(5)[:, first] * signs(5)[:, second])
