"""Counting partitions directly, one vector at a time. All vectors here have nonnegative coordinates."""

from collections.abc import Mapping, Sequence
from math import prod

from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Vector

#: The most steps of a direct count: some tens of seconds.
MAX_STEPS = 30_000_000


def over_budget(steps: int) -> TooLargeError:
    """Return the error for a direct count that would take more steps than it was given."""
    return TooLargeError(f"this point is too large to count directly: the limit is {steps:,} steps")


def check_hopeful(target: Sequence[int], freedom: int, budget: int) -> None:
    """Give up at once on a far point, whose count would go through a box of ``freedom`` dimensions or more."""
    sides = sorted(target, reverse=True)[1 : 1 + min(freedom, 3)] or target[:freedom]
    if prod(side + 1 for side in sides) > budget:
        raise over_budget(budget)


def signed_count(vectors: Sequence[Vector], targets: Mapping[Vector, int], budget: int) -> int:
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
    left, to_come = budget, sum(map(len, groups))
    with Progress("counting", len(ceiling)) as progress:
        for j, group in enumerate(groups):
            for vector in group[:-1]:
                most = min(left, 4 * left // to_come)  # the next vectors will cost about as much
                remainders = _subtract_any(remainders, packed(vector), guards, most)
                if len(remainders) >= most:
                    raise over_budget(budget)
                left, to_come = left - len(remainders), to_come - 1
            step, lead = (packed(group[-1]), group[-1][j]) if group else (0, 1 << width)
            finished: dict[int, int] = {}
            for remainder, weight in remainders.items():
                times, rest = divmod((remainder - guards) >> (width * j) & ((1 << width) - 1), lead)
                if not rest and (not times or all(times * x <= top for x, top in zip(group[-1], ceiling))):
                    remainder -= times * step
                    if remainder & guards == guards:
                        finished[remainder] = finished.get(remainder, 0) + weight
            remainders = {remainder: weight for remainder, weight in finished.items() if weight}
            to_come -= bool(group)
            progress.advance()
    return remainders.get(guards, 0)


def _subtract_any(remainders: dict[int, int], step: int, guards: int, most: int) -> dict[int, int]:
    """Subtract every multiple of a vector, stopping early if there come to be ``most`` remainders."""
    result: dict[int, int] = {}
    for remainder in sorted(remainders, reverse=True):
        if remainder not in result:
            weight = 0
            while remainder & guards == guards and len(result) < most:
                result[remainder] = weight = weight + remainders.get(remainder, 0)
                remainder -= step
    return result
