"""The determinant as an algorithm: the walk, then the short factor's Blattner sum on its result."""

from functools import lru_cache
from math import comb, inf, prod
from typing import NamedTuple

import numpy

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.determinant.blocks import blocks_of
from sage_upq.algorithms.determinant.levels import levels_are_in_order
from sage_upq.algorithms.determinant.matrix import determinant, exponent
from sage_upq.algorithms.determinant.walk import TERM_TIME, Walk
from sage_upq.arrays import integer_array, largest_entry, zero_rows
from sage_upq.blattner.sums import BlattnerSum, frame_of
from sage_upq.blattner.terms import Stretch, valid_elements
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Terms
from sage_upq.residues.system import vector_system
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, Vector, plus

MAX_MODES = 8
#: The longest estimate that is accepted, in microseconds.
MAX_TIME = 10**10

_CHUNK = 2**16  # points at a time, so that Ctrl-C is seen


def _applies(total: BlattnerSum) -> bool:
    return (blocks := blocks_of(total.frame)) is not None and levels_are_in_order(blocks, total.base)


class _Job(NamedTuple):
    """The sum over the ``targets`` of their signs times the coefficients of the walk over the ``vectors``."""

    walk: Walk
    vectors: list[Vector]
    targets: dict[Vector, int]
    time: float
    points: float


@lru_cache(maxsize=2)
def _job(total: BlattnerSum, offset: Offset) -> _Job:
    frame, blocks = total.frame, blocks_of(total.frame)
    assert blocks is not None
    if blocks.modes() > MAX_MODES:
        raise TooLargeError(f"both factors of K are too large for the determinant: the limit is {MAX_MODES} dimensions")
    steps, vectors, shift, sign = determinant(blocks, total.base, offset)
    mirrors, base = (
        tuple(frame.mirrors[i] for i in blocks.short_mirrors),
        tuple(total.base[i] for i in blocks.short_mirrors),
    )
    terms = valid_elements(BlattnerSum(frame_of((), mirrors, frame.size), base), Stretch(offset))
    targets = {plus(exponent(blocks, blocks.coordinates(t.offset, blocks.short)), shift): sign * t.sign for t in terms}
    ceiling = tuple(map(max, zip(*targets)))
    walk = Walk(steps, ceiling)
    time, size, least = walk.estimate()
    points = size * len(targets)
    return _Job(
        walk,
        vectors,
        targets,
        time + points * TERM_TIME + min(_times(vectors, plus(ceiling, least, -1), points)),
        points,
    )


def _times(vectors: list[Vector], box: Vector, points: float) -> tuple[float, float]:
    """Estimate the microseconds to count at some points of a box: by an expansion, and by formulas."""
    volume, rank = min(prod(max(0, side + 1) for side in box), 10**100), len(box)
    by_expansion = points * 0.2 + volume * len(vectors) * 0.02 if sum(box) <= MAX_HEIGHT and volume < 2 * 10**8 else inf
    if rank == 1:
        return by_expansion, points * (1 + vectors.count((1,)) * ((2,) in vectors)) * (1 + len(vectors) / 10)
    monomials = comb(len(vectors), rank)
    return by_expansion, 30_000 + monomials * (monomials + points * 0.015) * len(set(vectors))


def _by_binomials(vectors: list[Vector], terms: Terms) -> int:
    """In one variable the vectors are 1 and 2. If both occur, write 1 / (1 - z) as (1 + z) / (1 - z^2)."""
    step, degree = max(vectors)[0], len(vectors) - 1
    ones = vectors.count((1,)) * (step - 1)
    pairs = zip(terms.offsets[:, 0].tolist(), terms.counts.tolist())
    factors = [(k, comb(ones, k)) for k in range(ones + 1)]
    return sum(
        m * c * comb((n - k) // step + degree, degree) for n, m in pairs for k, c in factors[n % step : n + 1 : step]
    )


def _cost(total: BlattnerSum, offset: Offset) -> float:
    try:
        return _job(total, offset).time
    except TooLargeError:
        return inf


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    walk, vectors, targets, time, size = _job(total, offset)
    if time > MAX_TIME:
        raise TooLargeError(f"the determinant is too large: it has some 10^{len(str(int(size))) - 1} terms")
    check_memory(int(20 * size), "the determinant")
    exponents, coefficients = walk.result(budget)
    parts = []
    for target, sign in targets.items():
        points = integer_array(target, max(map(abs, target)) + largest_entry(exponents)) - exponents
        parts.append(Terms(points[kept := (points >= 0).all(axis=1)], sign * coefficients[kept]))
    points, counts = map(numpy.concatenate, zip(*parts))
    if not len(counts) or not vectors:
        return sum(counts[zero_rows(points)].tolist())
    by_expansion, by_formulas = _times(vectors, tuple(points.max(axis=0).tolist()), len(counts))
    if by_expansion < by_formulas:
        return series.signed_count(vectors, Terms(points, counts), budget)
    chunks = [Terms(points[j : j + _CHUNK], counts[j : j + _CHUNK]) for j in range(0, len(counts), _CHUNK)]
    if points.shape[1] == 1:
        return sum(_by_binomials(vectors, chunk) for chunk in tracked(chunks, "terms"))
    system = vector_system(tuple(vectors), points.shape[1])
    return sum(system.residues.signed_count(system.lattice.within(chunk)) for chunk in tracked(chunks, "terms"))


ALGORITHM = Algorithm(
    "determinant",
    _cost,
    _value,
    applies=_applies,
    needs="the group U(p,q), SO(p,q) or Sp(p,q)",
    least=lambda total: 10_000,
)
