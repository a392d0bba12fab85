"""Intervals of integers."""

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
