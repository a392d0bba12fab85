"""
The vertex sum, for far points in every type: all the valid terms in one compiled pass over the bases.

The kernel takes vectors that generate the lattice of its coordinates. Those of a discrete series do. Others are first
written on a basis of their own lattice, and the terms outside that lattice are dropped.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import compress
from math import comb

import numpy
from numpy.typing import NDArray
from sage.rings.rational_field import QQ

from sage_upq.algorithms import set_up, sweep
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.aliases import SageRational, Scalar
from sage_upq.arrays import exact_sum, integer_array
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum, Part, common_sum
from sage_upq.blattner.terms import MAX_TERMS, Stretch, Valid, estimated_terms, listed_terms
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Orbit, Terms
from sage_upq.kernels.vertices import cost, values
from sage_upq.kernels.vertices.bounds import count_bound
from sage_upq.kernels.vertices.lines import MAX_LINE_PERIOD, Lines, changes_along, values_along
from sage_upq.kernels.vertices.passes import Job, check_subsets, walls_of
from sage_upq.pieces.lines import Summand, on_lattice, values_at
from sage_upq.pieces.piece import LINE_RING, interpolate
from sage_upq.pieces.spans import Span
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import Workers
from sage_upq.vectors import Offset, Vector, negated, plus, scaled

#: The most valid terms, where the compiled kernel lists them. That takes it a third of a second.
MAX_COMPILED_TERMS = 1_500_000

#: The kernel takes in integers below 2^61.
_LARGEST_MULTIPLE = 2**60

#: With fewer subsets than this no sum is hopeless, so its terms are listed without a look at their number.
_FEW_SUBSETS = 10**5


@lru_cache(maxsize=128)
def _vectors(frame: Frame) -> tuple[Vector, ...]:
    """Return the vectors in the coordinates of their lattice."""
    return frame.vectors if frame.generates else tuple(map(frame.system.lattice.coordinates, frame.system.vectors))


def _subsets(frame: Frame) -> int:
    return comb(len(frame.vectors), frame.rank)


def expect(frame: Frame, terms: float, attempt: Attempt) -> None:
    """Give a floor, before the walls are known. Refuse at once if they are too many to find."""
    check_subsets(len(frame.vectors), frame.rank)
    attempt.expect(cost.least_seconds(len(frame.vectors), frame.rank, terms))


def _commit(frame: Frame, terms: int, height: int, attempt: Attempt, on_a_line: bool = False, passes: int = 1) -> None:
    """Find the walls, and give a price for so many terms up to a height, in so many ``passes``."""
    expect(frame, terms, attempt)
    walls = walls_of(_vectors(frame))
    attempt.commit(passes * cost.seconds(walls, terms // passes, height, attempt.workers.thread_count(), on_a_line))


def _height(offset: Offset) -> int:
    return sum(map(abs, offset))


def _signs(terms: Sequence[Valid]) -> NDArray:
    return integer_array([term.sign for term in terms])


def _listed(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> list[Valid]:
    """List the valid elements in Python. That is slow, so a sample of them gives a floor first."""
    expect(total.frame, 1, attempt)
    if total.frame.mirrors and _subsets(total.frame) > _FEW_SUBSETS:
        expect(total.frame, estimated_terms(total, stretch.end(), MAX_TERMS), attempt)
    return listed_terms(total, stretch, MAX_TERMS)


def _terms(total: BlattnerSum, offset: Offset, attempt: Attempt) -> Terms:
    """Return the valid terms, with their signs as counts."""
    if not total.frame.mirrors or sum(offset) > MAX_HEIGHT:
        listed = _listed(total, Stretch(offset), attempt)
        return Terms(integer_array([term.offset for term in listed]), _signs(listed))
    if _subsets(total.frame) > _FEW_SUBSETS:
        expect(total.frame, 1, attempt)
    return compiled_terms(total.orbit(offset), offset)


def compiled_terms(orbit: Orbit, offset: Offset) -> Terms:
    """List the valid terms of an orbit in the compiled kernel, or refuse too many."""
    terms = series.valid_terms(orbit, offset, MAX_COMPILED_TERMS)
    if len(terms.counts) > MAX_COMPILED_TERMS:
        raise TooLargeError(f"the sum is too large for the vertex sum: it has over {MAX_COMPILED_TERMS:,} terms")
    return terms


def _in_lattice(frame: Frame, terms: Terms) -> Terms:
    """Return the terms that lie in the lattice of the vectors, in its coordinates."""
    if frame.generates:
        return terms
    if frame.network:
        terms = terms._replace(offsets=integer_array([frame.embedded(x) for x in terms.offsets.tolist()]))
    return frame.system.lattice.within(terms)


def count_terms(frame: Frame, terms: Terms, height: int, attempt: Attempt, are_nonnegative: bool = True) -> int:
    """Return the sum of the counts of some points up to a height, each times its coefficient."""
    points, coefficients = _in_lattice(frame, terms)
    if not len(coefficients):
        return 0
    # The kernel takes only signs, so it makes a pass for each size of a coefficient.
    sizes = abs(coefficients)
    distinct = [1] if sizes.max() == 1 else sorted(set(sizes.tolist()))
    _commit(frame, len(coefficients), height, attempt, passes=len(distinct))
    total = 0
    for size in distinct:
        own = sizes == size
        signs, bound = numpy.where(coefficients[own] > 0, 1, -1), None
        if are_nonnegative:  # then the vectors and the points give a much better bound
            bound = count_bound(frame.vectors, walls_of(_vectors(frame)).first_basis, len(signs), height)
        total += size * values.count(_vectors(frame), signs, points[own], bound, attempt.workers)
    return total


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    return count_terms(total.frame, _terms(total, offset, attempt), _height(offset), attempt, bool(total.frame.mirrors))


def _with_one_tope(frame: Frame, parts: Sequence[Part]) -> Iterator[tuple[Offset, list[Part]]]:
    """
    Yield groups of parts, each with a vector q such that the tope of any point p + q serves all its points p - step.

    By Dahmen and Micchelli, the formula of a tope holds on that tope less the zonotope of the vectors. So it is enough
    that each step + q is inside the zonotope, whose facets are parallel to the walls.
    """
    normals = walls_of(frame.vectors).normals.T
    on_vectors = frame.vector_rows @ normals
    lowest, highest = numpy.minimum(on_vectors, 0).sum(axis=0), numpy.maximum(on_vectors, 0).sum(axis=0)
    while parts:
        steps = integer_array([part.step for part in parts])
        centre = (frame.vector_rows.sum(axis=0) - steps.min(axis=0) - steps.max(axis=0)) // 2
        on_steps = (steps + centre) @ normals
        is_inside = ((lowest < on_steps) & (on_steps < highest)).all(axis=1)
        if is_inside.any():
            yield tuple(centre.tolist()), list(compress(parts, is_inside))
            parts = list(compress(parts, ~is_inside))
        else:
            yield negated(parts[0].step), [parts[0]]
            parts = parts[1:]


def _shared_value(parts: Sequence[Part], offset: Offset, attempt: Attempt) -> int | None:
    """Count the valid terms of the common point once, with the steps of a whole group multiplied into each basis."""
    common = common_sum(parts)
    frame = common.frame
    if not frame.generates or any(abs(part.coefficient) > _LARGEST_MULTIPLE for part in parts):
        return None
    points, signs = _terms(common, offset, attempt)
    expect(frame, len(signs), attempt)
    groups = list(_with_one_tope(frame, parts))
    _commit(frame, len(groups) * len(signs), _height(offset), attempt)
    total = 0
    for centre, group in groups:
        counts = len(signs) * sum(abs(part.coefficient) for part in group)
        bound = count_bound(frame.vectors, walls_of(frame.vectors).first_basis, counts, sum(offset))
        shifts = [(part.coefficient, negated(part.step)) for part in group]
        total += values.shifted_count(
            Job(frame.vectors, signs, exact_sum(points, centre), points, shifts=shifts), bound, attempt.workers
        )
    return total


def _along(
    frame: Frame, signs: NDArray, lines: Sequence[tuple[Vector, Vector]], span: Span, workers: Workers
) -> Iterator[Summand]:
    """Yield the signed sum of the counts on some lines, each a point and a velocity in the lattice's coordinates."""
    first, last = span
    starts = integer_array([plus(point, velocity, first) for point, velocity in lines])
    velocities = integer_array([velocity for _, velocity in lines])
    length = None if last is None else last - first
    since_first = LINE_RING.gen() - first
    for time, classes in changes_along(Lines(_vectors(frame), signs, starts, velocities, length), workers):
        # The class c has its values at c + period * s after the first time, for s = 0, 1, ...
        period = len(classes)
        polynomials = [interpolate(0, found)((since_first - c) / period) for c, found in enumerate(classes)]
        yield Summand(first + time, last, [polynomials[(t - first) % period] for t in range(period)])


