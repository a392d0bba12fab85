"""The valid elements of the reflection group: those that keep a point above the base. The group is never listed."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from math import inf
from random import Random
from typing import NamedTuple

from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.pieces.spans import Span, nonnegative_part
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.lock import locked
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import Workers, gather_with_progress, parts
from sage_upq.vectors import Offset, Vector, dot, plus

MAX_TERMS = 200_000

_FEW = 2000
_SAMPLE = 30


class Growth(NamedTuple):
    """The speeds at which the base's pairings and the module's labels grow along a line, when a sum is stretched."""

    base: Vector
    labels: Vector = ()


class Stretch(NamedTuple):
    """The line ``offset + t * velocity`` on a span where it is dominant, and a sign for its values."""

    offset: Offset
    velocity: Offset = ()
    span: Span = (0, 0)
    sign: int = 1
    growth: Growth | None = None

    def end(self) -> Offset:
        """Return its last point, or a far one if it has no end."""
        first, last = self.span
        t = first + 1 + 100 * sum(map(abs, self.offset)) if last is None else last
        return plus(self.offset, self.velocity, t) if self.velocity else self.offset

    def times(self) -> range:
        """Return the integers of its span, which must have an end."""
        first, last = self.span
        assert last is not None
        return range(first, last + 1)


def dominant_stretches(
    total: BlattnerSum, offset: Offset, velocity: Offset, span: Span = (0, None)
) -> Iterator[Stretch]:
    """Cut a line where it crosses the mirrors. One that lies in a mirror has no stretches: the sum is 0 there."""
    first, end = span
    while end is None or first <= end:
        start, step, sign = total.folded(offset, velocity, first)
        # The pairing with each mirror is height + t * speed.
        pairings = list(zip(total.pairings(start), (dot(coroot, step) for _, coroot in total.frame.mirrors)))
        if (0, 0) in pairings:
            return
        crossings = [height // -speed for height, speed in pairings if speed < 0]
        last = min(crossings if end is None else [*crossings, end], default=None)
        yield Stretch(start, step, (first, last), sign)
        if last is None:
            return
        first = last + 1


class Valid(NamedTuple):
    """The image of a line under a valid element, a word for that element, and the t at which it is valid."""

    offset: Offset
    velocity: Offset
    word: tuple[int, ...]
    span: Span

    @property
    def sign(self) -> int:
        """The sign of the element."""
        return -1 if len(self.word) % 2 else 1


def _longer(total: BlattnerSum, level: list[Valid], t: int, growth: Growth | None = None) -> list[Valid]:
    """Return the valid elements that are one reflection longer than those of ``level``, for a line dominant at t."""
    found: dict[tuple[Offset, Offset], Valid] = {}
    for element in level:
        checkpoint()
        for index, (mirror, height) in enumerate(zip(total.frame.mirrors, total.pairings(element.offset))):
            speed = dot(mirror.coroot, element.velocity) + (growth.base[index] if growth else 0)
            if (height + t * speed, speed) > (0, 0):
                line = plus(element.offset, mirror.vector, -height), plus(element.velocity, mirror.vector, -speed)
                if line not in found and (within := nonnegative_part(*line, element.span)):
                    found[line] = Valid(*line, (*element.word, index), within)
    return list(found.values())


def valid_elements(total: BlattnerSum, stretch: Stretch) -> Iterator[Valid]:
    """
    Yield, by length, the images of a dominant line whose offset is nonnegative somewhere on its span.

    A longer element only lowers the offset, so every valid element is reached through valid ones.
    """
    offset, velocity, span, _, growth = stretch
    within = nonnegative_part(offset, velocity, span) if total.frame.mirrors else span
    level = [Valid(offset, velocity, (), within)] if within else []
    while level:
        yield from level
        level = _longer(total, level, span[0], growth)


def estimated_terms(total: BlattnerSum, offset: Offset, most: float = inf) -> float:
    """Estimate the number of valid elements, up to ``most``, from a sample of those of each length."""
    random, level, weight, count = Random(0), [Valid(offset, (), (), (0, 0))], 1.0, 0.0
    while level and count <= most:
        count += weight * len(level)
        # An element is counted once, as the child of the element that its first descent leads back to.
        children = (child for parent in level for child in _longer(total, [parent], 0))
        level = [child for child in children if min(total.pairings(child.offset)[: child.word[-1]], default=0) >= 0]
        if len(level) > _SAMPLE:
            weight, level = weight * len(level) / _SAMPLE, random.sample(level, _SAMPLE)
    return count


def listed_terms(total: BlattnerSum, stretch: Stretch, most: int) -> list[Valid]:
    """List the valid elements, or refuse quickly if there are over about ``most``."""
    terms, few = valid_elements(total, stretch), min(most, _FEW)
    listed = list(islice(terms, few + 1))
    if len(listed) > few and (few == most or estimated_terms(total, stretch.end(), 4 * most) > 4 * most):
        raise TooLargeError(f"the sum is too large to take term by term: Blattner's formula has over {most:,} terms")
    return [*listed, *terms]


@locked
def sum_of_terms(
    count: Callable[[VectorSystem, Vector], int], frame: Frame, terms: Sequence[Valid], workers: Workers
) -> int:
    """Add up the terms, each by ``count``. An executor of processes gets runs of them."""
    if (executor := workers.for_sage().executor) is None:
        points = ((term.sign, frame.embedded(term.offset)) for term in tracked(terms, "terms"))
        return sum(sign * count(frame.system, h) for sign, h in points if frame.system.contains(h))
    tasks: list[Callable[[], int]] = [partial(sum_of_terms, count, frame, part, Workers()) for part in parts(terms)]
    return sum(gather_with_progress(executor, tasks, "terms"))
