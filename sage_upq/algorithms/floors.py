"""
Floors on the number of points that a direct count goes through.

Sums of independent vectors are all distinct. Say that the i-th of k such vectors *fits* m_i times below a ceiling. By
convexity, so does every sum whose coefficients n_i have n_1 / m_1 + ... + n_k / m_k <= 1: a simplex of points.

Vectors are the rows of an array here. They are not zero, and have no negative entry.
"""

from collections.abc import Iterable

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_array, largest_entry
from sage_upq.kernels.expansion.terms import Cut
from sage_upq.runtime.attempt import as_float
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Vector

#: Vectors that are independent modulo a prime are independent. The square of this one fits in 64 bits.
_PRIME = 2**31 - 1

#: Fits are cut off here, which no direct count gets through, so that those of roots stay in 64 bits.
_OFTEN = 2**40
#: Only this many vectors are looked at. That is all of them up to rank 30, and keeps a floor quick above.
_MOST_VECTORS = 500


def fits_below(vectors: NDArray, ceiling: Vector) -> NDArray:
    """Return how many times each vector fits below a ceiling on each coordinate, or less if that is very often."""
    highest = _OFTEN * largest_entry(vectors)
    top = integer_array([min(x, highest) for x in ceiling])
    times = top // numpy.maximum(vectors, 1)
    return numpy.where(vectors > 0, times, top.max(keepdims=True)).min(axis=1)


def fits_within(vectors: NDArray, cut: Cut) -> NDArray:
    """Return how many times each vector fits below both the ceiling and the height of a cut."""
    return numpy.minimum(fits_below(vectors, cut.ceiling), cut.height // vectors.sum(axis=1))


def best_independent(vectors: NDArray, fits: NDArray) -> list[int]:
    """Return the indices of independent vectors that fit, taken greedily from the best fit down."""
    order = numpy.argsort(-fits, kind="stable")[: min(numpy.count_nonzero(fits), _MOST_VECTORS)]
    rows, chosen = (vectors[order] % _PRIME).astype(numpy.int64), []
    while len(entries := numpy.flatnonzero(rows)):
        checkpoint()
        index, column = divmod(int(entries[0]), rows.shape[1])
        chosen.append(int(order[index]))
        rows = (rows * rows[index, column] - rows[:, column, None] * rows[index]) % _PRIME
    return chosen


def simplex_points(fits: Iterable[int]) -> float:
    """Estimate the points of the simplex of independent vectors with these falling fits. For equal fits it is exact."""
    points = 1.0
    for dimension, times in enumerate(fits, 1):
        points = as_float(points * (as_float(times) + dimension) / dimension)
    return points


def distinct_sums(vectors: NDArray, fits: NDArray) -> float:
    """Return a floor on the number of distinct sums of some vectors, if each fits so many times."""
    return simplex_points(fits[best_independent(vectors, fits)].tolist())
