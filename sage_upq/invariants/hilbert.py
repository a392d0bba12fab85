"""
The Hilbert series of a graded Blattner sum, with no table.

Let h be the sum of the n positive coroots of the mirrors. By Weyl's character formula, the dimension of the type with
the parameter x is the coefficient of t^n in the sum of sign(w) exp(t x(wh)), over the product of the positive roots on
h. That holds with its sign for any x. So with the base b, the series is the same coefficient of::

    sum over w of sign(w) exp(t b(wh)) / product over the vectors a of (1 - q exp(t a(wh))).

With y = q / (1 - q), a factor of that product is 1 / (1 - q) times a power series in t with polynomials in y as its
coefficients. The mirrors that permute the vectors do not change the product, which shortens the sum in two ways.

- If they make up a whole simple factor, it only contributes the dimension of its part of the base.
- The others generate a group M, and there is one product for each coset of M. What multiplies it is the alternating
  sum of exp(t b) over M, and that is divisible by t once for each positive root of M.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from math import comb, factorial, prod
from operator import mul

from numpy.typing import NDArray
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageInteger, SagePolynomial, SageRationalFunction
from sage_upq.arrays import unbounded_array
from sage_upq.blattner.factors import factors_of
from sage_upq.blattner.frames import has_all_roots
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.symmetry import symmetry
from sage_upq.caching import cached_property
from sage_upq.counting.race import MAX_PRICE
from sage_upq.formulas.gradings import Grading
from sage_upq.formulas.harmonics import Harmonic
from sage_upq.groups.roots.dynkin import cartan_on, components, degrees_of_invariants
from sage_upq.groups.roots.modules import Cartan, roots_of, weyl_dimension
from sage_upq.pieces.hilbert_series import POLE, Q_RING, over_pole
from sage_upq.runtime.attempt import as_float
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError, check_memory, duration
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Root, Vector, combination, dot, folded, unit

_IN_T, _IN_Y = PolynomialRing(QQ, "t"), PolynomialRing(ZZ, "y")

#: The seconds for a product of two polynomials in y, and for a power of one exponent; in E6(2) and SO(14,1).
_PRODUCT_TIME = 7e-6
_POWER_TIME = 1e-7
#: The bytes of one label of a point of an orbit.
_LABEL_BYTES = 100


def _simple_root(cartan: Cartan, node: int) -> Root:
    """Return it for weights that are given by their labels."""
    return Root(tuple(row[node] for row in cartan), unit(node, len(cartan)))


def _invariant_degrees(cartan: Cartan) -> list[int]:
    """Return those of the invariants of the Weyl group. Their product is its order."""
    return list(degrees_of_invariants(map(sum, roots_of(cartan).roots), len(cartan)).elements())


def _orbit(cartan: Cartan, nodes: Sequence[int], weights: NDArray) -> Iterator[tuple[int, NDArray]]:
    """
    Walk the orbit of the first of some weights, which is dominant at these nodes, and move the others with it.

    A weight is a row of labels. Each point comes with the sign of a shortest way to it.
    """
    roots, level, sign = unbounded_array(cartan).T, [weights], 1
    while level:
        lower = {}
        for rows in level:
            checkpoint()
            yield sign, rows
            for i in nodes:
                if rows[0, i] > 0 and (first := tuple(rows[0] - rows[0, i] * roots[i])) not in lower:
                    lower[first] = rows - rows[:, i : i + 1] * roots[i]
        level, sign = list(lower.values()), -sign


def _power_sums(weights: NDArray, exponents: NDArray, count: int) -> list[int]:
    """Return the sums of weight times exponent^k, for k below ``count``."""
    sums = []
    for _ in range(count):
        checkpoint()
        sums.append(weights.sum())
        weights = weights * exponents
    return sums


def _from_derivatives(derivatives: Sequence[int], dropped: int = 0) -> SagePolynomial:
    """Return a Taylor polynomial in t without its first terms, over t to the number that are ``dropped``."""
    return _IN_T([QQ((derivatives[k], factorial(k))) for k in range(dropped, len(derivatives))])


class _FactorOfM:
    """A simple factor of M, with the alternating sum of exp(t (v b - b)) over its Weyl group."""

    def __init__(self, cartan: Cartan, nodes: Sequence[int], base: Vector) -> None:
        self._cartan, self._nodes, self._base = cartan, nodes, base
        simple = [_simple_root(cartan, i).vector for i in nodes]
        self.roots = [combination(root, simple) for root in roots_of(cartan_on(cartan, nodes)).roots]
        self.order = prod(_invariant_degrees(cartan_on(cartan, nodes)))
        #: Then the sum is Weyl's denominator, a product that needs no orbit.
        self.is_trivial = all(base[i] == 1 for i in nodes)

    @cached_property
    def _terms(self) -> tuple[NDArray, NDArray]:
        check_memory(self.order * len(self._base) * _LABEL_BYTES, "this Hilbert series")
        orbit = _orbit(self._cartan, self._nodes, unbounded_array([self._base]))
        signs, points = zip(*((sign, rows[0]) for sign, rows in tracked(orbit, "terms", self.order)))
        return unbounded_array(signs), unbounded_array(points) - unbounded_array(self._base)

    def series(self, coweight: NDArray, length: int) -> SagePolynomial:
        """Return the first terms of the sum at a coweight, after dividing it by t for each root."""
        if self.is_trivial:
            product = _IN_T.one()
            for x in unbounded_array(self.roots) @ coweight:  # this factor is (1 - exp(-t x)) / t
                product = (product * _from_derivatives([-((-x) ** k) for k in range(length + 1)], 1)).truncate(length)
            return product
        signs, steps = self._terms
        return _from_derivatives(_power_sums(signs, steps @ coweight, len(self.roots) + length), len(self.roots))


@cache
def _derivative_of_log(k: int) -> SagePolynomial:
    """Return the k-th derivative of -log(1 - q exp(t)) at t = 0. That of y, with q exp(t) for q, is y (1 + y)."""
    y = _IN_Y.gen()
    return y if k == 1 else y * (1 + y) * _derivative_of_log(k - 1).derivative()


@cache
def _binomials(n: int) -> list[SageInteger]:
    return [ZZ(comb(n, k)) for k in range(n + 1)]


def _derivatives_of_product(exponents: NDArray, length: int) -> list[SagePolynomial]:
    """Return those of the product of (1 - q) / (1 - q exp(t x)) at t = 0, by Leibniz's rule for f' = f (log f)'."""
    power_sums = _power_sums(exponents, exponents, length - 1)
    of_log = [ZZ(x) * _derivative_of_log(k) for k, x in enumerate(power_sums, 1)]
    found = [_IN_Y.one()]
    for n in range(length - 1):
        terms = map(mul, map(mul, _binomials(n), of_log), reversed(found))
        found.append(sum(terms, _IN_Y.zero()))
    return found


