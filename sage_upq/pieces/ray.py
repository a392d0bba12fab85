"""A function of an integer t >= 0 that is a polynomial, or a quasi-polynomial, piece by piece."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from sage.functions.piecewise import piecewise
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.sets.real_set import RealSet
from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_upq.aliases import (
    Input,
    MaybePeriodic,
    SageExpression,
    SageGraphics,
    SageInteger,
    SageRationalFunction,
    Scalar,
)
from sage_upq.pieces.cases import cases, condition, trigonometric
from sage_upq.pieces.drawing import plot_pieces
from sage_upq.pieces.normal_form import have_same_values, normal_form
from sage_upq.pieces.piece import LINE_RING, Piece
from sage_upq.pieces.quasipolynomial import QuasiPolynomial, classes
from sage_upq.reading.values import brief, read_integer
from sage_upq.runtime.limits import TooLargeError

MAX_NUMERATOR = 10**6


class Ray(SageObject):
    r"""
    Multiplicities, or counts, at the integer points `t \geq 0` of a half-line.

    Rays with the same values are equal, and have the same pieces.
    A piece that is too short to fix its formula prints as its values, and a periodic one by residue class.

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: series = DiscreteSeries([[343/2, 31/2, 21/2], [-13/2, -19/2, -363/2]])
        sage: ray = series.ray([[1, 1, 0], [0, -1, -1]]); ray
        t + 1  if 0 <= t <= 155
        156    if t >= 156
        sage: latex(ray)
        \begin{cases}
        t + 1 & \text{if } 0 \leq t \leq 155 \\
        156 & \text{if } t \geq 156
        \end{cases}

    TESTS::

        sage: TestSuite(ray).run()
    """

    def __init__(self, pieces: Iterable[Sequence[Scalar]], degree: int = 0, period: int = 1) -> None:
        """The ``degree`` and the ``period`` bound those of a formula that short pieces may hide."""
        given = [Piece(f if isinstance(f, QuasiPolynomial) else LINE_RING(f), first, last) for f, first, last in pieces]
        self._pieces = tuple(normal_form(given, degree, period))

    def __reduce__(self) -> tuple[object, ...]:
        return Ray, ([tuple(piece) for piece in self._pieces],)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ray) and have_same_values(self._pieces, other._pieces)

    def __hash__(self) -> int:
        return hash((self(0), self._pieces[-1].polynomial))

    def __call__(self, t: Input) -> SageInteger:
        r"""
        Return the value at the integer ``t``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: ray = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).ray([[1, 0], [0, -1]])
            sage: ray(100)
            101
            sage: ray(-1)
            Traceback (most recent call last):
            ...
            ValueError: t must be at least 0, not -1
        """
        t = read_integer(t, "t", least=0)
        piece = self._pieces[bisect_right(self._pieces, t, key=lambda piece: piece.first) - 1]
        return ZZ(piece.polynomial(ZZ(t)))

    def pieces(self) -> list[Piece]:
        r"""
        Return the named triples ``(polynomial, first, last)``, in order.

        Each holds at the integers from ``first`` to ``last``. On fewer integers than its degree needs,
        a polynomial is only one of many that fit.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: ray = DiscreteSeries([[9, 7], [-1, -2, -13]]).ray([[6, 1], [-1, -1, -5]])
            sage: ray.pieces()
            [Piece(polynomial=1, first=0, last=10), Piece(polynomial=0, first=11, last=+Infinity)]
        """
        return list(self._pieces)

    def polynomials(self) -> list[MaybePeriodic]:
        r"""
        Return the formula of each piece. The last holds for all large ``t``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: series = DiscreteSeries([[57/2, 39/2, 3/2], [51/2, 5/2, -155/2]])
            sage: series.ray([[1, 0, 0], [0, 0, -1]]).polynomials()[-1].factor()
            (228) * (t^2 - 38*t + 1316/3)
        """
        return [piece.polynomial for piece in self._pieces]

    def eventual_formula(self, t: Input = None, *, residue: Input = None) -> SageExpression:
        r"""
        Return the formula for all large integers as a symbolic expression, whose limits can be taken.

        INPUT:

        - ``t`` -- a symbol or its name; by default ``t``
        - ``residue`` -- an integer, for the polynomial on its class modulo the period

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: ray, n = DiscreteSeries([2, -1], 'Sp(4,R)').ray([1, -1]), var('n')
            sage: ray.eventual_formula(n)
            1/2*n + 1/4*cos(pi*n) + 3/4
            sage: limit(ray.eventual_formula(n)/n, n=oo)
            1/2
            sage: ray.eventual_formula(n, residue=1)
            1/2*n + 1/2
        """
        name = "t" if t is None else str(t)
        if not name.isidentifier():
            raise ValueError(f"t must be a symbol or the name of one, not {brief(t)}")
        symbol, table = t if isinstance(t, Expression) else SR.symbol(name), classes(self._pieces[-1].polynomial)
        if residue is not None:
            return SR(table[read_integer(residue, "the residue") % len(table)](symbol))
        return trigonometric(table, symbol)

    def generating_function(self, name: Input = "z") -> SageRationalFunction:
        r"""
        Return the sum of the values times `z^t`, as a rational function.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, -1], 'Sp(4,R)').ray([1, -1]).generating_function().factor()
            (z - 1)^-2 * (z + 1)^-1
        """
        if not str(name).isidentifier():
            raise ValueError(f"the variable must be a symbol or the name of one, not {brief(name)}")
        ring, (formula, first, _) = PolynomialRing(QQ, str(name)), self._pieces[-1]
        denominator = (1 - ring.gen() ** len(classes(formula))) ** (formula.degree() + 1)
        if (length := first + denominator.degree()) > MAX_NUMERATOR:
            raise TooLargeError(
                f"this generating function is too large: its numerator has the degree {brief(length - 1)}"
            )
        return (ring(list(map(self, range(length)))) * denominator).truncate(length) / denominator

    def piecewise(self) -> SageExpression:
        r"""
        Return a Sage piecewise function of ``t``. It is not defined between two pieces.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[9, 7], [-1, -2, -13]]).ray([[6, 1], [-1, -1, -5]]).piecewise()
            piecewise(t|-->1 on [0, 10], t|-->0 on [11, +oo); t)
        """
        domains = [RealSet.closed(piece.first, piece.last) for piece in self._pieces[:-1]]
        domains.append(RealSet.unbounded_above_closed(self._pieces[-1].first))
        return piecewise(list(zip(domains, map(SR, self.polynomials()))), var=SR.var("t"))

    def plot(self, end: Input = None, **options: Input) -> SageGraphics:
        r"""
        Draw the values, each piece in its own colour.

        INPUT:

        - ``end`` -- the last ``t``; by default well into the last piece
        - ``options`` -- passed to ``show``

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[9, 7], [-1, -2, -13]]).ray([[6, 1], [-1, -1, -5]]).plot()
            Graphics object consisting of 4 graphics primitives
        """
        conditions = [condition(piece, typeset=True) for piece in self._pieces]
        return plot_pieces(self._pieces, conditions, None if end is None else read_integer(end, "end", 0), options)

    def _repr_(self) -> str:
        rows = list(cases(self._pieces, typeset=False))
        width = min(max(len(formula) for formula, _ in rows), 72)
        return "\n".join(f"{formula:{width}}  if {where}" for formula, where in rows)

    def _latex_(self) -> str:
        rows = (rf"{formula} & \text{{if }} {where}" for formula, where in cases(self._pieces, typeset=True))
        return "\\begin{cases}\n" + " \\\\\n".join(rows) + "\n\\end{cases}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"
