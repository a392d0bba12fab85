"""
A_q(lambda) in U(p,q), as a signed sum of the Blattner sums of the whole pattern.

The vectors lack a rectangle of roots for each factor U(p_i,q_i) of the Levi subgroup. By the dual Cauchy identity, the
product of their 1 - e^a is a signed sum of characters of U(p_i) x U(q_i), one for each diagram in the rectangle. Those
mirrors permute the whole list and pair to 1 with the base, so each character only moves the base by its highest weight.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement, product
from math import comb, prod
from typing import NamedTuple

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.blattner.sums import BlattnerSum, Frame, frame_of
from sage_upq.blattner.terms import Stretch
from sage_upq.pieces.lines import Summand
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, plus

MAX_PARTS = 10**5


class _Completion(NamedTuple):
    """The whole pattern, the rectangles as the ranges of positions that they join, and the mirrors inside them."""

    frame: Frame
    rectangles: list[tuple[range, range]]
    inner: list[int]


def _root(i: int, j: int, size: int) -> Offset:
    return (0,) * i + (1,) * (j - i) + (0,) * (size - j)


@lru_cache(maxsize=128)
def _completion(frame: Frame) -> _Completion | None:
    size, swaps = frame.size, [swap for swap in frame.swaps if swap]
    if frame.network or not swaps or not len(swaps) == len(frame.mirrors) == size - 1:
        return None
    first = {0}
    for i, j in sorted(swaps):
        first |= {j} if i in first else set()
    pairs = [(i, i + k) for k in range(1, size + 1) for i in range(size + 1 - k) if (i in first) != (i + k in first)]
    whole, own = frame_of(tuple(_root(*pair, size) for pair in pairs), frame.mirrors, size), set(frame.vectors)
    missing = {pair for pair in pairs if _root(*pair, size) not in own}
    rectangles = []
    for middle in range(1, size + 1):
        if (middle - 1, middle) in missing:
            joined = [i for i, j in missing if j == middle], [j for i, j in missing if i == middle - 1]
            rectangles.append((range(min(joined[0]), middle), range(middle, max(joined[1]) + 1)))
    places = [i for rectangle in rectangles for side in rectangle for i in side]
    if not whole.network or len(own) + len(missing) != len(pairs) or len(set(places)) < len(places):
        return None
    if missing != {pair for rectangle in rectangles for pair in product(*rectangle)}:
        return None
    inner = [swaps.index((i, i + 1)) for rectangle in rectangles for side in rectangle for i in side[:-1]]
    return _Completion(whole, rectangles, inner)


def _count(total: BlattnerSum) -> int:
    """Return the number of parts, or 0 if the sum is not of this kind."""
    found = _completion(total.frame)
    if found is None or any(total.base[i] != 1 for i in found.inner):
        return 0
    return prod(comb(len(rows) + len(columns), len(rows)) for rows, columns in found.rectangles)


def _diagrams(rows: range, columns: range, size: int) -> Iterator[list[Offset]]:
    """Yield the sets of roots of a rectangle that hold every higher one."""
    for lengths in combinations_with_replacement(range(len(columns), -1, -1), len(rows)):
        yield [_root(i, j, size) for i, length in zip(rows, lengths) for j in columns[::-1][:length]]


@lru_cache(maxsize=8)
def _listed(total: BlattnerSum) -> list[tuple[int, BlattnerSum, Offset]]:
    """List each sign, sum, and step from the old base to that sum's."""
    found, size, parts = _completion(total.frame), total.frame.size, []
    assert found is not None
    for diagrams in product(*(_diagrams(*rectangle, size) for rectangle in found.rectangles)):
        roots = [root for diagram in diagrams for root in diagram]
        step = tuple(map(sum, zip((0,) * size, *roots)))
        parts.append(((-1) ** len(roots), BlattnerSum(found.frame, tuple(total.pairings(step))), step))
    return parts[::-1]


def completed(algorithm: Algorithm) -> Algorithm:
    """Return the same algorithm, under the same name, for the sums that have such parts."""

    def applies(total: BlattnerSum) -> bool:
        return 0 < _count(total) <= MAX_PARTS and all(algorithm.applies(part) for _, part, _ in _listed(total))

    def cost(total: BlattnerSum, offset: Offset) -> float:
        return _count(total) * (50 + algorithm.cost(_listed(total)[0][1], offset))

    def value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
        assert algorithm.value
        points = ((sign, part, plus(offset, step, -1)) for sign, part, step in tracked(_listed(total), "parts"))
        return sum(sign * algorithm.value(part, x, budget) for sign, part, x in points if min(x) >= 0)

    def summands(total: BlattnerSum, stretch: Stretch, budget: Budget) -> Iterator[Summand]:
        assert algorithm.summands
        for sign, part, step in tracked(_listed(total), "parts"):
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
