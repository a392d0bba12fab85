"""Exact values from the sweep: the alternating sum, the polynomial of a region, and its top-degree part."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from math import factorial, prod

from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.sweep.cost import check_size
from sage_upq.sweep.network import Network, Point
from sage_upq.sweep.passes import residues
from sage_upq.sweep.pieri import dimension, shape
from sage_upq.sweep.primes import chinese_remainder, primes_for


def values(network: Network, points: Sequence[Point], workers: Workers = EVERY_CORE) -> list[int]:
    """
    Return the alternating sum of partition functions at ``points``.

    Each has sorted blocks and the right total, and all must lie in the closed region of the first.
    """
    if network.degree == 0:
        return [_interlaces(network, points[0])] * len(points)
    exponents = [network.exponents(point) for point in points]
    return _lifted(network, points[0], exponents, [network.value_bound(p) for p in points], False, workers)


def polynomial_values(network: Network, tope: Point, points: Sequence[Point]) -> list[int]:
    """Return the polynomial of the region of ``tope`` at ``points``, which may lie anywhere."""
    if network.degree == 0:
        return [_interlaces(network, tope)] * len(points)
    exponents = [network.exponents(point) for point in points]
    return _lifted(network, tope, exponents, [_residue_bound(network, e) for e in exponents], False, EVERY_CORE)


def density(network: Network, tope: Point, point: Point) -> Fraction:
    """Return the top-degree part of the polynomial of the region of ``tope``, at ``point`` (not doubled)."""
    if network.degree == 0:
        return Fraction(_interlaces(network, tope))
    scale = factorial(network.degree)
    bound = scale * _residue_bound(network, point)
    return Fraction(_lifted(network, tope, [point], [bound], True, EVERY_CORE)[0], scale)


def has_density(network: Network, point: Point) -> bool:
    """Tell whether the density at a generic ``point`` is not zero. One nonzero residue already proves that."""
    if network.degree:
        check_size(network, point)
        if any(residues(network, point, [(primes_for(1)[0], point)], True, EVERY_CORE)):
            return True
    return bool(density(network, point, point))


def _lifted(
    network: Network, tope: Point, exponents: list[Point], bounds: list[int], volume: bool, workers: Workers
) -> list[int]:
    """Run the sweep with enough primes for each bound. A volume is made an integer by the factor d!."""
    check_size(network, tope)
    primes = [primes_for(bound) for bound in bounds]
    lanes = [(prime, point) for point, its_primes in zip(exponents, primes) for prime in its_primes]
    scale = factorial(network.degree) if volume else 1
    found = (scale * residue for residue in residues(network, tope, lanes, volume, workers))
    return [chinese_remainder(list(islice(found, len(its_primes))), its_primes) for its_primes in primes]


def _residue_bound(network: Network, exponents: Point) -> int:
    """
    Bound the sweep's result for any topes, by counting its terms.

    A term is an order, a permutation, and a coefficient in each state on the way (at most twice over
    for the strip in between, when there is one type only). It is a product of weights whose lower
    indices r add up to the degree, and a weight is at most ``max(|e|, 1)^r``.
    """
    largest = max(1, max(exponents.mu) - min(exponents.lam), max(exponents.lam) - min(exponents.mu))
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
