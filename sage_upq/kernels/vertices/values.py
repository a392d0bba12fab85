"""Exact counts and volumes from the vertex sum: enough residues for a proved bound, and Chinese remainders."""

from fractions import Fraction
from math import factorial

from numpy.typing import NDArray

from sage_upq.arrays import largest_entry
from sage_upq.kernels.primes import chinese_remainder
from sage_upq.kernels.vertices.bounds import formula_bound
from sage_upq.kernels.vertices.passes import Job, residues, walls_of
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.vectors import Vector


def count(vectors: tuple[Vector, ...], signs: NDArray, points: NDArray, bound: int | None, workers: Workers) -> int:
    """Return the signed sum of the numbers of partitions, which is at most ``bound`` if one is known."""
    if bound is None:
        bound = formula_bound(vectors, len(signs), largest_entry(points))
    return chinese_remainder(*_constant(Job(vectors, signs, points, points), bound, workers))


def shifted_count(job: Job, bound: int, workers: Workers) -> int:
    """Return the same for a job with shifts."""
    return chinese_remainder(*_constant(job, bound, workers))


def volume(vectors: tuple[Vector, ...], signs: NDArray, topes: NDArray, points: NDArray) -> Fraction:
    """
    Return the signed sum of the volume polynomials of the ``topes``, at the ``points``.

    At the multiples of a point by the period, a count is a polynomial of degree d with integer values, whose leading
    coefficient is the volume times period^d. So d! times that is an integer.
    """
    walls = walls_of(vectors)
    scale = factorial(walls.degree) * walls.period**walls.degree
    bound = scale * formula_bound(vectors, len(signs), largest_entry(points))
    found, primes = _constant(Job(vectors, signs, topes, points, is_volume=True), bound, EVERY_CORE)
    return Fraction(chinese_remainder([scale * residue for residue in found], primes), scale)


def has_volume(vectors: tuple[Vector, ...], signs: NDArray, points: NDArray) -> bool:
    """Tell whether the volume is not zero. One nonzero residue already proves that."""
    first_residues, _ = _constant(Job(vectors, signs, points, points, is_volume=True), 1, EVERY_CORE)
    return any(first_residues) or volume(vectors, signs, points, points) != 0


def _constant(job: Job, bound: int, workers: Workers) -> tuple[list[int], list[int]]:
    """Return the residues of a result that is one number, and their primes."""
    primes, sums = residues(job, bound, workers)
    if not sums:  # no term lies in the cone of any basis
        return [0] * len(primes), primes
    (constant,) = sums[0]
    return [residue % prime for residue, prime in zip(constant.tolist(), primes)], primes
