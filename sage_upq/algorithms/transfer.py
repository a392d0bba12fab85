"""
Counting directly in type A, one position at a time, with Blattner's permutations built on the way.

A partition is a flow from earlier positions to later ones. What the positions so far have sent and nobody has
yet received is a symmetric function of the later positions of each type, kept on Schur polynomials. So a state
is the entries used and two partitions, and its size depends on the offset, hardly on the rank.

By Pieri's rule, a position receives a horizontal strip of its own type's partition, and sends one to the other's. The
second is larger than the first by the position's *excess*, which is its coordinate of the point that is counted.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import prod
from typing import NamedTuple

from sage_upq.algorithms import set_up, sweep
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.runtime.attempt import ASTRONOMICAL, Attempt, as_float, cost_of_digits
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import MemoryWatch
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset

#: A partition, without its rows of length 0.
Rows = tuple[int, ...]
#: The entries used, as a bit mask, and the partition of each type.
State = tuple[int, Rows, Rows]

#: The seconds of one transition, and the bytes of a state or of a listed strip.
_TRANSITION_TIME = 4e-7
_STATE_BYTES = 300


class _Position(NamedTuple):
    """The types of the partitions that a position receives from and sends to, and the rows that each may then have."""

    source: int
    target: int
    source_rows: int
    target_rows: int
    #: Each entry that it may take, with its excess then. These fall.
    excesses: list[tuple[int, int]]
    own_excess: int


def _positions(total: BlattnerSum, offset: Offset) -> list[_Position]:
    network, point = sweep.network(total), total.point(offset)
    later, positions = list(network.counts), []
    for i, kind in enumerate(network.kinds):
        later[kind] -= 1
        target = kind if network.complete else 1 - kind
        entries = [k for k, own in enumerate(network.kinds) if own == kind] if network.permuted else [i]
        excesses = {k: (point.mu[k] - point.lam[i] - network.root_sum[i]) // 2 for k in entries}
        positions.append(_Position(kind, target, later[kind], later[target], list(excesses.items()), excesses[i]))
    return positions


def _gaps(rows: Rows) -> list[tuple[int, int]]:
    """Return each row with the one below it, that one first. A horizontal strip stays within these."""
    return list(zip((*rows[1:], 0), rows))


def _between(bounds: list[tuple[int, int]], most: int) -> Iterator[Rows]:
    """Yield the lists with each entry within its bounds, that exceed the lower bounds by at most ``most`` in all."""
    if not bounds:
        yield ()
        return
    low, high = bounds[0]
    for x in range(low, min(high, low + most) + 1):
        for rest in _between(bounds[1:], most - x + low):
            yield (x, *rest) if x else ()


class _Strips:
    """The strips of the partitions that one count meets, each listed once."""

    def __init__(self, step_time: float) -> None:
        self._step_time = step_time
        self.removed, self.added = cache(self._removed), cache(self._added)
        self._watch = MemoryWatch("the transfer matrix", _STATE_BYTES)

    def count_steps(self, steps: int, states: int) -> None:
        """Pass a checkpoint, and now and then see that there is room for as many states again."""
        checkpoint(steps * self._step_time)
        self._watch.count(steps, states)

    def _listed(self, partitions: Iterator[Rows]) -> list[Rows]:
        listed: list[Rows] = []
        for rows in partitions:
            listed.append(rows)
            self.count_steps(1, len(listed))
        return listed

    def _removed(self, rows: Rows, most_rows: int) -> list[tuple[Rows, int]]:
        """List ``rows`` less a horizontal strip, in at most ``most_rows`` rows, with the strip's size."""
        if len(rows) > most_rows + 1:
            return []
        size = sum(rows)
        return [(kept, size - sum(kept)) for kept in self._listed(_between(_gaps(rows)[:most_rows], size))]

    def _added(self, rows: Rows, size: int, most_rows: int) -> list[Rows]:
        """List ``rows`` with a horizontal strip of ``size`` added, in at most ``most_rows`` rows."""
        if not size:
            return [rows]
        if not most_rows:
            return []
        lower_rows, new_size = _between(_gaps(rows)[: most_rows - 1], size), sum(rows) + size
        return self._listed((new_size - sum(lower), *lower) for lower in lower_rows)


def _after(position: _Position, states: dict[State, int], strips: _Strips) -> dict[State, int]:
    """Take one position. An entry's sign is that of the number of unused entries that it skips."""
    source, target, source_rows, target_rows, excesses, _ = position
    following: dict[State, int] = defaultdict(int)
    for (used, *pending), weight in states.items():
        unused = [(used | 1 << k, excess) for k, excess in excesses if not used >> k & 1]
        for kept, received in strips.removed(pending[source], source_rows):
            after, transitions = list(pending), 1
            after[source] = kept
            before_sending, signed_weight = after[target], weight
            for now_used, excess in unused:
                if excess + received < 0:
                    break
                ways = strips.added(before_sending, excess + received, target_rows)
                for rows in ways:
                    after[target] = rows
                    following[now_used, after[0], after[1]] += signed_weight
                transitions += len(ways)
                signed_weight = -signed_weight
            strips.count_steps(transitions, len(following))
    return {state: weight for state, weight in following.items() if weight}


def _widths(gaps: list[tuple[int, int]]) -> int:
    return sum(high - low for low, high in gaps)


def _shares(gaps: list[tuple[int, int]], amount: int) -> list[int]:
    """Spread an amount over some gaps in proportion to their widths, which it does not exceed."""
    room = _widths(gaps)
    return [(high - low) * min(amount, room) // max(1, room) for low, high in gaps]


def _least_transitions(positions: list[_Position]) -> float:
    """
    Return a floor on the work: the ways to take two positions from one state, along a way through the middle.

    Each position takes its own entry. It keeps half of what it could receive, or less if its excess needs more; and
    lengthens the lower rows by half of what it could. Any smaller share of each gap would be a transition too.
    """
    pending: list[Rows] = [(), ()]
    work, last_ways = 0, 1
    for source, target, source_rows, target_rows, _, excess in positions:
        rows = pending[source]
        gaps = _gaps(rows)[:source_rows]
        largest_strip = sum(rows) - sum(low for low, _ in gaps)
        if excess + largest_strip < 0:  # this way ends here
            break
        kept = _shares(gaps, min(_widths(gaps) // 2, excess + largest_strip))
        pending[source] = tuple(low + share for (low, _), share in zip(gaps, kept))

        sent, rows = excess + largest_strip - sum(kept), pending[target]
        gaps = _gaps(rows)[: max(0, target_rows - 1)]
        added = _shares(gaps, sent)
        lower = [low + share // 2 for (low, _), share in zip(gaps, added)]
        pending[target] = (sum(rows) + sent - sum(lower), *lower)[:target_rows]
        ways = prod(share + 1 for share in kept + added)
        work, last_ways = work + last_ways * ways, ways
        if work > ASTRONOMICAL:  # with entries of many digits, going on would take seconds
            break
    return as_float(work)


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    positions = _positions(total, offset)
    attempt.expect(_least_transitions(positions) * _TRANSITION_TIME)
    states: dict[State, int] = {(0, (), ()): 1}
    strips = _Strips(_TRANSITION_TIME * cost_of_digits(max(map(abs, offset))))
    with unlocked():
        for position in tracked(positions, "counting"):
            states = _after(position, states, strips)
    return sum(states.values())


ALGORITHM = Algorithm(
    name="enumerate",
    title="the transfer matrix",
    set_up=set_up.TRANSFER_MATRIX,
    is_direct=True,
    value=_value,
    applies=sweep.applies,
)
