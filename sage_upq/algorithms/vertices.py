"""The vertex sum, for far points in every type: all the valid terms in one compiled pass over the bases."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from math import comb, inf

from numpy.typing import NDArray
from sage.rings.rational_field import QQ

from sage_upq.algorithms import sweep
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.aliases import SageRational
from sage_upq.arrays import integer_array
from sage_upq.blattner.sums import BlattnerSum, Frame
from sage_upq.blattner.terms import MAX_TERMS, Stretch, Valid, estimated_terms, listed_terms
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Terms
from sage_upq.kernels.vertices import values
from sage_upq.kernels.vertices.bounds import count_bound
from sage_upq.kernels.vertices.lines import changes_along
from sage_upq.kernels.vertices.passes import MAX_SUBSETS, pass_time, walls_of
from sage_upq.pieces.lines import Summand, on_lattice
from sage_upq.pieces.merging import LINE_RING, interpolate
from sage_upq.pieces.spans import Span
from sage_upq.runtime.budget import Budget, OverBudget
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.workers import Workers
from sage_upq.vectors import Offset, Vector, plus, scaled

#: With no more subsets than this, the terms are not worth counting for an estimate.
_FEW_SUBSETS = 3000
#: The microseconds that an estimate may spend on the walls.
_SHORT_SEARCH = 50_000


@lru_cache(maxsize=128)
def _vectors(frame: Frame) -> tuple[Vector, ...]:
    """Return the vectors in the coordinates of their lattice."""
    return frame.vectors if frame.generates else tuple(map(frame.system.lattice.coordinates, frame.system.vectors))


def _signs(terms: Sequence[Valid]) -> NDArray:
    return integer_array([term.sign for term in terms])


@lru_cache(maxsize=2)
def _terms(total: BlattnerSum, offset: Offset) -> Terms:
    """Return the valid terms, with their signs as counts."""
    if total.base and sum(offset) <= MAX_HEIGHT:
        try:
            return series.valid_terms(total.chamber(), offset, Budget(time=MAX_TERMS))
        except OverBudget:
            raise TooLargeError("Blattner's formula has too large a number of terms for the vertex sum") from None
    terms = listed_terms(total, Stretch(offset), MAX_TERMS)
    return Terms(integer_array([term.offset for term in terms]), _signs(terms))


def _term_count(total: BlattnerSum, offset: Offset) -> float:
    try:
        return (
            len(_terms(total, offset).counts)
            if sum(offset) <= MAX_HEIGHT
            else estimated_terms(total, offset, MAX_TERMS)
        )
    except TooLargeError:
        return MAX_TERMS


def _least(total: BlattnerSum) -> float:
    """With many subsets the terms may take long to count, and the determinant should be heard first."""
    return 20_010 if total.base and comb(len(total.frame.vectors), total.frame.rank) > 10 * _FEW_SUBSETS else 10


def _cost(total: BlattnerSum, offset: Offset) -> float:
    frame = total.frame
    size, rank = len(frame.vectors), frame.rank
    if not size or sweep.applies(total) or comb(size, rank - 1) > MAX_SUBSETS:
        return inf
    terms: float = 20 if total.base else 1
    if total.base and min(offset) >= 0 and comb(size, rank) > _FEW_SUBSETS:
        terms = _term_count(total, offset)
    passes = 1 + (size - rank) * sum(map(abs, offset)).bit_length() // 232
    time = pass_time(comb(size, rank), size - rank, terms) + passes * (1 + terms * rank / 50)
    if frame.mirrors:
        return passes * time
    if (search := comb(size, rank - 1) * rank**2 / 200) > _SHORT_SEARCH:
        return search + passes * time
    try:
        walls = walls_of(_vectors(frame))
    except TooLargeError:
        return inf
    return passes * (time + pass_time(walls.torus_points, size - rank, terms) + walls.period * size**2 / 50)


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    frame, bound = total.frame, None
    basis, terms = walls_of(_vectors(frame)).first_basis, _terms(total, offset)
    if frame.mirrors:
        bound = count_bound(frame.vectors, basis, len(terms.counts), sum(offset))
    if not frame.generates:
        terms = frame.system.lattice.within(
            terms._replace(offsets=integer_array(list(map(frame.embedded, terms.offsets.tolist()))))
        )
    return values.count(_vectors(frame), terms.counts, terms.offsets, bound, budget.workers) if len(terms.counts) else 0


def _along(
    frame: Frame, signs: NDArray, lines: Sequence[tuple[Vector, Vector]], span: Span, workers: Workers
) -> Iterator[Summand]:
    first, last = span
    starts, velocities = integer_array([plus(x, v, first) for x, v in lines]), integer_array([v for _, v in lines])
    length = None if last is None else last - first
    for time, classes in changes_along(_vectors(frame), signs, starts, velocities, length, workers):
        t, period = LINE_RING.gen() - first, len(classes)
        table = [interpolate(0, found)((t - c) / period) for c, found in enumerate(classes)]
        yield Summand(first + time, last, [table[(c - first) % period] for c in range(period)])


def _along_one(
    frame: Frame, sign: int, workers: Workers, start: Vector, velocity: Vector, span: Span
) -> Iterator[Summand]:
    return _along(frame, integer_array([sign]), [(start, velocity)], span, workers)


def _summands(total: BlattnerSum, stretch: Stretch, budget: Budget) -> Iterator[Summand]:
    frame = total.frame
    walls_of(_vectors(frame))
    terms = listed_terms(total, stretch, MAX_TERMS)
    signs = stretch.sign * _signs(terms)
    if not frame.generates:
        for term, sign in zip(terms, signs):
            start, velocity = (frame.system.lattice.split(frame.embedded(x)) for x in (term.offset, term.velocity))
            yield from on_lattice(start, velocity, term.span, partial(_along_one, frame, sign, budget.workers))
    elif terms:
        yield from _along(frame, signs, [(t.offset, t.velocity) for t in terms], stretch.span, budget.workers)


def _density(total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None, budget: Budget) -> SageRational:
    other, point = at or (total, offset)
    frame, scale = total.frame, 1
    degree = walls_of(_vectors(frame)).degree
    terms = [(t.sign, t.offset, other.moved(point, t.word)) for t in listed_terms(total, Stretch(offset), MAX_TERMS)]
    if not frame.generates:  # bring the points of the span into the lattice
        lattice, scale = frame.system.lattice, int(frame.system.lattice.forms.denominator())
        inside = (term for term in terms if not any(lattice.split(frame.embedded(term[1])).residual))

        def whole(x: Offset) -> Vector:
            return lattice.coordinates(scaled(frame.embedded(x), scale))

        terms = [(sign, whole(tope), whole(image)) for sign, tope, image in inside]
    if not terms:
        return QQ.zero()
    signs, topes, points = zip(*terms)
    return (
        QQ(values.volume(_vectors(frame), integer_array(signs), integer_array(topes), integer_array(points)))
        / scale**degree
    )


def _has_density(total: BlattnerSum, offset: Offset) -> bool:
    if not total.frame.generates or min(offset) < 0:
        return bool(_density(total, offset, None, Budget()))
    terms = _terms(total, offset)
    return values.has_volume(total.frame.vectors, terms.counts, terms.offsets)


ALGORITHM = Algorithm(
    "vertices",
    _cost,
    _value,
    _summands,
    _density,
    _has_density,
    least=_least,
    most=3 * 10**9,
)
