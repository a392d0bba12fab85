"""Exact values from the sweep: the alternating sum, the polynomial of a region, and its top-degree part."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import factorial, prod

from sage_upq.kernels.primes import chinese_remainder, primes_for
from sage_upq.kernels.sweep.cost import check_size, least_seconds
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.passes import residues
from sage_upq.kernels.sweep.pieri import dimension, shape
from sage_upq.runtime.attempt import Attempt


def value(network: Network, point: Point, attempt: Attempt) -> int:
    """Return the alternating sum of partition functions at ``point``, which has sorted blocks and the right total."""
    return values_along(network, point, [0] * network.size, 1, attempt)[0]


def values_along(network: Network, point: Point, velocity: Sequence[int], count: int, attempt: Attempt) -> list[int]:
    """Return the sum at ``count`` points, from ``point`` on by ``velocity``. All must lie in its closed region."""
    if network.degree == 0:
        return [_interlaces(network, point)] * count
    check_size(network, point)
    attempt.expect(least_seconds(network, point))
    lam, mu = network.exponents(point)
    exponents = [Point(lam, [m + t * v // 2 for m, v in zip(mu, velocity)]) for t in range(count)]
    rising = count > 1 and sum(accumulate(velocity)) > 0
    highest = Point(point.lam, [m + (count - 1) * v for m, v in zip(point.mu, velocity)]) if rising else point
    return _lifted(network, point, exponents, network.value_bound(highest), False, attempt)


def polynomial_values(network: Network, tope: Point, points: Sequence[Point]) -> list[int]:
    """Return the polynomial of the region of ``tope`` at ``points``, which may lie anywhere."""
    if network.degree == 0:
        return [_interlaces(network, tope)] * len(points)
    check_size(network, tope)
    exponents = [network.exponents(point) for point in points]
    return _lifted(network, tope, exponents, _residue_bound(network, exponents), False, Attempt())


def density(network: Network, tope: Point, point: Point) -> Fraction:
    """Return the top-degree part of the polynomial of the region of ``tope``, at ``point`` (not doubled)."""
    if network.degree == 0:
        return Fraction(_interlaces(network, tope))
    check_size(network, tope)
    scale = factorial(network.degree)
    bound = scale * _residue_bound(network, [point])
    return Fraction(_lifted(network, tope, [point], bound, True, Attempt())[0], scale)


def has_density(network: Network, point: Point) -> bool:
    """Tell whether the density at a generic ``point`` is not zero. One nonzero residue already proves that."""
    if network.degree:
        check_size(network, point)
        if any(residues(network, point, [(primes_for(1)[0], point)], True, Attempt())):
            return True
    return bool(density(network, point, point))


def _lifted(
    network: Network, tope: Point, exponents: list[Point], bound: int, volume: bool, attempt: Attempt
) -> list[int]:
    """Run the sweep with enough primes for ``bound``. A volume is made an integer by the factor d!."""
    primes = primes_for(bound)
    found = residues(network, tope, [(prime, point) for point in exponents for prime in primes], volume, attempt)
    if volume:
        found = [factorial(network.degree) * residue for residue in found]
    return [chinese_remainder(found[j : j + len(primes)], primes) for j in range(0, len(found), len(primes))]


def _residue_bound(network: Network, points: list[Point]) -> int:
    """
    Bound the sweep's result for any topes, by counting its terms.

    A term is an order, a permutation, and a coefficient in each state on the way (at most twice over
    for the strip in between, when there is one type only). It is a product of weights whose lower
    indices r add up to the degree, and a weight is at most ``max(|e|, 1)^r``.
    """
    largest = max(max(1, max(mu) - min(lam), max(lam) - min(mu)) for lam, mu in points)
    p, q = network.counts
    sizes = (
        max(dimension(shape(network.counts, (a, used - a))) for a in range(max(1, used - q), min(p, used) + 1))
        for used in range(1, network.size)
    )
    paths = prod(sizes) ** (2 if network.complete else 1)
    return factorial(network.size - 1) * network.terms * paths * largest**network.degree


def _interlaces(network: Network, point: Point) -> int:
    """
    Evaluate the sum when the roots form a star, as in U(p,1): it is 1 or 0.

    A term is 1 when mu exceeds lambda at the leaves before the centre and is below it at those after.
    The alternating sum is a determinant, which is 1 when mu and lambda also interlace on each side.
    """
    if network.size == 1:
        return 1
    centre = network.kinds.index(1) if network.counts[1] == 1 else 0
    lam, mu = point
    before, after = range(centre), range(centre + 1, network.size)
    if not (all(mu[i] > lam[i] for i in before) and all(mu[i] < lam[i] for i in after)):
        return 0
    return int(
        not network.permuted
        or (all(lam[i - 1] > mu[i] for i in before[1:]) and all(mu[i - 1] > lam[i] for i in after[1:]))
    )