def _along_one(
    frame: Frame, sign: int, workers: Workers, start: Vector, velocity: Vector, span: Span
) -> Iterator[Summand]:
    return _along(frame, integer_array([sign]), [(start, velocity)], span, workers)


def along_lines(
    frame: Frame, terms: Sequence[tuple[Scalar, Valid]], stretch: Stretch, attempt: Attempt
) -> Iterator[Summand]:
    """Yield the sum of the counts on some lines, each times its coefficient, which may be a polynomial in t."""
    if not terms:
        return
    by_size: dict[Scalar, list[tuple[int, Valid]]] = defaultdict(list)
    for coefficient, term in terms:
        sign = 1 if coefficient > 0 else -1
        by_size[sign * coefficient].append((stretch.sign * sign, term))
    _commit(frame, len(terms), _height(stretch.end()), attempt, on_a_line=True, passes=len(by_size))
    for size, signed in by_size.items():
        for summand in _along_signed(frame, signed, stretch.span, attempt.workers):
            yield summand if size == 1 else summand._replace(table=[size * x for x in summand.table])


def _along_signed(frame: Frame, terms: list[tuple[int, Valid]], span: Span, workers: Workers) -> Iterator[Summand]:
    if frame.generates:
        lines = [(term.offset, term.velocity) for _, term in terms]
        yield from _along(frame, integer_array([sign for sign, _ in terms]), lines, span, workers)
        return
    for sign, term in terms:  # each meets the lattice at times of its own
        start, velocity = (frame.system.lattice.split(frame.embedded(x)) for x in (term.offset, term.velocity))
        yield from on_lattice(start, velocity, term.span, partial(_along_one, frame, sign, workers))


