"""The valid elements of K's Weyl group: those that keep a weight above a base point. The group is never listed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_upq.pieces.spans import Span, positive_part
from sage_upq.vectors import Root, Vector, dot, plus


class Valid(NamedTuple):
    """The image of a line under a valid element, a word for that element, and the t at which it is valid."""

    offset: Vector
    velocity: Vector
    word: tuple[int, ...]
    span: Span

    @property
    def sign(self) -> int:
        """The sign of the element."""
        return -1 if len(self.word) % 2 else 1


def valid_elements(
    mirrors: Sequence[Root], base: Sequence[int], offset: Vector, velocity: Vector = (), span: Span = (0, 0)
) -> Iterator[Valid]:
    """
    Yield, by length, the images of a line of dominant weights whose offset is nonnegative for some t in ``span``.

    An offset is a weight less the base point, in simple roots. ``mirrors`` are K's simple roots in the same
    terms, and ``base`` pairs the base point with their coroots. A longer element only lowers the offset, so
    every valid element is reached through valid ones.
    """
    level = [Valid(offset, velocity, (), within)] if (within := _nonnegative(offset, velocity, span)) else []
    while level:
        longer: dict[tuple[Vector, Vector], Valid] = {}
        for element in level:
            yield element
            for index, (mirror, pairing) in enumerate(zip(mirrors, base)):
                height, speed = pairing + dot(mirror.coroot, element.offset), dot(mirror.coroot, element.velocity)
                if (height + span[0] * speed, speed) > (0, 0):
                    line = plus(element.offset, mirror.vector, -height), plus(element.velocity, mirror.vector, -speed)
                    if line not in longer and (within := _nonnegative(*line, element.span)):
                        longer[line] = Valid(*line, (*element.word, index), within)
        level = list(longer.values())


def _nonnegative(offset: Vector, velocity: Vector, span: Span) -> Span | None:
    if not velocity:
        return span if min(offset) >= 0 else None
    for x, v in zip(offset, velocity):
        if not (part := positive_part(x + 1, v, span)):
            return None
        span = part
    return span
