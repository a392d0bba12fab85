"""The height of a K-type as the Atlas of Lie Groups software defines it, for many K-types at once."""

from fractions import Fraction
from functools import lru_cache
from itertools import compress, pairwise

import numpy
from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from sage_upq.arrays import as_fractions, exact_product, integer_array, integer_type, largest_entry
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import (
    Doubled,
    Offset,
    Vector,
    combination,
    denominator_of,
    dot,
    integer_multiple,
    plus,
    quotient,
    scaled,
)

#: No coroot is higher than this times the rank, so a reflection multiplies the largest label by at most that.
_COROOT_HEIGHT_PER_RANK = 30


def twice_atlas_heights(system: PositiveSystem, origin: Doubled, offsets: NDArray) -> NDArray:
    """
    Return twice the height of the K-type at each offset from ``origin``. Only on a cover is it odd, or a fraction.

    Make its highest weight plus 2 rho_c dominant for G, subtract rho, take the nearest dominant point,
    and pair that with the sum of the positive coroots. A weight of K's torus stands for its extension that the
    Cartan involution fixes.
    """
    datum = system.datum
    twice = plus(origin, datum.twice_rho_c)
    labels = [dot(twice, root.coroot) for root in system.simple]
    denominator = denominator_of(labels)
    steps = [scaled(root, 2 * denominator) for root in zip(*datum.cartan)]
    rows = exact_product(offsets, steps, integer_multiple(labels, denominator))
    return as_fractions(_twice_heights(datum, rows, denominator), denominator)


def twice_atlas_heights_of(datum: RootDatum, parameters: NDArray, denominator: int) -> NDArray:
    """Return the same for K-types that are given by twice their parameters. Both are over ``denominator``."""
    coroots = [root.coroot for root in datum.simple]
    shift = tuple(denominator * dot(datum.twice_rho_c, coroot) for coroot in coroots)
    rows = exact_product(parameters, list(zip(*coroots)) or [()] * datum.dimension, shift)
    return _twice_heights(datum, rows, denominator)


def twice_atlas_height(datum: RootDatum, mu: Doubled) -> int:
    """Return twice the height of one K-type."""
    denominator = denominator_of(mu)
    heights = twice_atlas_heights_of(datum, integer_array([integer_multiple(mu, denominator)]), denominator)
    return quotient(int(heights[0]), denominator)


def _twice_heights(datum: RootDatum, rows: NDArray, denominator: int) -> NDArray:
    """Each row has twice the labels of a highest weight plus 2 rho_c. It and its height are over ``denominator``."""
    if not datum.rank:
        return numpy.zeros(len(rows), dtype=numpy.int64)
    # One array for each label is several times faster than one row for each K-type.
    coroot_sum, twice_rho = datum.coroot_sum, scaled(datum.rho_labels, 2 * denominator)
    kind = integer_type((largest_entry(rows) + max(twice_rho)) * _COROOT_HEIGHT_PER_RANK * datum.rank * sum(coroot_sum))
    labels: NDArray = numpy.ascontiguousarray(rows.T, dtype=kind)
    _make_dominant(labels, datum)
    labels -= integer_array(twice_rho)[:, None]
    heights = sum((row * times for row, times in zip(labels[1:], coroot_sum[1:])), labels[0] * coroot_sum[0])
    outside = numpy.flatnonzero((labels < 0).any(axis=0))
    heights[outside] = _projected_heights(labels.take(outside, axis=1).T, datum)
    return heights


def _make_dominant(labels: NDArray, datum: RootDatum) -> None:
    """Reflect each column of labels at a negative one, until it has none."""
    pending = numpy.flatnonzero((labels < 0).any(axis=0))
    moving = labels.take(pending, axis=1)
    while len(pending):
        for i, root in enumerate(zip(*datum.cartan)):
            behind = numpy.minimum(moving[i], 0)
            for j in compress(range(datum.rank), root):
                moving[j] -= root[j] * behind
        is_pending = (moving < 0).any(axis=0)
        if 2 * numpy.count_nonzero(is_pending) < len(pending):  # to gather the others takes as long as a round
            labels[:, pending] = moving
            pending, moving = pending[is_pending], moving.compress(is_pending, axis=1)


