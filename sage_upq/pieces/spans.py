"""Intervals of integers."""

from collections.abc import Sequence

#: The integers from a first to a last, which is None if there is no end.
Span = tuple[int, int | None]


def positive_part(a: int, b: int, span: Span) -> Span | None:
    """Return the integers t of ``span`` where ``a + b t > 0``, if there are any."""
    if not b:
        return span if a > 0 else None
    first, last = span
    if b > 0:
        first = max(first, -a // b + 1)
    else:
        last = (a - 1) // -b if last is None else min(last, (a - 1) // -b)
    return (first, last) if last is None or first <= last else None


def nonnegative_part(start: Sequence[int], velocity: Sequence[int], span: Span) -> Span | None:
    """Return the t of ``span`` where a line has no negative coordinate. An empty ``velocity`` stands for zero."""
    if not velocity:
        return span if min(start, default=0) >= 0 else None
    for x, v in zip(start, velocity):
        if not (part := positive_part(x + 1, v, span)):
            return None
        span = part
    return span


def within_box(start: Sequence[int], velocity: Sequence[int], corner: Sequence[int], span: Span) -> Span | None:
    """Return those where it is also below a corner."""
    part = nonnegative_part(start, velocity, span)
    return part and nonnegative_part([top - x for top, x in zip(corner, start)], [-v for v in velocity], part)
