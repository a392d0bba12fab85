"""Joining the intervals between walls into as few pieces as the values allow."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from math import comb
from operator import mul
from typing import NamedTuple

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import Last, MaybePeriodic, SageInteger, SagePolynomial, Scalar
from sage_upq.pieces.quasipolynomial import QuasiPolynomial

LINE_RING = PolynomialRing(QQ, "t")


class Piece(NamedTuple):
    """A formula in t, and the first and last integer where it holds. The last may be infinite."""

    polynomial: MaybePeriodic
    first: SageInteger
    last: Last


def interpolate(first: int, values: Sequence[Scalar]) -> SagePolynomial:
    """Return the polynomial with ``values`` at ``first``, ``first + 1``, ... Sage's own takes 2.5 times as long."""
    differences, row = [], list(values)
    while any(row):
        differences.append(row[0])
        row = [y - x for x, y in pairwise(row)]
    coefficients, scale = [0], 1  # Horner's rule on Newton's form, over the denominator ``scale``
    for k in reversed(range(len(differences))):
        scale *= k + 1
        coefficients = [
            x - (first + k) * y for x, y in zip([scale * differences[k], *coefficients], [*coefficients, 0])
        ]
    return LINE_RING(coefficients) / scale


class _Function:
    """A function on the integers t >= 0, given by consecutive pieces."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._pieces = pieces
        self._firsts = [piece.first for piece in pieces]
        self._known: dict[int, SageInteger] = {}

    def piece_at(self, t: int) -> Piece:
        """Return the piece that holds ``t``."""
        return self._pieces[bisect_right(self._firsts, t) - 1]

    def __call__(self, t: int) -> SageInteger:
        if t not in self._known:
            self._known[t] = int(self.piece_at(t).polynomial(ZZ(t)))
        return self._known[t]

    def reach(self, formula: MaybePeriodic, t: Last, step: int) -> Last:
        """Go on from ``t`` by ``step`` while ``formula`` gives the values. Different formulas soon disagree."""
        while t is not Infinity and t + step >= 0:
            piece = self.piece_at(t + step)
            if piece.polynomial == formula:
                t = piece.last if step > 0 else piece.first
            elif formula(ZZ(t + step)) == self(t + step):
                t += step
            else:
                break
        return t


def _overdetermined_stretches(function: _Function, degree: int) -> list[Piece]:
    """List the maximal intervals of ``degree + 2`` integers or more on which the values are one polynomial."""
    difference = [(-1) ** k * comb(degree + 1, k) for k in range(degree + 2)]
    stretches, t = [], 0
    while True:
        window = [function(t + k) for k in range(degree + 2)]
        if sum(map(mul, difference, window)):
            t += 1
            continue
        polynomial, first, _ = function.piece_at(t + degree + 1)
        if polynomial.degree() > degree or function.reach(polynomial, first, -1) > t:
            polynomial = interpolate(t, window)
        last = function.reach(polynomial, t + degree + 1, 1)
        stretches.append(Piece(polynomial, t, last))
        if last is Infinity:
            return stretches
        t = last - degree + 1


def merged(pieces: Sequence[Piece], degree: int) -> list[Piece]:
    """
    Merge consecutive ``pieces``, which cover t >= 0. Where they are long, they have at most the given ``degree``.

    Without periodic terms the result depends on the values alone. Each piece runs as far right as its
    formula holds. Values between the long pieces are interpolated, but one or two stand as constants.
    """
    function = _Function(pieces)
    if any(isinstance(piece.polynomial, QuasiPolynomial) for piece in pieces):
        stretches = [Piece(f, function.reach(f, a, -1), function.reach(f, b, 1)) for f, a, b in pieces]
        stretches.sort(key=lambda stretch: stretch.first)
    else:
        stretches = _overdetermined_stretches(function, degree)

    result: list[Piece] = []
    t, upcoming = 0, stretches[::-1]
    while True:
        best = Piece(None, t, t - 1)
        while upcoming and upcoming[-1].first <= t:
            if (stretch := upcoming.pop()).last is Infinity:
                return [*result, Piece(stretch.polynomial, ZZ(t), Infinity)]
            best = max(best, stretch, key=lambda stretch: stretch.last)
        formula, last = best.polynomial, int(best.last)
        if last < t:
            last = min(upcoming[-1].first - 1, t + degree)
            if last == t + 1 and degree > 1 and function(t) != function(last):
                last = t
            formula = interpolate(t, [function(s) for s in range(t, last + 1)])
        elif last == t:
            formula = LINE_RING(function(t))
        result.append(Piece(formula, ZZ(t), ZZ(last)))
        t = last + 1
