"""The Hilbert series of a unitary highest weight module."""

from collections import Counter

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_upq.aliases import SageRationalFunction
from sage_upq.formulas.parameter import Parameter
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import dot


def hilbert_series(top: Parameter, verma_terms: list[tuple[int, Parameter]]) -> SageRationalFunction:
    """Each term is its first K-type times the polynomials on p+. A degree counts the noncompact simple roots."""
    ring = PolynomialRing(ZZ, "q")
    numerator: Counter[int] = Counter()
    for sign, term in tracked(verma_terms, "terms"):
        offset = top.offset(term.origin)
        assert offset is not None
        numerator[dot(offset, top.system.odd)] += sign * top.datum.k_dimension(term.origin)
    polynomial, pole, order = ring(dict(numerator)), 1 - ring.gen(), len(top.vectors)
    while not polynomial(1):  # Sage's own cancelling may leave a power of q - 1
        polynomial, order = polynomial // pole, order - 1
    return polynomial / pole**order