def _projected_heights(labels: NDArray, datum: RootDatum) -> NDArray:
    """
    Return the height of the nearest dominant point to each row of labels.

    That point is on a face of the chamber, which is found by adding the walls that the projection is still behind.
    A face is kept as the number whose bits are its walls.
    """
    heights, bits = numpy.zeros_like(labels[:, 0]), integer_array([1 << i for i in range(datum.rank)], 1 << datum.rank)
    pending, faces = numpy.arange(len(labels)), (labels < 0) @ bits
    while len(pending):
        order = numpy.argsort(faces)
        pending, faces = pending[order], faces[order]
        starts = [0, *(numpy.flatnonzero(faces[1:] != faces[:-1]) + 1).tolist(), len(faces)]
        is_pending = numpy.zeros(len(pending), dtype=bool)
        for start, end in pairwise(starts):
            rows, face = pending[start:end], int(faces[start])
            projected = exact_product(labels[rows], _projection(datum, face), (0,) * (datum.rank + 1))
            behind = (projected[:, :-1] < 0) @ bits
            heights[rows] = projected[:, -1]
            faces[start:end] |= behind
            is_pending[start:end] = behind != 0
        pending, faces = pending[is_pending], faces[is_pending]
    return heights


def nearest_face(system: PositiveSystem, weight: Doubled) -> tuple[int, ...]:
    """Return the simple roots that are added to a weight, to get the nearest dominant point."""
    datum = system.datum
    labels = projected = tuple(dot(weight, root.coroot) for root in system.simple)
    face = 0
    while behind := sum(1 << i for i in range(datum.rank) if projected[i] < 0):
        face |= behind
        projected = combination(labels, _projection(datum, face))
    return tuple(i for i in range(datum.rank) if face >> i & 1)


@lru_cache(maxsize=1024)
def _projection(datum: RootDatum, face: int) -> list[Vector]:
    """Return the matrix for a multiple of the projection onto a face, with one more column for its height."""
    roots = matrix(ZZ, datum.cartan).transpose()
    walls = [i for i in range(datum.rank) if face >> i & 1]
    one = roots.parent().one()
    projection = one - one[:, walls] * roots[walls, walls].inverse() * roots[walls, :]
    heights = projection * vector(datum.coroot_sum)
    return [(*map(int, row), int(height)) for row, height in zip(projection * projection.denominator(), heights)]


def twice_height(system: PositiveSystem, weight: Doubled) -> int:
    """Pair a weight with the sum of the positive coroots of ``system``."""
    return dot([dot(weight, root.coroot) for root in system.simple], system.datum.coroot_sum)


def twice_atlas_floor(system: PositiveSystem, origin: Doubled) -> int:
    """Return a number that twice the height of a K-type exceeds by at least 4 times the sum of its offset."""
    return twice_height(system, plus(origin, system.twice_rho_n, -1))


@lru_cache(maxsize=32)
def _greatest_shares(datum: RootDatum) -> list[Fraction]:
    """Return, for each simple root, the greatest part that it has in the coefficients of a fundamental weight."""
    rows, _ = datum.inverse_cartan
    totals = list(map(sum, zip(*rows)))
    return [max(map(Fraction, row, totals)) for row in rows]


def atlas_ceiling(system: PositiveSystem, origin: Doubled, twice_bound: int) -> Offset:
    """
    Bound each coordinate of the offset of a K-type whose doubled Atlas height is at most ``twice_bound``.

    The steps of that height only add positive roots to the highest weight plus 2 rho_c less rho. They end at a dominant
    point, a sum of fundamental weights, whose coefficients on the simple roots add up to half of the height.
    """
    (rows, denominator), start = system.datum.inverse_cartan, plus(origin, system.twice_rho_n, -1)
    labels = [dot(start, root.coroot) for root in system.simple]
    return tuple(
        (twice_bound * share / 2 - Fraction(dot(row, labels), denominator)) // 2
        for row, share in zip(rows, _greatest_shares(system.datum))
    )
