"""
Counting directly in type A, one position at a time, with Blattner's permutations built on the way.

A partition is a flow from earlier positions to later ones. What the positions so far have sent and nobody has
yet received is a symmetric function of the later positions of each type, kept on Schur polynomials. So a state
is the entries used and two partitions, and its size depends on the offset, hardly on the rank.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import TypeVar

from sage_upq.algorithms import sweep
from sage_upq.algorithms.algorithm import Algorithm, box_floor
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset

T = TypeVar("T")
Rows = tuple[int, ...]
State = tuple[int, Rows, Rows]

#: The microseconds of one transition.
_STEP = 1
_STATE_BYTES = 300


def _between(bounds: list[tuple[int, int]], most: int) -> Iterator[Rows]:
    """Yield the lists with each entry within its bounds, that exceed the lower bounds by at most ``most`` in all."""
    if not bounds:
        yield ()
        return
    low, high = bounds[0]
    for x in range(low, min(high, low + most) + 1):
        for rest in _between(bounds[1:], most - x + low):
            yield (x, *rest) if x else ()


def _strips_removed(rows: Rows, most_rows: int) -> Iterator[tuple[Rows, int]]:
    """Yield ``rows`` less a horizontal strip, in at most ``most_rows`` rows, and the strip's size."""
    if len(rows) <= most_rows + 1:
        for shorter in _between(list(zip((*rows[1:], 0), rows))[:most_rows], sum(rows)):
            yield shorter, sum(rows) - sum(shorter)


def _strips_added(rows: Rows, size: int, most_rows: int) -> Iterator[Rows]:
    """Yield ``rows`` with a horizontal strip of ``size`` added, in at most ``most_rows`` rows."""
    if not size:
        yield rows
    elif most_rows:
        for lower in _between(list(zip((*rows[1:], 0), rows))[: most_rows - 1], size):
            yield (sum(rows) + size - sum(lower), *lower)


def _listed(strips: Iterator[T], budget: Budget) -> list[T]:
    """List the ``strips``, which cost more to make than to use."""
    items = list(islice(strips, budget.steps_left(8 * _STEP)))
    budget.spend(8 * _STEP * len(items))
    return items


@unlocked()
def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    network, point = sweep.network(total), total.point(offset)
    removed = cache(lambda *key: _listed(_strips_removed(*key), budget))
    added = cache(lambda *key: _listed(_strips_added(*key), budget))
    states: dict[State, int] = {(0, (), ()): 1}
    later = list(network.counts)
    for i, kind in enumerate(tracked(network.kinds, "counting")):
        later[kind] -= 1
        target = kind if network.complete else 1 - kind
        entries = [k for k, own in enumerate(network.kinds) if own == kind] if network.permuted else [i]
        excess = [(k, (point.mu[k] - point.lam[i] - network.root_sum[i]) // 2) for k in entries]
        following: dict[State, int] = defaultdict(int)
        for (used, *pending), weight in states.items():
            unused = [(k, h) for k, h in excess if not used >> k & 1]
            for kept, received in removed(pending[kind], later[kind]):
                after, transitions = [*pending], 1
                after[kind] = kept
                before = after[target]
                for skipped, (k, h) in enumerate(unused):
                    if h + received < 0:
                        break
                    ways = added(before, h + received, later[target])
                    transitions += 1 + len(ways)
                    for rows in ways:
                        after[target] = rows
                        following[used | 1 << k, after[0], after[1]] += -weight if skipped & 1 else weight
                budget.spend(_STEP * transitions)
        budget.reserve(_STATE_BYTES * len(following), "a direct count")
        states = {state: weight for state, weight in following.items() if weight}
    return sum(states.values())


ALGORITHM = Algorithm("enumerate", box_floor, _value, applies=sweep.applies, foreseen=False)
