"""
Iterated residues along a flag, on Sage's truncated polynomials.

In coordinates u_1, ..., u_r adapted to the flag, the residue is taken first in u_1 and last in u_r. The
substitution u_j = z_j z_(j+1) ... z_r makes each linear form a monomial times a unit, so the residue becomes one
coefficient of a power series in z. Its exponents, the *orders*, are exactly the precision that is needed.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import prod

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolynomial, SageRational, SageRing, Scalar
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Vector

MAX_SERIES_TERMS = 10**8


def level(form: Sequence[SageRational]) -> int:
    """Return the index of the last coordinate that a nonzero linear form uses."""
    return max(j for j, a in enumerate(form) if a)


def orders(poles: Sequence[Sequence[SageRational]], rank: int) -> list[int]:
    """Return, for each space of the flag, the number of poles in it less its dimension."""
    levels = [level(pole) for pole in poles]
    result = [total - j - 1 for j, total in enumerate(accumulate(map(levels.count, range(rank))))]
    if min(result, default=0) >= 0 and (size := prod(order + 1 for order in result)) > MAX_SERIES_TERMS:
        raise TooLargeError(f"this residue is too large: it has {size:,} terms, and the limit is {MAX_SERIES_TERMS:,}")
    return result


def in_z(form: Sequence[SageRational], z: Sequence[Scalar], length: int) -> Scalar:
    """Return the linear form with ``u_j = z_j ... z_length``. Cut at its level, that is its unit factor."""
    total = 0
    for a, variable in zip(form[:length], z):
        total = (total + a) * variable
    return total


@lru_cache(maxsize=256)
def _ring(rank: int) -> SageRing:
    return PolynomialRing(QQ, [*(f"z{j + 1}" for j in range(rank)), "zeta"])


class Truncation:
    """
    Polynomials in z modulo the powers that the residue of ``f / prod(poles)`` cannot see.

    One more variable, zeta, is a root of the polynomial whose coefficients are ``minimal``.
    """

    def __init__(self, poles: Sequence[Vector], rank: int, minimal: Sequence[SageRational] = (-1, 1)) -> None:
        self._poles = poles
        self.orders = orders(poles, rank)
        self.degree = self.orders[-1]
        self.ring = _ring(rank)
        self._z = self.ring.gens()[:-1]
        self._ideal = [*(z ** (order + 1) for z, order in zip(self._z, self.orders)), self.scalar(minimal)]

    def scalar(self, coefficients: Sequence[SageRational]) -> SagePolynomial:
        """Return a polynomial in zeta."""
        if len(coefficients) <= 1:
            return self.ring(sum(coefficients))
        return self.ring({(0,) * len(self._z) + (k,): c for k, c in enumerate(coefficients) if c})

    def cut(self, polynomial: SagePolynomial) -> SagePolynomial:
        """Drop the terms past the orders. Every long computation comes through here, so this is a checkpoint."""
        checkpoint()
        return polynomial.reduce(self._ideal)

    def linear(self, form: Vector) -> SagePolynomial:
        """Return a linear form in u."""
        return self.cut(in_z(form, self._z, len(form)))

    def inverse_of_units(self) -> SagePolynomial:
        """Return the inverse of the product of the poles' unit factors, by geometric series."""
        series = self.ring.one()
        for pole in self._poles:
            top = level(pole)
            ratio = self.ring(-in_z(pole, self._z, top)) / pole[top]
            series = term = series / pole[top]
            while term := self.cut(term * ratio):
                series += term
        return series

    def residues(self, series: SagePolynomial) -> dict[Vector, dict[int, SageRational]]:
        """Return, for each k, the nonzero coefficient that ``u^k`` picks out of ``series``, by powers of zeta."""
        found: dict[Vector, dict[int, SageRational]] = {}
        for (*exponents, power), coefficient in series.dict().items():
            totals = [order - exponent for order, exponent in zip(self.orders, exponents)]
            k = tuple([b - a for a, b in zip([0, *totals], totals)])
            if min(k) >= 0:
                found.setdefault(k, {})[power] = coefficient
        return found
