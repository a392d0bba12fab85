"""Counting directly at offsets that are too large for the expansion's words, when few vectors fit below them."""

from collections import Counter
from collections.abc import Iterator

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.expansion import least_remainders
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch, valid_elements
from sage_upq.kernels.expansion.terms import MAX_HEIGHT
from sage_upq.runtime.attempt import Attempt, Declined, cost_of_digits
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import MemoryWatch
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, Vector, plus

#: The seconds and the bytes for one remainder, which is a tuple in a dictionary.
_REMAINDER_TIME = 2e-6
_REMAINDER_BYTES = 400


def _beginning(vector: Vector) -> int:
    return next(j for j, x in enumerate(vector) if x)


def _subtracted(remainder: Vector, vector: Vector, j: int, must_clear: bool) -> Iterator[Vector]:
    """Yield a remainder less each multiple of a vector that begins at ``j``; or only the one that clears ``j``."""
    if any(remainder[:j]):  # no vector is left that could clear those
        return
    if must_clear:
        times, rest = divmod(remainder[j], vector[j])
        cleared = plus(remainder, vector, -times)
        if not rest and min(cleared) >= 0:
            yield cleared
        return
    while min(remainder) >= 0:
        yield remainder
        remainder = plus(remainder, vector, -1)


def _add(remainders: Counter[Vector], remainder: Vector, weight: int, watch: MemoryWatch) -> None:
    checkpoint(_REMAINDER_TIME * cost_of_digits(max(remainder)))
    remainders[remainder] += weight
    watch.count(1, len(remainders))


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    if sum(total.frame.heights(offset)) <= MAX_HEIGHT:
        raise Declined  # the expansion does the same, compiled
    return count(total, offset, attempt)


def count(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    """Subtract each vector any number of times. The last that begins at a coordinate must clear that coordinate."""
    frame, target = total.frame, total.frame.heights(offset)
    if min(target, default=0) < 0:
        return 0
    least = least_remainders(frame, target)
    attempt.expect(least * _REMAINDER_TIME, least * _REMAINDER_BYTES)
    remainders: Counter[Vector] = Counter()
    watch = MemoryWatch("a direct count", _REMAINDER_BYTES)
    for term in valid_elements(total, Stretch(offset)):
        checkpoint(len(frame.mirrors) * _REMAINDER_TIME * cost_of_digits(max(target)))  # it is reflected in each
        _add(remainders, frame.heights(term.offset), term.sign, watch)
    vectors = sorted(frame.vector_heights, key=lambda vector: (_beginning(vector), -sum(vector)))
    last_to_begin_at = {_beginning(vector): index for index, vector in enumerate(vectors)}
    for index, vector in enumerate(tracked(vectors, "counting")):
        j, before, remainders = _beginning(vector), remainders, Counter()
        for remainder, weight in before.items():
            for lower in _subtracted(remainder, vector, j, must_clear=last_to_begin_at[j] == index):
                _add(remainders, lower, weight, watch)
    return remainders[(0,) * len(target)]


ALGORITHM = Algorithm(name="enumerate", title="subtraction", set_up=set_up.SUBTRACTION, is_direct=True, value=_value)
