"""The height of a K-type as the Atlas of Lie Groups software defines it, for many K-types at once."""

from functools import lru_cache

import numpy
from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.arrays import exact_product, integer_array, integer_type, largest_entry
from sage_upq.groups.positive_system import PositiveSystem
from sage_upq.groups.root_datum import RootDatum
from sage_upq.vectors import Doubled, Vector, dot, plus, scaled

#: No coroot is higher than this times the rank, so a reflection multiplies the largest label by at most that.
_COROOT_HEIGHT_PER_RANK = 30


def twice_atlas_heights(system: PositiveSystem, origin: Doubled, offsets: NDArray) -> NDArray:
    """
    Return twice the height of the K-type at each offset from ``origin``. It is odd only in a metaplectic group.

    Make its highest weight plus 2 rho_c dominant for G, subtract rho, take the nearest dominant point,
    and pair that with the sum of the positive coroots.
    """
    datum, zero = system.datum, (0,) * system.datum.rank
    twice = plus(origin, datum.twice_rho_c)
    base = tuple(dot(twice, root.coroot) for root in system.simple)
    roots = list(zip(*datum.cartan))
    labels = exact_product(offsets, [scaled(root, 2) for root in roots], base)
    labels = labels.astype(integer_type(largest_entry(labels) * _COROOT_HEIGHT_PER_RANK * datum.rank))
    pending = numpy.arange(len(labels))
    while len(pending := pending[(labels[pending] < 0).any(axis=1)]):
        for i, root in enumerate(integer_array(roots)):
            labels[pending] -= numpy.outer(numpy.minimum(labels[pending, i], 0), root)
    labels -= 2

    heights = numpy.zeros(len(labels), dtype=object)
    groups = [(numpy.arange(len(labels)), zero)]
    while groups:  # the nearest point is on a face, found by adding the walls that the projection is behind
        rows, face = groups.pop()
        projected = exact_product(labels[rows], _projection(datum, face), (*zero, 0))
        behind = projected[:, :-1] < 0
        done = ~behind.any(axis=1)
        heights[rows[done]] = projected[done, -1]
        faces, which = numpy.unique(behind[~done] | (integer_array(face) != 0), axis=0, return_inverse=True)
        groups += [(rows[~done][which.ravel() == k], tuple(map(int, larger))) for k, larger in enumerate(faces)]
    return heights


@lru_cache(maxsize=1024)
def _projection(datum: RootDatum, face: Vector) -> list[Vector]:
    """Return the matrix for a multiple of the projection onto a face, with one more column for its height."""
    roots = matrix(ZZ, datum.cartan).transpose()
    walls = [i for i, on in enumerate(face) if on]
    projection = one = roots.parent().one()
    if walls:
        projection = one - one[:, walls] * roots[walls, walls].inverse() * roots[walls, :]
    heights = 2 * projection * sum(roots.inverse().columns())
    return [(*map(int, row), int(height)) for row, height in zip(projection * projection.denominator(), heights)]


def twice_height(system: PositiveSystem, weight: Doubled) -> int:
    """Pair a weight with the sum of the positive coroots of ``system``."""
    labels = [dot(weight, root.coroot) for root in system.simple]
    return sum(dot(labels, coroot) for _, coroot in system.datum.table)


def twice_atlas_floor(system: PositiveSystem, origin: Doubled) -> int:
    """Return a number that twice the height of a K-type exceeds by at least 4 times the sum of its offset."""
    return twice_height(system, plus(origin, system.twice_rho_n, -1))
