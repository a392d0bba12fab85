"""A formula in t on an interval, and the polynomial through some values."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import Last, MaybePeriodic, SageInteger, SagePolynomial, Scalar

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
