"""
The one way to cut a function of the integers t >= 0 into pieces. It depends on the values, and not on how they came.

A few values fit many formulas, and different algorithms find different ones. So a formula is kept only where it is
*evident*: where it holds at three more integers than fix it, in each class modulo its period. From the left, each piece
has the evident formula that goes on furthest. The values between those pieces are interpolated, by polynomials of no
greater degree than theirs.

Evident formulas are sought among those of the given pieces, and in the differences of the values: those of a formula
of period p and degree d vanish when they are taken d + 1 times, p apart.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import lcm

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Last, MaybePeriodic
from sage_upq.pieces.piece import LINE_RING, Piece, interpolate
from sage_upq.pieces.quasipolynomial import QuasiPolynomial, period_of, plainest, recurrence_order, value_at
from sage_upq.runtime.checkpoints import checkpoint

#: The values beyond those that fix a formula. With two, a ray that ends 6, 3, 1, 0, 0 would gain a parabola, which
#: the paper does not write.
_SPARE_VALUES = 3
#: The periods of the formulas of roots, in all but the largest groups, divide this.
SHORT_PERIOD = 12
#: The longest period that is sought in the values. It allows a direction that meets the lattice once in 200 steps.
_LONGEST_SOUGHT = 240


def _are_equal(first: MaybePeriodic, second: MaybePeriodic) -> bool:
    """Sage is slow to find that it cannot compare a polynomial with a ``QuasiPolynomial``."""
    return type(first) is type(second) and first == second


class _Function:
    """A function that is given by consecutive pieces."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = [pieces[0]]
        for piece in pieces[1:]:
            if _are_equal(piece.polynomial, self.pieces[-1].polynomial):
                piece = piece._replace(first=self.pieces.pop().first)
            self.pieces.append(piece)
        self._firsts = [int(piece.first) for piece in self.pieces]
        self._known: dict[int, int] = {}

    def piece_at(self, t: int) -> Piece:
        """Return the piece that holds ``t``."""
        return self.pieces[bisect_right(self._firsts, t) - 1]

    def __call__(self, t: int) -> int:
        if t not in self._known:
            self._known[t] = int(value_at(self.piece_at(t).polynomial, t))
        return self._known[t]

    def reach(self, formula: MaybePeriodic, t: Last, step: int) -> Last:
        """Go on from ``t`` by ``step`` while ``formula`` gives the values. Different formulas soon disagree."""
        while t is not Infinity and t + step >= 0:
            piece = self.piece_at(t + step)
            if _are_equal(piece.polynomial, formula):
                t = piece.last if step > 0 else piece.first
            elif value_at(formula, t + step) == self(t + step):
                t += step
            else:
                break
        return t

    def widened(self, piece: Piece) -> Piece:
        """Return a formula with the whole interval on which it holds, around one where it is known to."""
        formula, first, last = piece
        return Piece(formula, self.reach(formula, first, -1), self.reach(formula, last, 1))

    def fitted(self, first: int, period: int, degree: int) -> MaybePeriodic:
        """Return the formula of at most this period and degree that gives the values from ``first`` on."""
        if period == 1:
            return interpolate(first, [self(t) for t in range(first, first + degree + 1)])
        table = {}
        for start in range(first, first + period):
            in_steps = interpolate(0, [self(start + k * period) for k in range(degree + 1)])
            table[start % period] = in_steps((LINE_RING.gen() - start) / period)
        return plainest(QuasiPolynomial(LINE_RING, [((period, (1,)), [table[c] for c in range(period)])]))


def _is_evident(piece: Piece) -> bool:
    formula, first, last = piece
    if last is Infinity:
        return True
    length, period = last - first + 1, period_of(formula)
    # Vectors with large entries give a few waves whose common period is long, and which every algorithm finds alike.
    # Twice as many values as the order of their recurrence fix that recurrence too.
    if period > SHORT_PERIOD and ((order := recurrence_order(formula)) < period or period > _LONGEST_SOUGHT):
        return length >= 2 * order
    return length >= period * (max(formula.degree(), 0) + 1 + _SPARE_VALUES)


