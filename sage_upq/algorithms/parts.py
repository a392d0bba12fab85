"""
An algorithm's answer for a signed list of sums with one frame. Offsets count from the common point of the ``parts``.

The steps have no negative coordinate. An algorithm that can share its work among the parts does so; any other takes
them one at a time.
"""

from collections.abc import Iterator, Sequence
from operator import le
from typing import TypeVar

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.arrays import exact_sum
from sage_upq.blattner.sums import Part
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.expansion.terms import Cut, Terms, added
from sage_upq.pieces.lines import Summand
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, plus

T = TypeVar("T")

#: The seconds to start an algorithm on one part.
PART_TIME = 1e-4


class _AttemptAtPart(Attempt):
    """One part of several. What it expects of itself is taken to hold for each that is left."""

    def __init__(self, whole: Attempt, parts_left: int) -> None:
        super().__init__(whole.workers)
        self._whole, self._parts_left = whole, parts_left

    def expect(self, seconds: float, memory: float = 0) -> None:
        self._whole.expect(self._parts_left * (seconds + PART_TIME), memory)

    def commit(self, seconds: float) -> None:
        self._whole.commit(self._parts_left * (seconds + PART_TIME))


def with_attempts(parts: Sequence[T], attempt: Attempt) -> Iterator[tuple[T, Attempt]]:
    """Yield each of some like pieces of work, with an attempt that speaks for all that are left."""
    for done, part in enumerate(tracked(parts, "parts")):
        checkpoint(PART_TIME)
        yield part, _AttemptAtPart(attempt, len(parts) - done)


def _is_whole(parts: Sequence[Part]) -> bool:
    return len(parts) == 1 and parts[0].coefficient == 1 and not any(parts[0].step)


def value(algorithm: Algorithm, parts: Sequence[Part], offset: Offset, attempt: Attempt) -> int:
    """Return the value at a regular dominant offset."""
    assert algorithm.value is not None
    if _is_whole(parts):
        return algorithm.value(parts[0].total, offset, attempt)
    below = [part for part in parts if not part.total.frame.is_nonnegative or all(map(le, part.step, offset))]
    if algorithm.shared_value is not None and len(below) > 1:
        shared = algorithm.shared_value(below, offset, attempt)
        if shared is not None:
            return shared
    return sum(
        part.coefficient * algorithm.value(part.total, plus(offset, part.step, -1), own_attempt)
        for part, own_attempt in with_attempts(below, attempt)
    )


def summands(algorithm: Algorithm, parts: Sequence[Part], stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    """Yield the summands on a dominant stretch of a line."""
    assert algorithm.summands is not None
    if _is_whole(parts):
        yield from algorithm.summands(parts[0].total, stretch, attempt)
        return
    for part, own_attempt in with_attempts(parts, attempt):
        moved = stretch._replace(offset=plus(stretch.offset, part.step, -1))
        for summand in algorithm.summands(part.total, moved, own_attempt):
            yield summand._replace(table=[part.coefficient * polynomial for polynomial in summand.table])


def of_part(part: Part, terms: Terms) -> Terms:
    """Count some terms of a part's own sum from the common point, and multiply them by its coefficient."""
    return Terms(exact_sum(terms.offsets, part.step), terms.counts).times(part.coefficient)


def table(algorithm: Algorithm, parts: Sequence[Part], cut: Cut, attempt: Attempt) -> Terms:
    """Return the dominant offsets within a cut whose value is not zero, with those values."""
    assert algorithm.table is not None
    if _is_whole(parts):
        return algorithm.table(parts[0].total, cut, attempt)
    within = [part for part in parts if cut.above(part.step).holds_zero()]
    if algorithm.shared_table is not None and len(within) > 1:
        return algorithm.shared_table(within, cut, attempt)
    found = [
        of_part(part, algorithm.table(part.total, cut.above(part.step), own_attempt))
        for part, own_attempt in with_attempts(within, attempt)
    ]
    return added(found, len(cut.ceiling))
