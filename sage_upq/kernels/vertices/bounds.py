"""Proved bounds on the results of the vertex sum. They decide how many primes it takes."""

from math import factorial, prod

from sage_upq.kernels.vertices.passes import walls_of
from sage_upq.vectors import Vector


def formula_bound(vectors: tuple[Vector, ...], terms: int, largest: int) -> int:
    """
    Bound a sum of ``terms`` formulas of any chambers, at points whose entries are at most ``largest``.

    By Brianchon and Gram, a chamber's formula counts the integer solutions, each with a weight of at most 2^N, in the
    hull of the solutions on the bases (Berline and Vergne, *Analytic continuation of a parametric polytope and
    wall-crossing*). Their entries are at most a normal's value at the point, and d of them fix a solution.
    """
    walls, rank = walls_of(vectors), len(vectors[0])
    largest_coefficient = walls.largest * rank * largest
    solutions = (2 * largest_coefficient + 1) ** walls.degree
    return terms * 2 ** len(vectors) * solutions


def count_bound(vectors: tuple[Vector, ...], basis: list[int], terms: int, height: int) -> int:
    """
    Bound a sum of ``terms`` counts, for vectors and points without negative entries, the latter up to ``height``.

    A partition is fixed by its coefficients x on the d vectors outside a basis, and the sum of x times their heights is
    at most ``height``. The unit cubes at those x are disjoint and lie in a simplex, whose volume bounds one count.
    """
    heights = [sum(vector) for index, vector in enumerate(vectors) if index not in basis]
    degree, side = len(heights), height + sum(heights)
    return terms * (side**degree // (factorial(degree) * prod(heights)))
