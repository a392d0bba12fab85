"""Polynomials in q whose few terms have huge degrees."""

from sage.misc.latex import LatexExpr
from sage.misc.repr import repr_lincomb
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_element_generic import Polynomial_generic_sparse
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_upq.aliases import Input, SageInteger, SagePolynomial, Scalar


class SparsePolynomial(Polynomial_generic_sparse):
    """Sage's own goes through every degree to evaluate, compare, hash or typeset. This goes through its terms."""

    def __call__(self, *values: Input, **named: Input) -> Scalar:
        value = values[0] if values else named.get("q", self.parent().gen())
        return sum(coefficient * value**degree for degree, coefficient in self.dict().items())

    def __eq__(self, other: object) -> bool:
        is_comparable = isinstance(other, Polynomial) and other.variable_name() == "q"
        return is_comparable and self.dict() == other.dict()  # type: ignore[attr-defined]

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(frozenset(self.dict().items()))

    def _latex_(self) -> str:
        terms = [(LatexExpr(f"q^{{{degree}}}"), x) for degree, x in sorted(self.dict().items(), reverse=True)]
        return repr_lincomb(terms, is_latex=True, strip_one=True)

    def __reduce__(self) -> tuple[object, ...]:
        return sparse_polynomial, (self.dict(),)


def sparse_polynomial(coefficients: dict[int, SageInteger]) -> SagePolynomial:
    """Return the polynomial with these coefficients, by degree. It has no constant term. Saved ones name this."""
    ring = PolynomialRing(ZZ, "q", sparse=True)
    return ring.__make_element_class__(SparsePolynomial, inherit=True)(ring, coefficients)
