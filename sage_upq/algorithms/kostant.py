"""A sum that has a module, term by term: the vertex sum or the expansion counts the points of ``two_sides.py``."""

from collections.abc import Iterator
from itertools import islice

from sage.rings.rational_field import QQ

from sage_upq.algorithms import expansion, set_up, vertices
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.aliases import Scalar
from sage_upq.arrays import integer_array
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import MAX_TERMS, Stretch, Valid
from sage_upq.blattner.two_sides import TwoSides, two_sides
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Terms
from sage_upq.pieces.lines import Split, Summand, on_lattice
from sage_upq.pieces.piece import LINE_RING
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset

#: The seconds to list one term in Python.
_TERM_TIME = 2e-5


def _listed(sides: TwoSides) -> list[tuple[Scalar, Valid]]:
    listed = []
    for term in islice(tracked(sides.terms(), "terms"), MAX_TERMS + 1):
        checkpoint(_TERM_TIME)
        listed.append(term)
    if len(listed) > MAX_TERMS:
        raise TooLargeError(f"the sum is too large to take term by term: it has over {MAX_TERMS:,} terms")
    return listed


def _terms(sides: TwoSides) -> Terms:
    """Return the valid terms at a point, from the compiled kernel if it can list them."""
    offset, orbit = sides.stretch.offset, sides.orbit()
    if orbit is not None and sum(offset) <= MAX_HEIGHT:
        return vertices.compiled_terms(orbit, offset)
    coefficients, terms = zip(*_listed(sides))
    return Terms(integer_array([term.offset for term in terms]), integer_array(coefficients))


def _by_vertices(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    sides = two_sides(total, Stretch(offset))
    frame, point = sides.total.frame, sides.stretch.offset
    if min(point) < 0:
        return 0
    if not frame.vectors:
        return _terms(sides).count_at((0,) * frame.size)
    vertices.expect(frame, 1, attempt)
    return vertices.count_terms(frame, _terms(sides), sum(point), attempt)


def _by_expansion(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    sides = two_sides(total, Stretch(offset))
    frame, point = sides.total.frame, sides.stretch.offset
    if min(point) < 0:
        return 0
    expansion.expect_count(frame, point, attempt)
    return series.signed_count(frame.vectors, _terms(sides))


def _at_zero(coefficient: Scalar, term: Valid) -> Iterator[Summand]:
    """With no vectors, a term counts where it is 0."""
    start, velocity = (Split([], list(map(QQ, x))) for x in (term.offset, term.velocity))
    yield from on_lattice(start, velocity, term.span, lambda _, __, span: [Summand(*span, [LINE_RING(coefficient)])])


def _summands(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    sides = two_sides(total, stretch)
    frame = sides.total.frame
    if frame.vectors:
        vertices.expect(frame, 1, attempt)
        yield from vertices.along_lines(frame, _listed(sides), sides.stretch, attempt)
    else:
        for coefficient, term in _listed(sides):
            yield from _at_zero(stretch.sign * coefficient, term)


BY_VERTICES = Algorithm(
    name="vertices",
    title="the vertex sum",
    set_up=set_up.VERTICES,
    has_two_sides=True,
    value=_by_vertices,
    summands=_summands,
    has_price=True,
    counts_work=False,
    runs_if_named=True,
)
BY_EXPANSION = Algorithm(
    name="enumerate",
    title="the expansion",
    set_up=set_up.EXPANSION,
    is_direct=True,
    has_two_sides=True,
    value=_by_expansion,
)