def _summands(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    return along_lines(total.frame, [(term.sign, term) for term in _listed(total, stretch, attempt)], stretch, attempt)


def _in_one_pass(frame: Frame, at_end: Terms, line: Stretch, stride: int, workers: Workers) -> list[int]:
    """The terms move together, and a ``stride`` of degrees keeps them in the lattice. So each class is one pass."""
    degrees, vectors = line.times(), _vectors(frame)
    step, values = frame.system.lattice.coordinates(frame.embedded(scaled(line.velocity, stride))), [0] * len(degrees)
    for first in range(min(stride, len(degrees))):
        starts, signs = _in_lattice(frame, _moved(at_end, line, degrees[first]))
        if len(signs):
            lines = Lines(vectors, signs, starts, integer_array([step] * len(signs)), len(degrees[first::stride]) - 1)
            bound = count_bound(frame.vectors, walls_of(vectors).first_basis, len(signs), _height(line.end()))
            values[first::stride] = values_along(lines, bound, workers)
    return values


def _moved(at_end: Terms, line: Stretch, degree: int) -> Terms:
    return at_end._replace(offsets=exact_sum(at_end.offsets, scaled(line.velocity, degree - line.times()[-1])))


def _by_degree(total: BlattnerSum, line: Stretch, attempt: Attempt) -> list[int]:
    """The terms of the last degree serve them all. Take the line whole or point by point, whichever costs less."""
    frame, degrees, height = total.frame, line.times(), _height(line.end())
    velocity = frame.system.lattice.split(frame.embedded(line.velocity))
    if any(velocity.residual):  # then each term has only one degree
        return values_at(_summands(total, line, attempt), degrees)
    at_end = _terms(total, line.end(), attempt)
    expect(frame, len(at_end.counts), attempt)
    walls, threads = walls_of(_vectors(frame)), attempt.workers.thread_count()
    as_a_line, as_points = cost.seconds_by_degree(walls, len(at_end.counts), height, len(degrees), threads)
    if as_a_line < as_points and walls.period <= MAX_LINE_PERIOD:
        attempt.commit(as_a_line)
        return _in_one_pass(frame, at_end, line, velocity.stride(), attempt.workers)
    attempt.commit(as_points)
    alone = Attempt(attempt.workers)
    return [count_terms(frame, _moved(at_end, line, degree), height, alone) for degree in tracked(degrees, "degrees")]


def _density(
    total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None, attempt: Attempt
) -> SageRational:
    other, point = at or (total, offset)
    frame, terms = total.frame, _listed(total, Stretch(offset), attempt)
    if not frame.generates:
        terms = [term for term in terms if not any(frame.system.lattice.split(frame.embedded(term.offset)).residual)]
    if not terms:
        return QQ.zero()
    _commit(frame, len(terms), _height(point), attempt)
    topes, images = [term.offset for term in terms], [other.moved(point, term.word) for term in terms]
    scale = 1
    if not frame.generates:  # a density is homogeneous, and a multiple of any point of the span is in the lattice
        lattice = frame.system.lattice
        scale = int(lattice.forms.denominator())
        topes, images = ([lattice.coordinates(scaled(frame.embedded(x), scale)) for x in xs] for xs in (topes, images))
    volume = values.volume(_vectors(frame), _signs(terms), integer_array(topes), integer_array(images))
    return QQ(volume) / scale ** (len(frame.vectors) - frame.rank)


def _has_density(total: BlattnerSum, offset: Offset, attempt: Attempt) -> bool:
    if not total.frame.generates or min(offset) < 0:
        return bool(_density(total, offset, None, attempt))
    points, signs = _terms(total, offset, attempt)
    _commit(total.frame, len(signs), 0, attempt)  # one pass is nearly always enough
    return values.has_volume(total.frame.vectors, signs, points)


ALGORITHM = Algorithm(
    name="vertices",
    title="the vertex sum",
    set_up=set_up.VERTICES,
    value=_value,
    shared_value=_shared_value,
    summands=_summands,
    density=_density,
    has_density=_has_density,
    # The sweep is the same sum with its bases shared, so where it applies it is never slower.
    by_default=lambda total: bool(total.frame.vectors) and not sweep.applies(total),
    has_price=True,
    counts_work=False,
    runs_if_named=True,
)
BY_DEGREE = ALGORITHM.only_by_degree(_by_degree, set_up=set_up.VERTICES_BY_DEGREE)
