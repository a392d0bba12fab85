"""
Sparse Laurent polynomials in a few variables, as arrays.

Each exponent is packed into one integer *key*, so that keys add as exponents do. Keys and coefficients are in 64 bits
while a bound shows that they fit.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_type, largest_entry
from sage_upq.runtime.attempt import cost_of_digits
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import check_memory
from sage_upq.vectors import Vector, dot

#: The seconds for one term of a sum, in 64 bits; and for the calls of NumPy on one multiple.
TERM_TIME = 4e-8
MULTIPLE_TIME = 3e-6

#: The bytes that a term takes while a sum is made, with its key in 64 bits; and how many times more, at least, if not.
TERM_BYTES = 20
UNBOUNDED_COST = 5

#: A sum is made this many terms at a time, which takes some 15 ms between two checkpoints. But NumPy's calls on one
#: multiple cost as much as the second number of terms, so a chunk has at least that many for each.
_CHUNK = 300_000
_TERMS_PER_MULTIPLE = 100
#: The borders between chunks are found from a sample with this many keys for each chunk.
_SAMPLE = 300


class Polynomial(NamedTuple):
    """Increasing keys, and their nonzero coefficients."""

    keys: NDArray
    coefficients: NDArray


class Multiple(NamedTuple):
    """A polynomial times the monomial with this key and this coefficient."""

    polynomial: Polynomial
    key: int
    coefficient: int


class Packing:
    """Keys for exponents in ``size`` variables, up to ``bound`` in absolute value: their digits in a balanced base."""

    def __init__(self, size: int, bound: int) -> None:
        self._bound, self._radix = bound, 2 * bound + 1
        self._units = [self._radix**j for j in range(size)]
        self._type = integer_type(self._radix**size)
        #: The time and the memory for a term, relative to one in 64 bits.
        self.cost = int(UNBOUNDED_COST * cost_of_digits(self._radix**size)) if self._type is object else 1

    def key(self, exponent: Vector) -> int:
        """Pack an exponent."""
        return dot(exponent, self._units)

    def exponents(self, keys: NDArray) -> Iterator[NDArray]:
        """Unpack keys: yield the exponents of each variable."""
        for _ in self._units[1:]:
            raised = keys + self._bound  # so that the lowest digit is not negative
            yield raised % self._radix - self._bound
            keys = raised // self._radix
        yield keys

    def zero(self) -> Polynomial:
        """Return the polynomial with no terms."""
        return Polynomial(numpy.zeros(0, dtype=self._type), numpy.zeros(0, dtype=numpy.int64))

    def one(self) -> Polynomial:
        """Return the constant 1."""
        return Polynomial(numpy.zeros(1, dtype=self._type), numpy.ones(1, dtype=numpy.int64))

    def sum(self, multiples: list[Multiple], ceiling: Vector) -> Polynomial:
        """Add up multiples of nonzero polynomials, and keep the terms whose exponents are at most ``ceiling``."""
        size = sum(len(multiple.polynomial.keys) for multiple in multiples)
        check_memory(TERM_BYTES * self.cost * size, "the determinant")
        bound = sum(largest_entry(polynomial.coefficients) * abs(times) for polynomial, _, times in multiples)
        most = max(_CHUNK // self.cost, _TERMS_PER_MULTIPLE * len(multiples))
        chunks = _chunks(multiples, most) if size > most else [multiples]
        sums = [self._sum_at_once(chunk, ceiling, integer_type(bound)) for chunk in chunks]
        return sums[0] if len(sums) == 1 else Polynomial(*map(numpy.concatenate, zip(*sums)))

    def _sum_at_once(self, multiples: list[Multiple], ceiling: Vector, kind: type) -> Polynomial:
        keys = numpy.concatenate([polynomial.keys + key for polynomial, key, _ in multiples])
        checkpoint(len(multiples) * MULTIPLE_TIME + len(keys) * self.cost * TERM_TIME)
        coefficients = numpy.concatenate([own.coefficients.astype(kind) * times for own, _, times in multiples])
        below = [exponents <= min(top, self._bound) for exponents, top in zip(self.exponents(keys), ceiling)]
        kept = numpy.logical_and.reduce(below)
        return _collected(keys[kept], coefficients[kept])


def _chunks(multiples: list[Multiple], size: int) -> Iterator[list[Multiple]]:
    """Cut a sum into sums of about ``size`` terms, whose keys lie in consecutive ranges."""
    stride = size // _SAMPLE + 1
    sample = numpy.concatenate([polynomial.keys[::stride] + key for polynomial, key, _ in multiples])
    borders = numpy.sort(sample)[::_SAMPLE]
    cuts = [[0, *own.keys.searchsorted(borders - key), len(own.keys)] for own, key, _ in multiples]
    for index in range(len(borders) + 1):
        chunk = []
        for ((keys, coefficients), key, times), own_cuts in zip(multiples, cuts):
            part = slice(own_cuts[index], own_cuts[index + 1])
            chunk.append(Multiple(Polynomial(keys[part], coefficients[part]), key, times))
        yield chunk


def _collected(keys: NDArray, coefficients: NDArray) -> Polynomial:
    """Sort the keys, add up the coefficients of equal ones, and drop the zeros."""
    if not len(keys):
        return Polynomial(keys, coefficients)
    order = keys.argsort(kind="stable")  # this kind merges the sorted runs that it finds
    keys, coefficients = keys[order], coefficients[order]
    is_first = numpy.ones(len(keys), dtype=bool)
    is_first[1:] = keys[1:] != keys[:-1]
    firsts = numpy.flatnonzero(is_first)
    sums = numpy.add.reduceat(coefficients, firsts)
    nonzero = sums != 0
    return Polynomial(keys[firsts[nonzero]], sums[nonzero])
