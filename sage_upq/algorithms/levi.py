"""The Levi recursion: the expansion, kept as types of the group of those mirrors that permute the vectors."""

from fractions import Fraction
from functools import lru_cache
from math import inf, lcm
from typing import NamedTuple

import numpy

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.arrays import integer_array, zero_rows
from sage_upq.blattner.sums import BlattnerSum, Frame
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Terms
from sage_upq.runtime.budget import Budget
from sage_upq.vectors import Offset


class Symmetry(NamedTuple):
    """The mirrors that permute the vectors, by index, and a positive form that they fix, on each vector."""

    mirrors: list[int]
    degrees: list[int]


@lru_cache(maxsize=128)
def symmetry(frame: Frame) -> Symmetry:
    """For a series those mirrors are the compact simple roots. The form is the mean height of an orbit."""
    vectors = integer_array(frame.vectors).reshape(-1, frame.size)
    orbits, mirrors = {vector: {vector} for vector in frame.vectors}, []
    for index, (root, coroot) in enumerate(frame.mirrors):
        form = integer_array(coroot)
        support = numpy.flatnonzero(form)
        labels = vectors[:, support] @ form[support]
        moved = numpy.flatnonzero(labels)
        images = list(map(tuple, (vectors[moved] - numpy.outer(labels[moved], integer_array(root))).tolist()))
        if all(image in orbits for image in images):
            mirrors.append(index)
            for j, image in zip(moved, images):
                small, large = sorted((orbits[frame.vectors[j]], orbits[image]), key=len)
                if small is not large:
                    large |= small
                    orbits.update(dict.fromkeys(small, large))
    distinct = {id(orbit): orbit for orbit in orbits.values()}
    means = {key: Fraction(sum(map(sum, orbit)), len(orbit)) for key, orbit in distinct.items()}
    scale = lcm(*(mean.denominator for mean in means.values()))
    return Symmetry(mirrors, [int(scale * means[id(orbits[vector])]) for vector in frame.vectors])


def _terms(total: BlattnerSum, ceiling: Offset, height: int, budget: Budget) -> Terms:
    frame, (kept, degrees) = total.frame, symmetry(total.frame)
    levi = [frame.mirrors[i] for i in kept], [total.base[i] for i in kept]
    budget.spend(50 + len(frame.vectors) * frame.size / 20)
    return series.by_types(frame.vectors, degrees, levi, total.chamber(), ceiling, height, budget)


def _table(total: BlattnerSum, height: int, budget: Budget) -> Terms:
    return _terms(total, (height,) * total.frame.size, height, budget)


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    if min(offset) < 0:  # no vector has a negative coordinate
        return 0
    found = _terms(total, offset, sum(offset), budget)
    return sum(found.counts[zero_rows(found.offsets - integer_array(offset))].tolist())


def _floor(total: BlattnerSum, offset: Offset) -> float:
    """With no symmetry, the expansion does the same work without a sum over the multiples of each vector."""
    return min(max(offset), 10**100) ** 2 / 50 if total.base and symmetry(total.frame).mirrors else inf


ALGORITHM = Algorithm(
    "levi",
    _floor,
    _value,
    table=_table,
    applies=lambda total: bool(total.base) or all(0 <= x < MAX_HEIGHT for v in total.frame.vectors for x in v),
    needs="vectors of small natural numbers",
    foreseen=False,
)
