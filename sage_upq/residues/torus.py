"""
The torus points of a flag, and the cyclotomic arithmetic that goes with them.

An element of Q(zeta) is a rational polynomial modulo the cyclotomic polynomial. Sage's number fields take
longer to set up than the residues of rank 3 do, and they call PARI, which crashes outside the main thread.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import factorial, gcd, lcm, prod
from typing import NamedTuple

from sage.rings.polynomial.cyclotomic import cyclotomic_coeffs
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolynomial, SageRational, Scalar
from sage_upq.pieces.quasipolynomial import divisors
from sage_upq.residues.flags import level
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Vector, dot

MAX_TORUS_POINTS = 20_000

CYCLOTOMIC = QQ["zeta"]


class TorusPoint(NamedTuple):
    """The character ``y -> zeta^(form . y)``, where zeta is a primitive root of unity of the given order."""

    order: int
    form: Vector

    def phase(self, vector: Sequence[int]) -> int:
        """Return the exponent of zeta at ``vector``."""
        return dot(self.form, vector) % self.order


def torus_points(vectors: Sequence[Vector], rank: int) -> list[TorusPoint]:
    """Return one point from each Galois orbit of those that are trivial on a vector at every level of the flag."""
    levels = [{vector for vector in vectors if level(vector) == j} for j in range(rank)]
    scale = prod(lcm(*(vector[j] for vector in levels[j])) for j in range(rank))
    points: set[Vector] = {()}  # numerators over ``scale``
    for j in range(rank):
        extended: set[Vector] = set()
        for vector in levels[j]:
            if len(points) * abs(vector[j]) > MAX_TORUS_POINTS:
                raise TooLargeError(
                    f"these vectors are too large for residues: a basis has over {MAX_TORUS_POINTS:,} torus "
                    "points; LattE has no such limit"
                )
            turns = range(0, scale * abs(vector[j]), scale)
            extended.update((*g, (turn - dot(g, vector)) // vector[j] % scale) for g in points for turn in turns)
        points = extended
    orbits = []
    for point in sorted(points):
        if point in points:
            checkpoint()
            common = gcd(scale, *point)
            order = scale // common
            orbits.append(TorusPoint(order, tuple(x // common for x in point)))
            points -= {tuple(u * x % scale for x in point) for u in range(order) if gcd(u, order) == 1}
    return orbits


@lru_cache(maxsize=256)
def cyclotomic_polynomial(order: int) -> SagePolynomial:
    """Return the minimal polynomial of zeta."""
    return CYCLOTOMIC(cyclotomic_coeffs(order, sparse=True))


@lru_cache(maxsize=1024)
def todd_series(order: int, phase: int, degree: int) -> list[SagePolynomial]:
    """Return the coefficients up to ``degree`` of f = 1 / (1 - zeta^-phase e^-x), or of x f if f has a pole."""
    modulus = cyclotomic_polynomial(order)
    if not phase:  # (x f) (1 - e^-x) / x = 1
        inverse = CYCLOTOMIC([QQ(((-1) ** k, factorial(k + 1))) for k in range(degree + 1)])
        return list(map(CYCLOTOMIC, inverse.inverse_series_trunc(degree + 1).padded_list(degree + 1)))
    period, powers = order // gcd(order, phase), [0] * order
    for j in range(period):  # for w^n = 1, 1/(1 - w) is minus the mean of j w^j
        powers[-phase * j % order] = -j
    series = [CYCLOTOMIC(powers) % modulus / period]
    for n in range(degree):  # f' = f - f^2
        series.append((series[n] - dot(series, series[::-1])) % modulus / (n + 1))
    return series


@lru_cache(maxsize=1024)
def todd_slopes(order: int, phase: int, degree: int) -> list[SagePolynomial]:
    """Return the coefficients of x g'/g, where g is the :func:`todd_series`. By f' = f - f^2, it is linear in g."""
    series = todd_series(order, phase, degree)
    slopes = [CYCLOTOMIC.zero(), *(-c for c in (series[:-1] if phase else series[1:]))]
    if degree >= 1:
        slopes[1] += 1
    return slopes


@lru_cache(maxsize=256)
def _power_traces(order: int) -> list[int]:
    """List the traces of the powers of zeta, twice over. Over all the roots of unity, a sum is 0 or ``order``."""
    smaller = [(d, _power_traces(d)) for d in divisors(order)[:-1]]
    return [order * (j == 0) - sum(known[j % d] for d, known in smaller) for j in range(order)] * 2


def traces(order: int, element: Scalar) -> list[SageRational]:
    """Return the trace down to QQ of ``zeta^c * element`` for each c, all by one product of polynomials."""
    if order <= 2:
        value = element[0] if element.parent() is CYCLOTOMIC else element
        return [value, -value][:order]
    product = element.reverse(order - 1) * CYCLOTOMIC(_power_traces(order))
    return product.padded_list(2 * order - 1)[order - 1 :]
