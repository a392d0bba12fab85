"""Building the pieces of a line: from terms that hold on intervals, and where the line meets a lattice."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import lcm
from typing import NamedTuple

from sage.arith.misc import CRT_list
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Last, SagePolynomial, SageRational
from sage_upq.pieces.piece import LINE_RING, Piece
from sage_upq.pieces.quasipolynomial import QuasiPolynomial, plainest
from sage_upq.pieces.spans import Span
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Vector, plus

MAX_PERIOD = 20_000


class Summand(NamedTuple):
    """On the integers from ``first`` to ``last`` (None: no end), the polynomial ``table[t % len(table)]``."""

    first: int
    last: int | None
    table: Sequence[SagePolynomial]


class Split(NamedTuple):
    """A vector's rational coordinates on a lattice, and numbers that vanish when it is in the lattice's span."""

    coordinates: Sequence[SageRational]
    residual: Sequence[SageRational]

    def integers(self) -> tuple[int, ...] | None:
        """Return the coordinates if the vector is in the lattice."""
        if any(self.residual) or any(x.denominator() != 1 for x in self.coordinates):
            return None
        return tuple(map(int, self.coordinates))

    def stride(self) -> int:
        """Return the number of steps after which a line with this velocity is on the lattice again."""
        return lcm(*(int(x.denominator()) for x in self.coordinates))


def _totals(summands: Iterable[Summand]) -> Iterator[tuple[int, Last, dict[int, list[SagePolynomial]]]]:
    """Cut t >= 0 where some summand starts or ends. Yield each first and last t, and the total table of each period."""
    changes: dict[int, list[tuple[int, Sequence[SagePolynomial]]]] = defaultdict(list, {0: []})
    for first, last, table in summands:
        changes[first].append((1, table))
        if last is not None:
            changes[last + 1].append((-1, table))
    times = sorted(changes)
    tables: dict[int, list[SagePolynomial]] = {}
    for first, end in zip(times, [*times[1:], Infinity]):
        for sign, table in changes[first]:
            before = tables.get(len(table), [0] * len(table))
            tables[len(table)] = [x + sign * y for x, y in zip(before, table)]
        yield first, end if end is Infinity else end - 1, tables


def summed(summands: Iterable[Summand]) -> list[Piece]:
    """Add up ``summands`` into consecutive pieces that cover t >= 0."""
    pieces = []
    for first, last, tables in _totals(summands):
        if set(tables) <= {1}:
            formula = tables.get(1, [LINE_RING.zero()])[0]
        else:
            formula = plainest(QuasiPolynomial(LINE_RING, (((n, (1,)), table) for n, table in tables.items())))
        pieces.append(Piece(formula, first, last))
    return pieces


def values_at(summands: Iterable[Summand], times: range) -> list[int]:
    """Return the total of some summands at consecutive times."""
    values = []
    for first, last, tables in _totals(summands):
        for t in range(max(first, times.start), times.stop if last is Infinity else min(last + 1, times.stop)):
            checkpoint()
            values.append(int(sum(table[t % period](ZZ(t)) for period, table in tables.items())))
    return values


def on_lattice(
    start: Split, velocity: Split, span: Span, along: Callable[[Vector, Vector, Span], Iterable[Summand]]
) -> Iterable[Summand]:
    """
    Return the summands on ``span`` of a function that vanishes off a lattice.

    The line meets the lattice never, once, or at the times ``origin + stride * s``.
    ``along(point, step, span)`` gives the summands on a line of the lattice.
    """
    first, last = span
    if any(velocity.residual):
        time = next(-x / v for x, v in zip(start.residual, velocity.residual) if v)
        point = Split(*(plus(x, v, time) for x, v in zip(start, velocity))).integers()
        if point is not None and time in ZZ and first <= time and (last is None or time <= last):
            return along(point, (0,) * len(point), (int(time), int(time)))
    elif not any(start.residual) and (times := lattice_times(start.coordinates, velocity.coordinates)):
        origin, stride = times
        point = tuple(int(x + origin * v) for x, v in zip(start.coordinates, velocity.coordinates))
        first, last = -((origin - first) // stride), None if last is None else (last - origin) // stride
        if last is None or first <= last:
            summands = along(point, tuple(int(stride * v) for v in velocity.coordinates), (first, last))
            return summands if stride == 1 else (_spread(summand, origin, stride) for summand in summands)
    return ()


def lattice_times(start: Sequence[SageRational], velocity: Sequence[SageRational]) -> tuple[int, int] | None:
    """Solve for the integers t at which ``start + t * velocity`` is integral: a class, or None."""
    strides = [v.denominator() for v in velocity]
    if all(stride == 1 for stride in strides):
        return (0, 1) if all(x in ZZ for x in start) else None
    if any(x * stride not in ZZ for x, stride in zip(start, strides)):
        return None
    origins = [ZZ(-x * m) * pow(int(v * m), -1, int(m)) % m for x, v, m in zip(start, velocity, strides)]
    try:
        return int(CRT_list(origins, strides)), lcm(*strides)
    except ValueError:  # the congruences contradict each other
        return None


def _spread(summand: Summand, origin: int, stride: int) -> Summand:
    """Turn a function of s into one of ``t = origin + stride * s`` that is zero at the other t."""
    first, last, table = summand
    if (period := len(table) * stride) > MAX_PERIOD:
        raise TooLargeError(f"the period {period:,} is too large: the limit is {MAX_PERIOD:,}")
    wide = [LINE_RING.zero()] * period
    wide[origin::stride] = [polynomial((LINE_RING.gen() - origin) / stride) for polynomial in table]
    return Summand(stride * first, None if last is None else stride * (last + 1) - 1, wide)
