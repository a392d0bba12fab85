"""
A_q(lambda) in U(p,q), as a signed sum of the Blattner sums of the whole pattern.

The vectors lack a rectangle of roots for each factor U(p_i,q_i) of the Levi subgroup. By the dual Cauchy identity, the
product of their 1 - e^a is a signed sum of characters of U(p_i) x U(q_i), one for each diagram in the rectangle. Those
mirrors permute the whole list and pair to 1 with the base, so each character only moves the base by its highest weight.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import combinations_with_replacement, product
from math import comb, prod
from typing import NamedTuple

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.blattner.rectangles import Rectangle, completion_of, root
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.pieces.lines import Summand
from sage_upq.residues.arrangement import Edge
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, plus

MAX_PARTS = 10**5


class Part(NamedTuple):
    """A sum of the whole pattern, whose base is ``step`` above the module's, and its sign."""

    sign: int
    total: BlattnerSum
    step: Offset


def _part_count(total: BlattnerSum) -> int:
    """Return the number of parts, or 0 if the sum is not of this kind."""
    found = completion_of(total.frame)
    if found is None or any(total.base[i] != 1 for i in found.inner_mirrors):
        return 0
    return prod(comb(len(rows) + len(columns), len(rows)) for rows, columns in found.rectangles)


def _diagrams(rectangle: Rectangle) -> Iterator[list[Edge]]:
    """Yield the sets of roots of a rectangle that hold every higher one: Young diagrams from its highest corner."""
    rows, columns = rectangle
    longest_first = range(len(columns), -1, -1)
    for lengths in combinations_with_replacement(longest_first, len(rows)):
        yield [(i, j) for i, length in zip(rows, lengths) for j in columns[len(columns) - length :]]


@lru_cache(maxsize=8)
def _parts(total: BlattnerSum) -> list[Part]:
    """List a part for each choice of diagrams, the empty ones first. Each root of a diagram is one factor -e^a."""
    found, size = completion_of(total.frame), total.frame.size
    assert found is not None
    parts = []
    for diagrams in product(*map(_diagrams, found.rectangles)):
        roots = [root(edge, size) for diagram in diagrams for edge in diagram]
        step = reduce(plus, roots, (0,) * size)
        parts.append(Part((-1) ** len(roots), BlattnerSum(found.frame, tuple(total.pairings(step))), step))
    return parts[::-1]


def completed(algorithm: Algorithm) -> Algorithm:
    """Return the same algorithm, under the same name, for the sums that have such parts."""

    def applies(total: BlattnerSum) -> bool:
        return 0 < _part_count(total) <= MAX_PARTS and all(algorithm.applies(part) for _, part, _ in _parts(total))

    def cost(total: BlattnerSum, offset: Offset) -> float:
        return _part_count(total) * (50 + algorithm.cost(_parts(total)[0].total, offset))

    def value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
        assert algorithm.value
        points = ((sign, part, plus(offset, step, -1)) for sign, part, step in tracked(_parts(total), "parts"))
        return sum(sign * algorithm.value(part, x, budget) for sign, part, x in points if min(x) >= 0)

    def summands(total: BlattnerSum, stretch: Stretch, budget: Budget) -> Iterator[Summand]:
        assert algorithm.summands
        for sign, part, step in tracked(_parts(total), "parts"):
            moved = stretch._replace(offset=plus(stretch.offset, step, -1), sign=sign * stretch.sign)
            yield from algorithm.summands(part, moved, budget)

    return Algorithm(
        algorithm.name,
        cost,
        value,
        summands if algorithm.summands else None,
        applies=applies,
        least=lambda total: 100 + 20 * algorithm.least(total),
    )
