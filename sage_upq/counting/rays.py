"""The sum along a half-line, which may cross the mirrors and need not stay on the lattice."""

from collections.abc import Iterable, Iterator, Sequence
from math import lcm
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum, Part, common_sum, whole
from sage_upq.blattner.terms import Growth, Stretch, dominant_stretches
from sage_upq.counting import planner
from sage_upq.groups.roots.modules import roots_of
from sage_upq.kernels.sweep.line import beyond_all_walls
from sage_upq.pieces.lines import Split, Summand, on_lattice, summed
from sage_upq.pieces.normal_form import SHORT_PERIOD
from sage_upq.pieces.piece import LINE_RING
from sage_upq.pieces.ray import Ray
from sage_upq.pieces.spans import Span, nonnegative_part
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.vectors import Offset, Vector, dot, plus, scaled


class Line(NamedTuple):
    """A signed list of sums, and the rational offsets ``start + t * velocity`` from its common point."""

    parts: Sequence[Part]
    start: Split
    velocity: Split
    #: The line is folded as if the base paired to so much more, and counts only where the true point is then dominant.
    shift: Vector = ()
    span: Span = (0, None)


def _within_span(line: Line) -> Iterator[Line]:
    """
    Yield lines whose residuals say when they are in the span of the vectors. Without mirrors, the sum is 0 elsewhere.

    Each part may meet the span at a time of its own, and so gets a line of its own.
    """
    frame = line.parts[0].total.frame
    if frame.mirrors or frame.generates or line.parts[0].total.module is not None:
        yield line
        return

    def with_residual(coordinates: Sequence[SageRational], residual: Sequence[SageRational]) -> Split:
        return Split(coordinates, [*residual, *map(QQ, frame.residual(coordinates))])

    for part in line.parts:
        start = with_residual(plus(line.start.coordinates, part.step, -1), line.start.residual)
        moved = [part._replace(step=(0,) * frame.size)]
        yield line._replace(parts=moved, start=start, velocity=with_residual(*line.velocity))


def _summands(line: Line, name: str | None, workers: Workers) -> Iterable[Summand]:
    common = common_sum(line.parts)

    walls = common._replace(base=plus(common.base, line.shift)) if any(line.shift) else common

    def along(offset: Offset, step: Offset, span: Span) -> Iterator[Summand]:
        is_one_point = span[0] == span[1] or not any(step)
        for stretch in dominant_stretches(walls, offset, step, span):
            if any(line.shift):
                speeds = [dot(coroot, stretch.velocity) for _, coroot in common.frame.mirrors]
                part = nonnegative_part([x - 1 for x in common.pairings(stretch.offset)], speeds, stretch.span)
                if part is None:
                    continue
                stretch = stretch._replace(span=part)
            if is_one_point:
                point = plus(stretch.offset, stretch.velocity, span[0])
                count = planner.value_of_parts(line.parts, point, name, workers)
                yield Summand(*span, [LINE_RING(stretch.sign * count)])
            else:
                yield from planner.summands(line.parts, stretch, name, workers)

    return on_lattice(line.start, line.velocity, line.span, along)


def summands_of(lines: Sequence[Line], name: str | None, workers: Workers) -> list[Summand]:
    """Return the summands of some lists along their lines. Each is zero where its offsets are not integral."""
    lines = [own for line in lines for own in _within_span(line)]
    return [summand for line in tracked(lines, "chambers") for summand in _summands(line, name, workers)]


def total_ray(lines: Sequence[Line], name: str | None, workers: Workers) -> Ray:
    """Return their total."""
    totals = [part.total for line in lines for part in line.parts]
    return ray_of(summands_of(lines, name, workers), totals, lcm(*(line.velocity.stride() for line in lines)))


def _greatest_degree(total: BlattnerSum) -> int:
    frame, module = total.frame, total.module
    return len(frame.vectors) + (-frame.rank if module is None else len(roots_of(module.cartan).roots))


def ray_of(summands: Iterable[Summand], totals: Sequence[BlattnerSum], stride: int) -> Ray:
    """Add up the summands of some sums. Where a line is on the lattice, the count of a network has no period."""
    are_networks = all(total.frame.network and total.module is None for total in totals)
    degree = max(map(_greatest_degree, totals), default=0)
    return Ray(summed(summands), degree, stride * (1 if are_networks else SHORT_PERIOD))


def stretched(total: BlattnerSum, growth: Growth, velocity: Split, name: str | None, workers: Workers) -> Ray:
    """Return a sum at ``t * velocity``, while its base and its module grow too. The line must stay dominant."""
    if total.module is None or not any(growth.labels):  # then it is one type, which the line follows or leaves
        is_constant = not any(velocity.coordinates) and not any(velocity.residual)
        return Ray(summed([Summand(0, None if is_constant else 0, [LINE_RING.one()])]))
    stride = velocity.stride()

    def along(offset: Offset, step: Offset, span: Span) -> Iterable[Summand]:
        if span[0] == span[1]:  # the line leaves the span of the roots after the trivial module
            return [Summand(*span, [LINE_RING.one()])]
        speeds = Growth(*(scaled(own, stride) for own in growth))
        return planner.summands(whole(total), Stretch(offset, step, span, growth=speeds), name, workers)

    return ray_of(on_lattice(_zero_like(velocity), velocity, (0, None), along), [total], stride)


def _zero_like(velocity: Split) -> Split:
    return Split(*([0 * x for x in part] for part in velocity))


def ray(total: BlattnerSum, start: Split, velocity: Split, name: str | None, workers: Workers = EVERY_CORE) -> Ray:
    """Return one sum along a line."""
    return total_ray([Line(whole(total), start, velocity)], name, workers)


def is_eventually_nonzero(total: BlattnerSum, velocity: Split) -> bool:
    """Tell whether the last piece of the ray from the base is not zero. A network needs no other piece."""
    network, step = total.frame.network, velocity.integers()
    if network is None or step is None:
        return bool(ray(total, _zero_like(velocity), velocity, None).polynomials()[-1])
    stretches = list(dominant_stretches(total, (0,) * len(step), step))
    if not stretches:
        return False
    stretch = stretches[-1]
    first = max(stretch.span[0], beyond_all_walls(total.point(stretch.offset)))
    stretch = stretch._replace(span=(first, first + network.degree))
    pieces = summed(planner.summands(whole(total), stretch, None, EVERY_CORE))  # those of residues may cancel
    return any(map(Ray(pieces), range(first, first + network.degree + 1)))
