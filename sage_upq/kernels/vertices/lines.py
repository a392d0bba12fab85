"""
The vertex sum along a line ``start + t * velocity``, for each of its terms.

A basis and a term add a quasi-polynomial in t while the term is in the cone of the basis. So the whole formula changes
only when some term crosses a wall. For each such time the kernel returns the change, modulo primes, as::

    sum over the steps s of root^(s t) * P_s(t),

where the root of unity has the period of the walls as its order. Values of that are integers, and they are lifted.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import exact_product, integer_array, largest_entry
from sage_upq.kernels.primes import chinese_remainder, root_of_unity
from sage_upq.kernels.vertices.bounds import formula_bound
from sage_upq.kernels.vertices.passes import Job, Motion, residues, walls_of
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.workers import Workers
from sage_upq.vectors import Vector

MAX_LINE_PERIOD = 1000

#: The bytes for each pair of a wall and a term, in the arrays that find the crossings.
_CROSSING_BYTES = 60


class Change(NamedTuple):
    """What is added to the formula from a time on: for each class c modulo a period P, its values at c, c + P, ..."""

    time: int
    values: list[list[int]]


def changes_along(
    vectors: tuple[Vector, ...],
    signs: NDArray,
    starts: NDArray,
    velocities: NDArray,
    length: int | None,
    workers: Workers,
) -> Iterator[Change]:
    """Yield the changes of the signed sum of counts, from the time 0 up to ``length`` (None: no end)."""
    walls = walls_of(vectors)
    period, degree = walls.period, walls.degree
    if period > MAX_LINE_PERIOD:
        raise TooLargeError(f"the period {period:,} is too large for the vertex sum on a line")
    times, crossings = _crossings(walls.normals, starts, velocities, length)
    # A change is the difference of two formulas, and is evaluated at times below (degree + 1) * period.
    furthest = largest_entry(starts) + (degree + 1) * period * largest_entry(velocities)
    bound = 2 * formula_bound(vectors, len(signs), furthest)
    job = Job(vectors, signs, starts, starts, motion=Motion(velocities, crossings, len(times)))
    primes, sums = residues(job, bound, workers)

    by_time: dict[int, dict[int, NDArray]] = defaultdict(dict)
    moduli = integer_array(primes)
    for key, unreduced in sums.items():
        polynomial = unreduced % moduli
        if polynomial.any():
            index, step = divmod(key, period)
            by_time[index][step] = polynomial
    roots = integer_array([[pow(root_of_unity(period, p), c, p) for p in primes] for c in range(period)])
    for index, polynomials in by_time.items():
        own_period = period // gcd(period, *polynomials)
        values = _values(polynomials, roots, primes, own_period * (degree + 1))
        yield Change(times[index], [values[c::own_period] for c in range(own_period)])


def _crossings(normals: NDArray, starts: NDArray, velocities: NDArray, length: int | None) -> tuple[list[int], NDArray]:
    """
    Return 0 and the later times when some term changes sides; and for each wall and term, the index of its own time.

    A term that does not cross within ``length`` gets the index past the end. On a wall, a point counts as ahead of it.
    """
    check_memory(len(normals) * len(starts) * _CROSSING_BYTES, "this ray")
    forms, zero = list(map(tuple, normals.T.tolist())), (0,) * len(normals)
    values, speeds = exact_product(starts, forms, zero).T, exact_product(velocities, forms, zero).T
    crosses = numpy.where(values >= 0, speeds < 0, speeds > 0)
    values, speeds = values[crosses], speeds[crosses]
    distances = numpy.where(values >= 0, values, -1 - values)  # to the last value on the same side
    first_across = distances // abs(speeds) + 1
    later_times = numpy.unique(first_across)
    if length is not None and length < largest_entry(later_times):
        later_times = later_times[later_times <= length]
    times = [0, *later_times.tolist()]
    indices = numpy.full(crosses.shape, len(times))
    indices[crosses] = later_times.searchsorted(first_across) + 1
    return times, indices


def _values(polynomials: dict[int, NDArray], roots: NDArray, primes: list[int], count: int) -> list[int]:
    """Return a change at the times 0 to ``count - 1``. Its polynomials and the powers of the root are by prime."""
    moduli, times = integer_array(primes), numpy.arange(count)
    total = numpy.zeros((count, len(primes)), dtype=numpy.int64)
    for step, coefficients in polynomials.items():
        value = numpy.zeros_like(total)
        for coefficient in coefficients[::-1]:  # Horner's rule
            value = (value * times[:, None] + coefficient) % moduli
        total = (total + value * roots[step * times % len(roots)]) % moduli
    return [chinese_remainder(row, primes) for row in total.tolist()]
