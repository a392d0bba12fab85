"""A function of an integer t >= 0 that is a polynomial, or a quasi-polynomial, piece by piece."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from sage.functions.piecewise import piecewise
from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.sets.real_set import RealSet
from sage.structure.sage_object import SageObject
from sage.symbolic.ring import SR

from sage_upq.aliases import Input, MaybePeriodic, SageExpression, SageGraphics, SageInteger, Scalar
from sage_upq.pieces.drawing import plot_pieces
from sage_upq.pieces.merging import Piece
from sage_upq.reading.values import read_integer


class Ray(SageObject):
    r"""
    Multiplicities, or counts, at the integer points `t \geq 0` of a half-line.

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: pi = DiscreteSeries([[343/2, 31/2, 21/2], [-13/2, -19/2, -363/2]])
        sage: ray = pi.ray([[1, 1, 0], [0, -1, -1]]); ray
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

    def __init__(self, pieces: Iterable[Sequence[Scalar]]) -> None:
        self._pieces = tuple(Piece(*piece) for piece in pieces)

    def __reduce__(self) -> tuple[object, ...]:
        return Ray, ([tuple(piece) for piece in self._pieces],)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ray) and self._pieces == other._pieces

    def __hash__(self) -> int:
        return hash(self._pieces)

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
            sage: pi = DiscreteSeries([[57/2, 39/2, 3/2], [51/2, 5/2, -155/2]])
            sage: pi.ray([[1, 0, 0], [0, 0, -1]]).polynomials()[-1].factor()
            (228) * (t^2 - 38*t + 1316/3)
        """
        return [piece.polynomial for piece in self._pieces]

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
        conditions = [_condition(piece, r"\leq", r"\geq") for piece in self._pieces]
        return plot_pieces(self._pieces, conditions, None if end is None else read_integer(end, "end", 0), options)

    def _repr_(self) -> str:
        formulas = [str(formula) for formula in self.polynomials()]
        width = min(max(map(len, formulas)), 72)
        lines = (f"{text:{width}}  if {_condition(piece)}" for text, piece in zip(formulas, self._pieces))
        return "\n".join(lines)

    def _latex_(self) -> str:
        rows = (
            rf"{latex(piece.polynomial)} & \text{{if }} " + _condition(piece, r"\leq", r"\geq")
            for piece in self._pieces
        )
        return "\\begin{cases}\n" + " \\\\\n".join(rows) + "\n\\end{cases}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"


def _condition(piece: Piece, at_most: str = "<=", at_least: str = ">=") -> str:
    """Write the range of a piece."""
    if piece.last is Infinity:
        return f"t {at_least} {piece.first}"
    if piece.first == piece.last:
        return f"t = {piece.first}"
    return f"{piece.first} {at_most} t {at_most} {piece.last}"
