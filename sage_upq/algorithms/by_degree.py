"""
The values of a graded sum at all the degrees on a line, from the questions that an algorithm answers already.

They are a short ray, or some rows of one table, or so many single values.
"""

from collections.abc import Callable
from functools import partial

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.parts import with_attempts
from sage_upq.arrays import exact_product, zero_rows
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.expansion.terms import Cut
from sage_upq.pieces.lines import values_at
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import plus

Way = Callable[[Algorithm, BlattnerSum, Stretch, Attempt], list[int]]


def as_a_ray(algorithm: Algorithm, total: BlattnerSum, line: Stretch, attempt: Attempt) -> list[int]:
    """Evaluate the formulas on the line."""
    assert algorithm.summands is not None
    return values_at(algorithm.summands(total, line, attempt), line.times())


def from_a_table(algorithm: Algorithm, total: BlattnerSum, line: Stretch, attempt: Attempt) -> list[int]:
    """No coordinate falls along the line, so the table below its end holds it all."""
    assert algorithm.table is not None
    offsets, counts = algorithm.table(total, Cut(sum(line.end()), line.end()), attempt)
    on_line = zero_rows(offsets - exact_product(offsets[:, -1:], [line.velocity], line.offset))
    found = dict(zip(offsets[on_line, -1].tolist(), counts[on_line].tolist()))
    return [found.get(degree, 0) for degree in line.times()]


def one_by_one(algorithm: Algorithm, total: BlattnerSum, line: Stretch, attempt: Attempt) -> list[int]:
    """Take each point by itself. Without mirrors, an algorithm takes only those in the lattice of the vectors."""
    assert algorithm.value is not None
    frame, values = total.frame, []
    for degree, own_attempt in with_attempts(line.times(), attempt):
        point = plus(line.offset, line.velocity, degree)
        can_count = frame.mirrors or frame.has_in_lattice(point)
        values.append(algorithm.value(total, point, own_attempt) if can_count else 0)
    return values


def by_degree(algorithm: Algorithm, way: Way) -> Algorithm:
    """Return an algorithm that answers this question in one of those ways, and no other question."""
    return algorithm.only_by_degree(partial(way, algorithm))
