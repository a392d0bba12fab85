"""Counting partitions directly, one vector at a time. All vectors here have nonnegative coordinates."""

from collections.abc import Mapping, Sequence

from sage_upq.counting import sweep
from sage_upq.counting.algorithm import Algorithm, Stretch, box_floor
from sage_upq.counting.blattner import BlattnerSum
from sage_upq.counting.terms import valid_elements
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.limits import SMALL_MEMORY
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Offset, Vector

_REMAINDER_BYTES = 200  # in the old dictionary and the new


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    frame, targets = total.frame, {}
    for term in valid_elements(total, Stretch(offset)):
        budget.spend(5 * frame.size)
        targets[frame.heights(term.offset)] = term.sign
    budget.spend(len(frame.vectors))
    return signed_count(frame.vector_heights, {h: sign for h, sign in targets.items() if min(h) >= 0}, budget)


def signed_count(vectors: Sequence[Vector], targets: Mapping[Vector, int], budget: Budget) -> int:
    """
    Return the sum over ``targets`` of their weights times their numbers of partitions.

    The vectors are subtracted from all targets together. Once those that begin at a coordinate are done,
    that coordinate must be zero. A remainder is packed in one integer, with a guard bit above each
    coordinate that is cleared when the coordinate turns negative.
    """
    if not targets:
        return 0
    ceiling = [max(column) for column in zip(*targets)]
    width = max(ceiling, default=0).bit_length() + 1
    guards = sum(1 << (width * j + width - 1) for j in range(len(ceiling)))

    def packed(vector: Vector) -> int:
        return sum(x << (width * j) for j, x in enumerate(vector))

    groups: list[list[Vector]] = [[] for _ in ceiling]
    for vector in sorted(vectors, key=sum, reverse=True):
        if all(x <= top for x, top in zip(vector, ceiling)):
            groups[next(j for j, x in enumerate(vector) if x)].append(vector)

    remainders = {guards + packed(target): weight for target, weight in targets.items()}
    with Progress("counting", len(ceiling)) as progress:
        for j, group in enumerate(groups):
            for vector in group[:-1]:
                remainders = _subtract_any(remainders, packed(vector), guards, budget)
            step, lead = (packed(group[-1]), group[-1][j]) if group else (0, 1 << width)
            finished: dict[int, int] = {}
            for remainder, weight in remainders.items():
                times, rest = divmod((remainder - guards) >> (width * j) & ((1 << width) - 1), lead)
                if not rest and (not times or all(times * x <= top for x, top in zip(group[-1], ceiling))):
                    remainder -= times * step
                    if remainder & guards == guards:
                        finished[remainder] = finished.get(remainder, 0) + weight
            remainders = {remainder: weight for remainder, weight in finished.items() if weight}
            progress.advance()
    return remainders.get(guards, 0)


def _subtract_any(remainders: dict[int, int], step: int, guards: int, budget: Budget) -> dict[int, int]:
    """Subtract every multiple of a vector."""
    result: dict[int, int] = {}
    room, most = SMALL_MEMORY // _REMAINDER_BYTES, budget.steps_left(1)
    for remainder in sorted(remainders, reverse=True):
        if remainder not in result:
            weight = 0
            while remainder & guards == guards and len(result) < most:
                result[remainder] = weight = weight + remainders.get(remainder, 0)
                remainder -= step
                if len(result) > room:
                    budget.reserve((room := 2 * room) * _REMAINDER_BYTES // 2, "a direct count")
    budget.spend(len(result))
    budget.reserve(len(result) * _REMAINDER_BYTES // 2, "a direct count")
    return result


ALGORITHM = Algorithm("enumerate", box_floor, _value, applies=lambda total: not sweep.applies(total), foreseen=False)
