"""Building the pieces of a line: from terms that hold on intervals, and where the line meets a lattice."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from math import lcm
from typing import Any, NamedTuple

from sage.arith.misc import CRT_list
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from sage_upq.pieces.merging import LINE_RING, Piece, merged
from sage_upq.pieces.quasipolynomial import QuasiPolynomial, plainest, terms_of
from sage_upq.pieces.ray import Ray
from sage_upq.runtime.limits import TooLargeError

MAX_PERIOD = 20_000


class Summand(NamedTuple):
    """On the integers from ``first`` to ``last`` (None: no end), the polynomial ``table[t % len(table)]``."""

    first: int
    last: int | None
    table: Sequence[Any]


class Split(NamedTuple):
    """A vector's rational coordinates on a lattice, and numbers that vanish when it is in the lattice's span."""

    coordinates: Sequence[Any]
    residual: Sequence[Any]

    def integers(self) -> tuple[int, ...] | None:
        """Return the coordinates if the vector is in the lattice."""
        if any(self.residual) or any(x.denominator() != 1 for x in self.coordinates):
            return None
        return tuple(map(int, self.coordinates))


def summed(summands: Iterable[Summand]) -> list[Piece]:
    """Add up ``summands`` into consecutive pieces that cover t >= 0."""
    changes: dict[int, list[tuple[int, Sequence[Any]]]] = defaultdict(list, {0: []})
    for first, last, table in summands:
        changes[first].append((1, table))
        if last is not None:
            changes[last + 1].append((-1, table))
    times = sorted(changes)
    tables: dict[int, list[Any]] = {}
    pieces = []
    for first, end in zip(times, [*times[1:], Infinity]):
        for sign, table in changes[first]:
            before = tables.get(len(table), [0] * len(table))
            tables[len(table)] = [x + sign * y for x, y in zip(before, table)]
        formula = QuasiPolynomial(LINE_RING, (((period, (1,)), table) for period, table in tables.items()))
        pieces.append(Piece(plainest(formula), first, end if end is Infinity else end - 1))
    return pieces


def ray_on_lattice(
    start: Split,
    velocity: Split,
    degree: int,
    value_at: Callable[[int], int],
    pieces_along: Callable[[int, int], list[Piece]],
) -> Ray:
    """
    Return the ray of a function that vanishes off a lattice.

    The line meets the lattice never, once, or at the times ``origin + stride * s``.
    ``pieces_along(origin, stride)`` gives the function of s.
    """
    pieces = summed([])
    if any(velocity.residual):
        time = next(-x / v for x, v in zip(start.residual, velocity.residual) if v)
        if time in ZZ and time >= 0:
            pieces = summed([Summand(int(time), int(time), [LINE_RING(value_at(int(time)))])])
    elif not any(start.residual) and (times := lattice_times(start.coordinates, velocity.coordinates)):
        pieces = _spread(pieces_along(*times), *times)
    return Ray(merged(pieces, degree))


def lattice_times(start: Sequence[Any], velocity: Sequence[Any]) -> tuple[int, int] | None:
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


def _spread(pieces: list[Piece], origin: int, stride: int) -> list[Piece]:
    """Turn a function of s into one of ``t = origin + stride * s`` that is zero at the other t."""
    if stride == 1:
        return pieces
    s = (LINE_RING.gen() - origin) / stride
    summands = []
    for formula, first, last in pieces:
        for (period, (step,)), table in terms_of(formula):
            if period * stride > MAX_PERIOD:
                raise TooLargeError(f"the period {period * stride:,} is too large: the limit is {MAX_PERIOD:,}")
            wide = [LINE_RING.zero()] * (period * stride)
            wide[origin::stride] = [table[c * step % period](s) for c in range(period)]
            summands.append(Summand(stride * first, None if last is Infinity else stride * (last + 1) - 1, wide))
    return summed(summands)
