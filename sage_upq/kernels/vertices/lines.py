"""
The vertex sum along a line ``start + t * velocity``, for each of its terms.

A basis and a term add a quasi-polynomial in t while the term is in the cone of the basis. So the whole formula changes
only when some term crosses a wall. For each such time the kernel returns the change, modulo primes, as::

    sum over the steps s of root^(s t) * P_s(t),

where the root of unity has the period of the walls as its order. Values of that are integers, and they are lifted.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import gcd
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import exact_product, integer_array, largest_entry
from sage_upq.kernels.primes import chinese_remainders, root_of_unity
from sage_upq.kernels.vertices.bounds import formula_bound
from sage_upq.kernels.vertices.passes import Job, Motion, residues, walls_of
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import Workers
from sage_upq.vectors import Vector

MAX_LINE_PERIOD = 1000

#: The bytes for each pair of a wall and a term, in the arrays that find the crossings.
_CROSSING_BYTES = 60
#: A formula is evaluated in arrays of about so many residues, each of which takes some milliseconds.
_RESIDUES_AT_ONCE = 2**16


class Change(NamedTuple):
    """What is added to the formula from a time on: for each class c modulo a period P, its values at c, c + P, ..."""

    time: int
    values: list[list[int]]


class Lines(NamedTuple):
    """The vectors; a sign, a start and a velocity for each term; and the last time, or None if there is no end."""

    vectors: tuple[Vector, ...]
    signs: NDArray
    starts: NDArray
    velocities: NDArray
    length: int | None


def changes_along(lines: Lines, workers: Workers) -> Iterator[Change]:
    """Yield the changes of the signed sum of counts, from the time 0 on."""
    vectors, signs, starts, velocities, _ = lines
    walls = walls_of(vectors)
    period, degree = walls.period, walls.degree
    if period > MAX_LINE_PERIOD:
        raise TooLargeError(f"the period {period:,} is too large for the vertex sum on a line")
    # A change is the difference of two formulas, and is evaluated at times below (degree + 1) * period.
    furthest = largest_entry(starts) + (degree + 1) * period * largest_entry(velocities)
    bound = 2 * formula_bound(vectors, len(signs), furthest)
    times, primes, by_time = _changes_modulo_primes(lines, bound, workers)
    roots = _powers_of_root(period, primes)
    for index, polynomials in by_time.items():
        own_period = period // gcd(period, *polynomials)
        values = _values(polynomials, roots, primes, range(own_period * (degree + 1)))
        yield Change(times[index], [values[c::own_period] for c in range(own_period)])


def values_along(lines: Lines, bound: int, workers: Workers) -> list[int]:
    """Return the signed sum of counts at each time of a short line, if none is past ``bound``. No change is lifted."""
    assert lines.length is not None
    times, primes, by_time = _changes_modulo_primes(lines, bound, workers)
    roots, moduli = _powers_of_root(walls_of(lines.vectors).period, primes), integer_array(primes)
    formula: dict[int, NDArray] = {}
    values = []
    for index, (first, end) in enumerate(tracked(list(pairwise([*times, lines.length + 1])), "pieces")):
        for step, polynomial in by_time.get(index, {}).items():
            formula[step] = (formula.get(step, 0) + polynomial) % moduli
        values += _values(formula, roots, primes, range(first, end))
    return values


def _changes_modulo_primes(
    lines: Lines, bound: int, workers: Workers
) -> tuple[list[int], list[int], dict[int, dict[int, NDArray]]]:
    """Return the times of the changes, the primes, and for the index of each time the polynomial of each step."""
    vectors, signs, starts, velocities, length = lines
    walls = walls_of(vectors)
    times, crossings = _crossings(walls.normals, starts, velocities, length)
    job = Job(vectors, signs, starts, starts, motion=Motion(velocities, crossings, len(times)))
    primes, sums = residues(job, bound, workers)
    by_time: dict[int, dict[int, NDArray]] = defaultdict(dict)
    moduli = integer_array(primes)
    for key, unreduced in sums.items():
        polynomial = unreduced % moduli
        if polynomial.any():
            index, step = divmod(key, walls.period)
            by_time[index][step] = polynomial
    return times, primes, by_time


def _powers_of_root(period: int, primes: list[int]) -> NDArray:
    return integer_array([[pow(root_of_unity(period, p), c, p) for p in primes] for c in range(period)])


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


def _values(polynomials: dict[int, NDArray], roots: NDArray, primes: list[int], times: range) -> list[int]:
    """Return a formula at some times below 2^31. Its polynomials and the powers of the root are by prime."""
    if not polynomials:
        return [0] * len(times)
    moduli, steps = integer_array(primes), integer_array(list(polynomials))
    by_degree = numpy.stack(list(polynomials.values()), axis=1)
    at_once, values = _RESIDUES_AT_ONCE // (len(steps) * len(primes)) + 1, []
    for start in times[::at_once]:
        checkpoint()
        some = numpy.arange(start, min(start + at_once, times.stop))
        value = numpy.zeros((len(some), len(steps), len(primes)), dtype=numpy.int64)
        for coefficients in by_degree[::-1]:  # Horner's rule
            value = (value * some[:, None, None] + coefficients) % moduli
        total = (value * roots[numpy.outer(some, steps) % len(roots)] % moduli).sum(axis=1) % moduli
        values += chinese_remainders(total.tolist(), primes)
    return values