def _check_price(cosets: int, length: int, factors: list[_FactorOfM]) -> None:
    powers = sum(own.order * (len(own.roots) + length) for own in factors if not own.is_trivial)
    seconds = as_float(cosets) * (length**2 / 2 * _PRODUCT_TIME + as_float(powers) * _POWER_TIME)
    if seconds > MAX_PRICE:
        raise TooLargeError(
            f"this Hilbert series is too large: its sum over K's Weyl group would take {duration(seconds)}"
        )


def _in_y(cartan: Cartan, base: Vector, vectors: Sequence[Vector], symmetric: Sequence[int]) -> SagePolynomial:
    """Return the series times 1 - q for each vector. Weights are labels here, and M has the ``symmetric`` nodes."""
    rank, system = len(cartan), roots_of(cartan)
    factors = [_FactorOfM(cartan, nodes, base) for _, nodes in components(cartan, symmetric)]
    cosets = prod(_invariant_degrees(cartan)) // prod(own.order for own in factors)
    length = len(system.roots) - sum(len(own.roots) for own in factors) + 1
    _check_price(cosets, length, factors)

    # The first weight has M as its stabiliser. The fundamental ones go with it, and give wh on the simple coroots.
    weights = unbounded_array([[int(i not in symmetric) for i in range(rank)], *(unit(i, rank) for i in range(rank))])
    h, labels = unbounded_array(list(map(sum, zip(*system.coroots)))), unbounded_array(vectors)
    # A coefficient of t^n is an integer over n!. Sage's polynomials over the integers are twice as fast.
    scale, total = ZZ(factorial(len(system.roots))), _IN_Y.zero()
    scales = [scale // factorial(k) for k in range(length)]
    for sign, rows in tracked(_orbit(cartan, range(rank), weights), "terms", cosets):
        coweight = rows[1:] @ h
        above = _from_derivatives([dot(base, coweight) ** k for k in range(length)])
        for factor in factors:
            above = (above * factor.series(coweight, length)).truncate(length)
        below = _derivatives_of_product(labels @ coweight, length)
        total += sum((ZZ(sign * above[length - 1 - k] * scales[k]) * own for k, own in enumerate(below)), _IN_Y.zero())
    return total / (scale * prod(2 * sum(root) for root in system.roots))


def _of_one_factor(total: BlattnerSum) -> tuple[SagePolynomial, int]:
    """Return the numerator and the order of the pole."""
    frame, q = total.frame, Q_RING.gen()
    cartan, mirrors = frame.cartan, range(len(frame.mirrors))
    if has_all_roots(frame) and set(total.base) == {1}:  # by Kostant, the nilpotent cone is a complete intersection
        return prod(1 - q**d for d in _invariant_degrees(cartan)), 2 * len(frame.vectors) + frame.size
    symmetric = symmetry(frame).mirrors
    whole = [i for _, nodes in components(cartan, mirrors) if set(nodes) <= set(symmetric) for i in nodes]
    others = [i for i in mirrors if i not in whole]
    dimension = weyl_dimension(cartan_on(cartan, whole), tuple(total.base[i] - 1 for i in whole))
    of_m, cartan = [k for k, i in enumerate(others) if i in symmetric], cartan_on(cartan, others)
    # The alternating sum over M only changes its sign when the base is folded.
    base, sign = folded(tuple(total.base[i] for i in others), [_simple_root(cartan, k) for k in of_m])
    if not others or not sign:
        return Q_RING(sign * dimension), len(frame.vectors)
    vectors = [tuple(dot(frame.mirrors[i].coroot, vector) for i in others) for vector in frame.vectors]
    in_y = _in_y(cartan, base, vectors, of_m)
    degree = max(0, in_y.degree())
    numerator = sum((ZZ(x) * q**k * POLE ** (degree - k) for k, x in enumerate(in_y)), Q_RING.zero())
    return sign * dimension * numerator, len(frame.vectors) + degree


def of_grading(grading: Grading) -> SageRationalFunction:
    """Return the series of one sum. The weights of harmonic polynomials are a module of K, so they just multiply it."""
    total = grading.total
    totals = [factor.total(total) for factor in factors_of(total.frame)] or [total]
    numerators, orders = zip(*map(_of_one_factor, totals))
    weights = len(grading.weights) if isinstance(grading, Harmonic) else 0
    return over_pole(prod(numerators) * Q_RING(grading.numerator), sum(orders) + weights)
