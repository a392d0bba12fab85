"""The degrees at which a graded sum can be other than zero, at one offset. They are a range, of any length."""

from itertools import filterfalse
from math import comb
from operator import le

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.blattner.graded import GradedSum
from sage_upq.blattner.sums import whole
from sage_upq.blattner.terms import estimated_terms
from sage_upq.counting import rays
from sage_upq.pieces.lines import Split, summed
from sage_upq.pieces.piece import Piece
from sage_upq.pieces.spans import nonnegative_part
from sage_upq.residues.farkas import Inside, locate
from sage_upq.runtime.workers import Workers
from sage_upq.vectors import Offset, dot, plus

#: The ray of the degrees is *quick* if the subsets of its vectors, times its terms, are at most this many. That holds
#: U(3,3) and Sp(8,R), where it takes up to half a second.
_QUICK_RAY = 10**4


def of_first_term(graded: GradedSum, offset: Offset, degrees: range) -> range:
    """
    Narrow some degrees to where the point is in the cone of the vectors. That is where the identity can count.

    While an end is outside, Farkas's lemma gives a facet that it is beyond, and the degrees are cut there.
    """
    line = graded.line(offset, degrees)
    highest = line.end()
    vectors = [vector for vector in graded.total.frame.vectors if all(map(le, vector, highest))]
    for end in (0, -1):
        while degrees:
            found = locate(vectors, plus(line.offset, line.velocity, degrees[end]))
            if isinstance(found, Inside):
                break
            span = degrees[0], degrees[-1]
            within = nonnegative_part([dot(found.form, line.offset)], [dot(found.form, line.velocity)], span)
            degrees = range(0) if within is None else line._replace(span=within).times()
    return degrees


def has_quick_ray(graded: GradedSum, offset: Offset, degrees: range) -> bool:
    """Tell whether :func:`on_the_ray` would take no time to speak of."""
    total = graded.total
    most_terms = _QUICK_RAY // comb(len(total.frame.vectors), total.frame.rank)
    return estimated_terms(total, graded.line(offset, degrees).end(), most_terms) <= most_terms


def _is_zero(piece: Piece) -> bool:
    """On a short piece, a formula that is not zero may have no other value."""
    formula, first, last = piece
    return not formula or not any(formula(ZZ(t)) for t in range(first, last + 1))


def on_the_ray(graded: GradedSum, offset: Offset, degrees: range, workers: Workers) -> range:
    """Narrow some degrees to the pieces of their ray where the terms do not cancel."""
    line = graded.line(offset, degrees)
    start, velocity = (Split(list(map(QQ, own)), []) for own in (line.offset, line.velocity))
    summands = rays.summands_of([rays.Line(whole(graded.total), start, velocity, span=line.span)], None, workers)
    pieces = list(filterfalse(_is_zero, summed(summands)))
    return range(pieces[0].first, pieces[-1].last + 1) if pieces else range(0)
