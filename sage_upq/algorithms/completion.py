"""
A_q(lambda) in U(p,q), as a signed sum of the Blattner sums of the whole pattern.

The vectors lack a rectangle of roots for each factor U(p_i,q_i) of the Levi subgroup. By the dual Cauchy identity, the
product of their 1 - e^a is a signed sum of characters of U(p_i) x U(q_i), one for each diagram in the rectangle. Those
mirrors permute the whole list and pair to 1 with the base, so each character only moves the base by its highest weight.
"""

from collections.abc import Iterator
from functools import partial, reduce
from itertools import combinations_with_replacement, islice, product
from math import comb, prod

from sage_upq.algorithms import parts
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.blattner.rectangles import Rectangle, completion_of, root
from sage_upq.blattner.sums import BlattnerSum, Part
from sage_upq.blattner.terms import Stretch
from sage_upq.pieces.lines import Summand
from sage_upq.residues.arrangement import Edge
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, plus

MAX_PARTS = 10**5

#: The seconds to recognise the rectangles, and to list one part.
_RECOGNITION_TIME = 0.0003
_LISTING_TIME = 5e-5

#: Whether an algorithm applies must be quick to tell, so at first it is asked of this many parts only.
_FIRST_PARTS = 200


def _part_count(total: BlattnerSum) -> int:
    """Return the number of parts, or 0 if the sum is not of this kind."""
    found = completion_of(total.frame)
    if found is None or any(total.base[i] != 1 for i in found.inner_mirrors):
        return 0
    return prod(comb(len(rows) + len(columns), len(rows)) for rows, columns in found.rectangles)


def _diagrams(rectangle: Rectangle) -> Iterator[list[Edge]]:
    """Yield the sets of roots of a rectangle that hold every higher one: Young diagrams from its highest corner."""
    rows, columns = rectangle
    for rising in combinations_with_replacement(range(len(columns) + 1), len(rows)):
        yield [(i, j) for i, length in zip(rows, reversed(rising)) for j in columns[len(columns) - length :]]


def _parts(total: BlattnerSum) -> Iterator[Part]:
    """Yield a part for each choice of diagrams, the empty ones first. Each root of a diagram is one factor -e^a."""
    found, size = completion_of(total.frame), total.frame.size
    assert found is not None
    for diagrams in product(*map(_diagrams, found.rectangles)):
        checkpoint()
        roots = [root(edge, size) for diagram in diagrams for edge in diagram]
        step = reduce(plus, roots, (0,) * size)
        yield Part((-1) ** len(roots), BlattnerSum(found.frame, tuple(total.pairings(step))), step)


def _applies(algorithm: Algorithm, total: BlattnerSum) -> bool:
    if not 0 < _part_count(total) <= MAX_PARTS:
        return False
    return all(algorithm.applies(part.total) for part in islice(_parts(total), _FIRST_PARTS))


def _checked_parts(algorithm: Algorithm, total: BlattnerSum, attempt: Attempt) -> list[Part]:
    attempt.expect(_part_count(total) * (_LISTING_TIME + parts.PART_TIME))
    listed = list(_parts(total))
    if not all(algorithm.applies(part.total) for part in tracked(listed[_FIRST_PARTS:], "parts")):
        raise TooLargeError(f"the module is a sum of {len(listed):,} parts, and {algorithm.title} cannot take them all")
    return listed


def _value(algorithm: Algorithm, total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    return parts.value(algorithm, _checked_parts(algorithm, total, attempt), offset, attempt)


def _summands(algorithm: Algorithm, total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    return parts.summands(algorithm, _checked_parts(algorithm, total, attempt), stretch, attempt)


def completed(algorithm: Algorithm) -> Algorithm:
    """Return the same algorithm, under the same name, for the sums that have such parts."""
    return Algorithm(
        name=algorithm.name,
        title=algorithm.title,
        set_up=algorithm.set_up + _RECOGNITION_TIME,
        value=partial(_value, algorithm),
        summands=partial(_summands, algorithm) if algorithm.summands else None,
        applies=partial(_applies, algorithm),
        has_price=algorithm.has_price,
        counts_work=algorithm.counts_work,
        leeway=algorithm.leeway,
    )
