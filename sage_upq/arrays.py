"""
The one place where Python's integers become NumPy arrays.

Left to itself, NumPy makes floats of a list that mixes small integers with one between 2^63 and 2^64. So no other file
calls ``numpy.array``, or lets a list or a tuple meet an array in arithmetic. An array holds 64-bit integers where a
bound shows that they suffice, and otherwise Python's own.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

import numpy
from numpy.typing import NDArray

from sage_upq.vectors import Vector

#: Numbers below this in absolute value are kept in 64 bits, where two of them can still be added.
WORD_LIMIT = 2**62


def integer_type(bound: float) -> type:
    """Return the type of array for numbers up to ``bound`` in absolute value."""
    return numpy.int64 if bound < WORD_LIMIT else object


def largest_entry(array: NDArray) -> int:
    """Return the greatest absolute value, or 0 for an empty array."""
    return max(int(array.max(initial=0)), -int(array.min(initial=0)))


def integer_array(numbers: Sequence[Any], bound: float = 0) -> NDArray:
    """Return a list of integers, or of rows of them, as an array that also has room for results up to ``bound``."""
    try:
        array = numpy.array(numbers, dtype=numpy.int64)
    except OverflowError:
        return numpy.array(numbers, dtype=object)
    return array.astype(integer_type(max(bound, largest_entry(array))), copy=False)


def unbounded_array(numbers: Sequence[Any]) -> NDArray:
    """Return an array of Python's integers, for arithmetic whose results have no known bound."""
    return numpy.array(numbers, dtype=object)


def exact_product(rows: NDArray, factor: Sequence[Vector], shift: Vector) -> NDArray:
    """Return the matrix product of ``rows`` and ``factor``, with ``shift`` added to each row."""
    gain = sum(max(map(abs, row), default=0) for row in factor)
    kind = integer_type((largest_entry(rows) + 1) * (gain + 1) + max(map(abs, shift), default=0))
    matrix: NDArray = numpy.array(factor, dtype=kind).reshape(len(factor), len(shift))
    return rows.astype(kind, copy=False) @ matrix + numpy.array(shift, dtype=kind)


def exact_values(rows: NDArray, form: Sequence[int], constant: int = 0) -> NDArray:
    """Return the value of a linear form on each row, plus a constant."""
    return exact_product(rows, [(x,) for x in form], (constant,))[:, 0]


def exact_sum(rows: NDArray, shift: Vector) -> NDArray:
    """Return the rows with ``shift`` added to each."""
    kind = integer_type(largest_entry(rows) + max(map(abs, shift), default=0))
    return rows.astype(kind, copy=False) + numpy.array(shift, dtype=kind)


def exact_quotient(array: NDArray, divisor: int) -> NDArray:
    """Divide by a positive integer of any size, rounding down. A small result is in 64 bits again."""
    found: NDArray = array.astype(integer_type(max(divisor, largest_entry(array))), copy=False) // divisor
    return found.astype(integer_type(largest_entry(found)), copy=False)


def as_fractions(array: NDArray, denominator: int) -> NDArray:
    """Divide exactly by a positive integer. Unless that is 1, the result holds objects, and is slow."""
    return array if denominator == 1 else array.astype(object) * Fraction(1, denominator)


def zero_rows(rows: NDArray) -> NDArray:
    """Tell which rows are zero. Before NumPy 2, ``any`` on Python's integers returns one of them, not a truth value."""
    return (rows == 0).all(axis=1)


def row_products(rows: NDArray) -> NDArray:
    """Return the product of the entries of each row. As many factors as fit are multiplied in 64 bits."""
    words, bound = [numpy.ones(len(rows), dtype=numpy.int64)], 1
    for column in rows.T:
        largest = max(1, largest_entry(column))
        if bound * largest < WORD_LIMIT:
            words[-1], bound = words[-1] * column, bound * largest
        else:
            words.append(column)
            bound = largest
    return words[0] if len(words) == 1 else reduce(mul, (word.astype(object) for word in words))


def lexicographic_order(columns: Sequence[NDArray]) -> NDArray:
    """Return the permutation that sorts rows by the first column, then by the second, and so on."""
    if not len(columns[0]):
        return numpy.arange(0)
    # One sort of packed keys is ten times faster than a sort for each column.
    keys: list[NDArray] = []
    room = 0
    for column in columns:
        digits = column - column.min()
        radix = largest_entry(digits) + 1
        digits = digits.astype(integer_type(radix), copy=False)
        if radix <= room:
            keys[-1], room = keys[-1] * radix + digits, room // radix
        else:
            keys.append(digits)
            room = WORD_LIMIT // radix
    return numpy.argsort(keys[0]) if len(keys) == 1 else numpy.lexsort(keys[::-1])
