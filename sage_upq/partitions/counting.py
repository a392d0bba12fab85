"""The value, the volume and the formulas of a partition function: choosing an algorithm and calling it."""

from collections.abc import Sequence
from contextlib import suppress
from math import comb
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.counting.enumeration import MAX_STEPS, check_hopeful, signed_count
from sage_upq.counting.latte import latte_count, require_latte
from sage_upq.counting.transfer import transfer_count
from sage_upq.kernels.sweep.cost import estimated_microseconds
from sage_upq.kernels.sweep.line import sample_line
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.kernels.sweep.values import density, value
from sage_upq.pieces.lines import ray_on_lattice, summed
from sage_upq.pieces.merging import Piece, sampled_piece
from sage_upq.pieces.quasipolynomial import QuasiPolynomial
from sage_upq.pieces.ray import Ray
from sage_upq.residues.lattice import cleared
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.vectors import dot, plus

ALGORITHMS = ("sweep", "residue", "laurent", "enumerate", "latte")
RAY_ALGORITHMS = ("sweep", "residue")

#: The fastest sweeps are over before a direct count is set up.
_LEAST_BUDGET = 1000


def enumeration_budget(network: Network | None, vectors: int, rank: int, torus_points: int = 1) -> int:
    """Return the steps to try a direct count for, about the cost of the alternative; 0 if it is not worth trying."""
    cost = (100 + 10 * torus_points) * comb(vectors, rank) if network is None else estimated_microseconds(network)
    return MAX_STEPS if cost is None else min(cost, MAX_STEPS) if cost >= _LEAST_BUDGET else 0


def check_algorithm(algorithm: str | None, network: Network | None, sweep_needs: str) -> None:
    """Refuse an algorithm that cannot run here, whatever the point."""
    if algorithm == "sweep" and network is None:
        raise ValueError(f"algorithm='sweep' needs {sweep_needs}; use 'residue'")
    if algorithm == "latte":
        require_latte()


def _check_algorithm(system: VectorSystem, algorithm: str | None) -> None:
    check_algorithm(algorithm, system.network, "Delta+(A,B) or the positive roots of type A")


def count(system: VectorSystem, h: Sequence[Any], algorithm: str | None, workers: Workers = EVERY_CORE) -> int:
    """Return the number of partitions of the rational point ``h``."""
    _check_algorithm(system, algorithm)
    if not system.contains(h):
        return 0
    if not system.vectors:
        return 1
    if algorithm == "enumerate":
        return _enumerated(system, h, MAX_STEPS)
    size = system.network, len(system.vectors), system.rank, system.largest_entry**system.rank
    if algorithm is None and (budget := enumeration_budget(*size)):
        with suppress(TooLargeError):
            return _enumerated(system, h, budget)
    if algorithm in (None, "sweep") and system.network:
        return value(system.network, system.sweep_point(h), workers)
    try:
        return count_by(system, h, algorithm)
    except TooLargeError:
        if algorithm is None and budget < MAX_STEPS:
            with suppress(TooLargeError):
                return _enumerated(system, h, MAX_STEPS)
        raise


def count_by(system: VectorSystem, h: Sequence[Any], algorithm: str | None) -> int:
    """Count at a point of the lattice with LattE, on Laurent towers, or by default with the residue formulas."""
    if algorithm == "latte":
        return latte_count(system, h)
    point = system.lattice.coordinates(h)
    return system.residues.count_on_towers(point) if algorithm == "laurent" else system.residues.count(point)


def _enumerated(system: VectorSystem, h: Sequence[Any], budget: int) -> int:
    target = system.heights(h)
    if min(target) < 0:
        return 0
    check_hopeful(target, system.degree, budget)
    if system.network:
        return transfer_count(system.network, system.sweep_point(h), budget)
    return signed_count(system.vector_heights, {target: 1}, budget)


def volume(system: VectorSystem, h: Sequence[Any]) -> Any:
    """Return the spline at the rational point ``h``; on the boundary of the cone, its limit from inside."""
    if (network := system.network) is not None:
        if sum(h):
            return QQ.zero()
        point, denominator = cleared(h)
        weight = sum(map(abs, network.root_sum)) + 1
        origin = [0] * network.size
        tope = Point(origin, plus(network.root_sum, point, weight))
        return QQ(density(network, tope, Point(origin, point))) / denominator**network.degree
    coordinates, residual = system.lattice.split(h)
    if any(residual):
        return QQ.zero()
    point, denominator = cleared(coordinates)
    return system.residues.volume(point, point) / denominator**system.degree


def _symbolic_point(system: VectorSystem) -> tuple[Any, list[Any]]:
    """Return the ring of h1, h2, ..., and the lattice coordinates of that point."""
    ring = PolynomialRing(QQ, system.dimension, [f"h{i + 1}" for i in range(system.dimension)])
    return ring, [ring(dot(form, ring.gens())) for form in system.lattice.forms]


def volume_polynomial(system: VectorSystem, h: Sequence[Any]) -> Any:
    """Return the polynomial that gives the spline on the chamber of ``h``."""
    ring, symbols = _symbolic_point(system)
    coordinates, residual = system.lattice.split(h)
    return ring.zero() if any(residual) else ring(system.residues.volume(cleared(coordinates)[0], symbols))


def quasipolynomial(system: VectorSystem, h: Sequence[Any]) -> QuasiPolynomial:
    """Return the formula for the count on the chamber of ``h``."""
    ring, symbols = _symbolic_point(system)
    coordinates, residual = system.lattice.split(h)
    terms = [] if any(residual) else list(system.residues.terms(cleared(coordinates)[0], symbols, ring))
    if not terms:
        return QuasiPolynomial(ring, [])
    return QuasiPolynomial(ring, terms, symbols, [dot(form, ring.gens()) for form in system.lattice.equations])


def ray(system: VectorSystem, h: Sequence[Any], v: Sequence[Any], algorithm: str | None) -> Ray:
    """Return the count at ``h + t v``."""
    _check_algorithm(system, algorithm)

    def pieces_along(origin: int, stride: int) -> list[Piece]:
        start, velocity = plus(h, v, origin), [stride * x for x in v]
        if algorithm != "residue" and (network := system.network):
            twice = [int(2 * x) for x in velocity]
            samples = sample_line(network, system.sweep_point(start), twice, 0, None, EVERY_CORE)
            return [sampled_piece(*sample) for sample in samples]
        coordinates = system.lattice.coordinates
        return summed(system.residues.along(coordinates(start), coordinates(velocity), 0, None))

    split = system.lattice.split
    return ray_on_lattice(
        split(h), split(v), system.degree, lambda t: count(system, plus(h, v, t), algorithm), pieces_along
    )
