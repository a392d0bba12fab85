"""The torus points of a flag, and the cyclotomic arithmetic that goes with them."""

from collections.abc import Sequence
from functools import lru_cache
from math import gcd, lcm, prod
from typing import Any, NamedTuple

from sage.arith.misc import euler_phi, moebius
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_upq.groups.root_datum import Vector, dot
from sage_upq.partitions.flags import level
from sage_upq.runtime.limits import TooLargeError

MAX_TORUS_POINTS = 20_000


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
                    "points; try algorithm='latte'"
                )
            turns = range(0, scale * abs(vector[j]), scale)
            extended.update((*g, (turn - dot(g, vector)) // vector[j] % scale) for g in points for turn in turns)
        points = extended
    orbits = []
    for point in sorted(points):
        if point in points:
            common = gcd(scale, *point)
            order = scale // common
            orbits.append(TorusPoint(order, tuple(x // common for x in point)))
            points -= {tuple(u * x % scale for x in point) for u in range(order) if gcd(u, order) == 1}
    return orbits


@lru_cache(maxsize=256)
def root_of_unity(order: int) -> Any:
    """Return a primitive root of unity, in the least field that has one."""
    return QQ(1 if order == 1 else -1) if order <= 2 else CyclotomicField(order).gen()


@lru_cache(maxsize=4096)
def value_at_zero(order: int, phase: int) -> Any:
    """Return the constant term of :func:`todd_series`. For w^n = 1, 1/(1 - w) is minus the mean of j w^j."""
    zeta = root_of_unity(order)
    if not phase or order == 2:
        return zeta.parent()(QQ((1, 2)) if phase else 1)
    period = order // gcd(order, phase)
    coefficients = [0] * order
    for j in range(period):
        coefficients[-phase * j % order] = -j
    field = zeta.parent()
    return field(QQ["x"](coefficients) % field.polynomial()) / period


@lru_cache(maxsize=4096)
def todd_series(order: int, phase: int, degree: int) -> Any:
    """Return ``1 / (1 - zeta^-phase e^-x)``, times x if that has a pole, up to the given degree."""
    zeta = root_of_unity(order)
    x = PowerSeriesRing(zeta.parent(), "x").gen()
    decay = (-x).exp(degree + 2)
    if not phase:
        return ~((1 - decay) >> 1)
    constant = value_at_zero(order, phase)
    return (constant * ~(1 + (constant - 1) * (1 - decay))).add_bigoh(degree + 1)


@lru_cache(maxsize=4096)
def todd_slopes(order: int, phase: int, degree: int) -> list[Any]:
    """Return the coefficients of x f'(x) / f(x), where f is the :func:`todd_series`."""
    series = todd_series(order, phase, degree)
    zeta, constant = root_of_unity(order), value_at_zero(order, phase)
    unit = series * (1 - zeta**-phase) if constant != 1 else series
    return [zeta.parent().zero(), *(unit.derivative() / unit).padded_list(degree)]


@lru_cache(maxsize=64)
def _ramanujan_sums(order: int) -> list[int]:
    by_order = {n: int(moebius(n) * euler_phi(order) // euler_phi(n)) for n in range(1, order + 1) if order % n == 0}
    return [by_order[order // gcd(order, j)] for j in range(order)] * 2


def trace(order: int, phase: int, element: Sequence[Any]) -> Any:
    """Return the trace down to QQ of ``zeta^phase`` times the element with these coefficients on powers of zeta."""
    return dot(element, _ramanujan_sums(order)[phase : phase + len(element)])