def _vanishing_differences(values: list[int], period: int, degree: int) -> Iterator[tuple[int, int, int]]:
    """Yield each d up to ``degree``, with the first and last index of each evident run that has that degree or less."""
    for d in range(degree + 1):
        values = [later - earlier for earlier, later in zip(values, values[period:])]
        index = 0
        for is_nonzero, run in groupby(values, key=bool):
            length = len(list(run))
            if not is_nonzero and length >= _SPARE_VALUES * period:
                yield d, index, index + length - 1 + period * (d + 1)
            index += length


def _found_in_values(function: _Function, first: int, last: int, periods: list[int], degree: int) -> Iterator[Piece]:
    """Yield the formulas of these periods, and up to this degree, that are evident somewhere from first to last."""
    # An evident run that meets the interval is still so within this margin, and one run fixes one formula.
    margin = periods[-1] * (degree + 1 + _SPARE_VALUES)
    start = max(0, first - margin)
    values = [function(t) for t in range(start, last + margin + 1)]
    periods_of_run: dict[tuple[int, int], list[int]] = {}
    for period in periods:
        checkpoint()
        for d, low, high in _vanishing_differences(values, period, degree):
            known = periods_of_run.setdefault((low, high), [])
            if start + high >= first and start + low <= last and all(period % shorter for shorter in known):
                known.append(period)
                yield function.widened(Piece(function.fitted(start + low, period, d), start + low, start + high))


def _interpolated(function: _Function, first: int, end: int, degree: int) -> Iterator[Piece]:
    """Yield pieces for the values from ``first`` up to ``end``. A lone pair stands as constants, as in the paper."""
    while first < end:
        count = 1 if degree > 1 and end - first == 2 else min(end - first, degree + 1)
        formula = function.fitted(first, 1, count - 1)
        last = min(function.reach(formula, first + count - 1, 1), end - 1)
        yield Piece(formula, ZZ(first), ZZ(last))
        first = int(last) + 1


def _furthest(evident: list[Piece], t: int) -> Piece | None:
    """Return the piece at ``t`` that goes on furthest, and of those the longest."""
    holding = (piece for piece in evident if piece.first <= t <= piece.last)
    return max(holding, key=lambda piece: (piece.last, -piece.first), default=None)


def _evident_pieces(function: _Function, degree: int, period: int) -> Iterator[Piece]:
    """Yield the pieces that have evident formulas, in order. One that is left with a single integer is passed over."""
    periods = [p for p in range(1, min(period, _LONGEST_SOUGHT) + 1) if period % p == 0]
    evident = list(filter(_is_evident, map(function.widened, function.pieces)))
    t = searched = 0
    while True:
        best = _furthest(evident, t)
        # Two formulas that agree this far are the same, so there is no better one to be found.
        is_settled = best is not None and best.last >= t + period * (degree + 1)
        if not is_settled and t >= searched:
            searched = t + periods[-1] * (degree + 1)
            evident = [piece for piece in evident if piece.last >= t]
            evident += filter(_is_evident, _found_in_values(function, t, searched - 1, periods, degree))
            best = _furthest(evident, t)
        if best is None or best.last == t:
            t += 1
        elif best.last is Infinity:
            yield Piece(best.polynomial, ZZ(t), Infinity)
            return
        else:
            yield Piece(best.polynomial, ZZ(t), ZZ(best.last))
            t = int(best.last) + 1


def _greatest_degree(pieces: Sequence[Piece]) -> int:
    return max(0, *(int(piece.polynomial.degree()) for piece in pieces))


def normal_form(pieces: Sequence[Piece], degree: int, period: int) -> list[Piece]:
    """
    Return the normal form of consecutive ``pieces``, which cover t >= 0.

    Short pieces may hide a formula that none of them shows. Its degree is at most ``degree``, and its period divides
    ``period``, unless the given formulas have greater ones.
    """
    function = _Function(pieces)
    period = lcm(period, *(period_of(piece.polynomial) for piece in pieces))
    evident = list(_evident_pieces(function, max(degree, _greatest_degree(pieces)), period))
    result: list[Piece] = []
    shown_degree = _greatest_degree(evident)
    for piece in evident:
        uncovered = int(result[-1].last) + 1 if result else 0
        result += [*_interpolated(function, uncovered, int(piece.first), shown_degree), piece]
    return result


def have_same_values(first: Sequence[Piece], second: Sequence[Piece]) -> bool:
    """Tell whether two lists of consecutive pieces give one function."""
    function = _Function(second)
    return all(function.reach(formula, start - 1, 1) >= last for formula, start, last in first)
