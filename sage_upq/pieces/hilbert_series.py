"""Rational functions of q that print as Hilbert series are written."""

from sage.misc.latex import latex
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing

from sage_upq.aliases import SagePolynomial, SageRationalFunction, SageSeries

Q_RING = PolynomialRing(ZZ, "q")
POLE = 1 - Q_RING.gen()


class HilbertSeries(FractionFieldElement):
    """
    An element of Sage's field of rational functions. Only its printing differs.

    Sage gives the results of arithmetic this class too. Those that have another denominator print as usual.
    """

    def _over_power(self) -> tuple[SageSeries, int] | None:
        """Return the numerator, as a series so that its powers rise, and the power of 1 - q that it is over."""
        denominator = self.denominator()
        order, sign = denominator.degree(), denominator[0]
        if abs(sign) != 1 or denominator != sign * POLE**order:
            return None
        return PowerSeriesRing(ZZ, "q")(sign * self.numerator()), order

    def _repr_(self) -> str:
        if (found := self._over_power()) is None:
            return super()._repr_()
        numerator, order = found
        if not order:
            return str(numerator)
        above = f"({numerator})" if len(numerator.exponents()) > 1 else str(numerator)
        return f"{above}/(1 - q)" + (f"^{order}" if order > 1 else "")

    def _latex_(self) -> str:
        if (found := self._over_power()) is None:
            return super()._latex_()
        numerator, order = found
        below = f"(1 - q)^{{{order}}}" if order > 1 else "1 - q"
        return rf"\frac{{{latex(numerator)}}}{{{below}}}" if order else latex(numerator)

    def __reduce__(self) -> tuple[object, ...]:
        return as_written, (self.numerator(), self.denominator())


_FIELD = Q_RING.fraction_field()
_WITH_CATEGORY = _FIELD.__make_element_class__(HilbertSeries, inherit=True)


def as_written(numerator: SagePolynomial, denominator: SagePolynomial) -> SageRationalFunction:
    """Return a fraction without Sage's own cancelling, which could change both signs. Saved series name this."""
    return _WITH_CATEGORY(_FIELD, numerator, denominator, reduce=False)


def over_pole(numerator: SagePolynomial, order: int) -> SageRationalFunction:
    """Return a polynomial over (1 - q)^order, in lowest terms."""
    numerator = Q_RING(numerator)
    while order and not numerator(1):
        numerator, order = numerator // POLE, order - 1
    return as_written(numerator, POLE**order)
