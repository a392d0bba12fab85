"""The sum along a half-line, which may cross the mirrors and need not stay on the lattice."""

from collections.abc import Iterable, Iterator, Sequence
from math import lcm
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum, Part, common_sum, whole
from sage_upq.blattner.terms import Growth, Stretch
from sage_upq.counting import planner
from sage_upq.groups.roots.modules import roots_of
from sage_upq.kernels.sweep.line import beyond_all_walls
from sage_upq.pieces.lines import Split, Summand, on_lattice, summed
from sage_upq.pieces.normal_form import SHORT_PERIOD
from sage_upq.pieces.piece import LINE_RING
from sage_upq.pieces.ray import Ray
from sage_upq.pieces.spans import Span
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.vectors import Offset, dot, plus, scaled


def _stretches(total: BlattnerSum, offset: Offset, velocity: Offset) -> Iterator[Stretch]:
    """Cut a half-line where it crosses the mirrors. One that lies in a mirror has no stretches: the sum is 0 there."""
    first: int | None = 0
    while first is not None:
        start, step, sign = total.folded(offset, velocity, first)
        # The pairing with each mirror is height + t * speed.
        pairings = list(zip(total.pairings(start), (dot(coroot, step) for _, coroot in total.frame.mirrors)))
        if (0, 0) in pairings:
            return
        last = min((height // -speed for height, speed in pairings if speed < 0), default=None)
        yield Stretch(start, step, (first, last), sign)
        first = None if last is None else last + 1


class Line(NamedTuple):
    """A signed list of sums, and the rational offsets ``start + t * velocity`` from its common point."""

    parts: Sequence[Part]
    start: Split
    velocity: Split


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
        yield Line([part._replace(step=(0,) * frame.size)], start, with_residual(*line.velocity))


def _summands(line: Line, name: str | None, workers: Workers) -> Iterable[Summand]:
    common = common_sum(line.parts)

    def along(offset: Offset, step: Offset, span: Span) -> Iterator[Summand]:
        if span[0] != span[1] and any(step):
            for stretch in _stretches(common, offset, step):
                yield from planner.summands(line.parts, stretch, name, workers)
        else:
            yield Summand(*span, [LINE_RING(planner.value_of_parts(line.parts, offset, name, workers))])

    return on_lattice(line.start, line.velocity, (0, None), along)


def total_ray(lines: Sequence[Line], name: str | None, workers: Workers) -> Ray:
    """Return the total of some lists along their lines. Each is zero where its offsets are not integral."""
    lines = [own for line in lines for own in _within_span(line)]
    summands = [summand for line in tracked(lines, "chambers") for summand in _summands(line, name, workers)]
    totals = [part.total for line in lines for part in line.parts]
    return _ray_of(summands, totals, lcm(*(_stride(line.velocity) for line in lines)))


def _stride(velocity: Split) -> int:
    """Return the number of steps after which a line is on the lattice again."""
    return lcm(*(int(x.denominator()) for x in velocity.coordinates))


def _greatest_degree(total: BlattnerSum) -> int:
    frame, module = total.frame, total.module
    return len(frame.vectors) + (-frame.rank if module is None else len(roots_of(module.cartan).roots))


def _ray_of(summands: Iterable[Summand], totals: Sequence[BlattnerSum], stride: int) -> Ray:
    """Where a line is on the lattice, the count of a network is a polynomial, piece by piece."""
    are_networks = all(total.frame.network and total.module is None for total in totals)
    degree = max(map(_greatest_degree, totals), default=0)
    return Ray(summed(summands), degree, stride * (1 if are_networks else SHORT_PERIOD))


def stretched(total: BlattnerSum, growth: Growth, velocity: Split, name: str | None, workers: Workers) -> Ray:
    """Return a sum at ``t * velocity``, while its base and its module grow too. The line must stay dominant."""
    if total.module is None or not any(growth.labels):  # then it is one type, which the line follows or leaves
        is_constant = not any(velocity.coordinates) and not any(velocity.residual)
        return Ray(summed([Summand(0, None if is_constant else 0, [LINE_RING.one()])]))
    stride = _stride(velocity)

    def along(offset: Offset, step: Offset, span: Span) -> Iterable[Summand]:
        if span[0] == span[1]:  # the line leaves the span of the roots after the trivial module
            return [Summand(*span, [LINE_RING.one()])]
        speeds = Growth(*(scaled(own, stride) for own in growth))
        return planner.summands(whole(total), Stretch(offset, step, span, growth=speeds), name, workers)

    return _ray_of(on_lattice(_zero_like(velocity), velocity, (0, None), along), [total], stride)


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
    stretches = list(_stretches(total, (0,) * len(step), step))
    if not stretches:
        return False
    stretch = stretches[-1]
    first = max(stretch.span[0], beyond_all_walls(total.point(stretch.offset)))
    stretch = stretch._replace(span=(first, first + network.degree))
    pieces = summed(planner.summands(whole(total), stretch, None, EVERY_CORE))  # those of residues may cancel
    return any(map(Ray(pieces), range(first, first + network.degree + 1)))
