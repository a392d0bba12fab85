"""Exact values from the vertex sum: counts, volumes, and counts along a line."""

from collections.abc import Container, Iterator
from fractions import Fraction
from math import factorial, gcd, prod

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import exact_product, integer_array, largest_entry
from sage_upq.kernels.primes import chinese_remainder, root_of_unity
from sage_upq.kernels.vertices.passes import Job, residues, walls_of
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.vectors import Vector

MAX_LINE_PERIOD = 1000


def _formula_bound(job: Job, largest: int) -> int:
    """
    Bound the sum of the formulas of any chambers, at points whose entries are at most ``largest``.

    By Brianchon and Gram, a chamber's formula counts the integer solutions, each with a weight of at most 2^N, in the
    hull of the solutions on the bases (Berline and Vergne, *Analytic continuation of a parametric polytope and
    wall-crossing*). Their entries are at most a normal's value, and d of them fix a solution.
    """
    walls = walls_of(job.vectors)
    side = 2 * walls.largest * len(job.vectors[0]) * largest + 1
    return len(job.signs) * 2 ** len(job.vectors) * side**walls.degree


def count_bound(vectors: tuple[Vector, ...], basis: Container[int], terms: int, height: int) -> int:
    """
    Bound a sum of counts, for vectors and points without negative entries, the latter up to ``height``.

    A partition is fixed by its coefficients outside a basis. The unit cubes at those lie in a simplex.
    """
    others = [sum(vector) for index, vector in enumerate(vectors) if index not in basis]
    return terms * ((height + sum(others)) ** len(others) // (factorial(len(others)) * prod(others)))


def _lifted(job: Job, bound: int, factor: int, workers: Workers) -> int:
    found: list[int] = []
    moduli: list[int] = []
    for primes, sums in residues(job, bound, workers):
        found += sums[0][0].tolist() if sums else [0] * len(primes)
        moduli += primes
    return chinese_remainder([factor * x for x in found], moduli)


def count(vectors: tuple[Vector, ...], signs: NDArray, points: NDArray, bound: int | None, workers: Workers) -> int:
    """Return the signed sum of the numbers of partitions, which is at most ``bound`` if one is known."""
    job = Job(vectors, signs, points, points)
    return _lifted(job, _formula_bound(job, largest_entry(points)) if bound is None else bound, 1, workers)


def volume(vectors: tuple[Vector, ...], signs: NDArray, topes: NDArray, points: NDArray) -> Fraction:
    """Return the signed sum of the volume polynomials of the ``topes``. At multiples of the period it is a count's."""
    job, walls = Job(vectors, signs, topes, points, is_volume=True), walls_of(vectors)
    scale = factorial(walls.degree) * walls.period**walls.degree
    return Fraction(_lifted(job, scale * _formula_bound(job, largest_entry(points)), scale, EVERY_CORE), scale)


def has_volume(vectors: tuple[Vector, ...], signs: NDArray, points: NDArray) -> bool:
    """Tell whether the volume is not zero. One nonzero residue already proves that."""
    job = Job(vectors, signs, points, points, is_volume=True)
    return bool(_lifted(job, 1, 1, EVERY_CORE) or volume(vectors, signs, points, points))


def _crossings(normals: NDArray, starts: NDArray, velocities: NDArray, length: int | None) -> tuple[NDArray, list[int]]:
    """Return the times from 0 on when some term changes sides, and for each wall and term the index of its own."""
    check_memory(len(normals) * len(starts) * 60, "this ray")
    forms, zero = list(map(tuple, normals.T.tolist())), (0,) * len(normals)
    values, speeds = (exact_product(x, forms, zero).T for x in (starts, velocities))
    crosses = numpy.where(values >= 0, speeds < 0, speeds > 0)
    values, speeds = values[crosses], speeds[crosses]
    own = numpy.where(values >= 0, values, -values - 1) // abs(speeds) + 1
    times = numpy.unique(own if length is None else own[own <= min(length, int(own.max(initial=0)))])
    changes = numpy.full(crosses.shape, len(times) + 1)
    changes[crosses] = times.searchsorted(own) + 1
    return changes, [0, *times.tolist()]


def changes_along(
    vectors: tuple[Vector, ...],
    signs: NDArray,
    starts: NDArray,
    velocities: NDArray,
    length: int | None,
    workers: Workers,
) -> Iterator[tuple[int, list[list[int]]]]:
    """
    Yield each time t up to ``length`` at which the formula of the sum changes, and what is added to it then.

    That is given, for each class c modulo its period P, by its values at c, c + P, ..., c + degree * P.
    """
    walls = walls_of(vectors)
    if (period := walls.period) > MAX_LINE_PERIOD:
        raise TooLargeError(f"the period {period:,} is too large for the vertex sum on a line")
    changes, times = _crossings(walls.normals, starts, velocities, length)
    job = Job(vectors, signs, starts, starts, line=(velocities, changes, len(times)))
    bound = 2 * _formula_bound(job, largest_entry(starts) + (walls.degree + 1) * period * largest_entry(velocities))
    batches = [(primes, sums) for primes, sums in residues(job, bound, workers) if primes]
    moduli = [prime for primes, _ in batches for prime in primes]
    by_prime = integer_array(moduli)
    steps: dict[int, dict[int, NDArray]] = {}
    for key in batches[0][1]:
        if (coefficients := numpy.concatenate([sums[key] for _, sums in batches], axis=1) % by_prime).any():
            steps.setdefault(key // period, {})[key % period] = coefficients
    roots = integer_array([[pow(root_of_unity(period, p), c, p) for p in moduli] for c in range(period)])
    for index, by_step in steps.items():
        own = period // gcd(period, *by_step)
        t = numpy.arange(own * (walls.degree + 1))
        total = numpy.zeros((len(t), len(moduli)), dtype=numpy.int64)
        for step, coefficients in by_step.items():
            value = numpy.zeros_like(total)
            for row in coefficients[::-1]:
                value = (value * t[:, None] + row) % by_prime
            total = (total + value * roots[step * t % period]) % by_prime
        values = [chinese_remainder(row, moduli) for row in total.tolist()]
        yield times[index], [values[c::own] for c in range(own)]
