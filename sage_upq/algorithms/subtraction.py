"""Counting directly at offsets that are too large for the expansion's words, when few vectors fit below them."""

from collections import Counter
from math import inf

from sage_upq.algorithms.algorithm import Algorithm, box_floor
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch, valid_elements
from sage_upq.kernels.expansion.terms import MAX_HEIGHT
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, Vector, plus

_STEP = 2  # microseconds
_REMAINDER_BYTES = 400


def _floor(total: BlattnerSum, offset: Offset) -> float:
    return box_floor(total, offset) if sum(total.frame.heights(offset)) > MAX_HEIGHT else inf


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    """Subtract each vector any number of times. The last that begins at a coordinate must clear that coordinate."""
    frame, remainders = total.frame, Counter[Vector]()
    for term in valid_elements(total, Stretch(offset)):
        budget.spend(5 * frame.size)
        remainders[frame.heights(term.offset)] = term.sign
    vectors = sorted((next(j for j, x in enumerate(v) if x), -sum(v), v) for v in frame.vector_heights)
    for index, (j, _, vector) in enumerate(tracked(vectors, "counting")):
        is_last, before, remainders = all(later[0] > j for later in vectors[index + 1 :]), remainders, Counter()
        for remainder, weight in before.items():
            remainder = plus(remainder, vector, -max(0, remainder[j] // vector[j])) if is_last else remainder
            while min(remainder) >= 0 and not any(remainder[: j + is_last]):
                remainders[remainder] += weight
                remainder = plus(remainder, vector, -1)
                budget.spend(_STEP)
                if not len(remainders) % 2**16:
                    budget.reserve(len(remainders) * _REMAINDER_BYTES, "a direct count")
        budget.reserve(len(remainders) * _REMAINDER_BYTES, "a direct count")
    return sum(weight for remainder, weight in remainders.items() if not any(remainder))


ALGORITHM = Algorithm("enumerate", _floor, _value, foreseen=False)
