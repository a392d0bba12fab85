"""The formulas of a partition function on one chamber."""

from collections.abc import Sequence

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolynomial, SageRational, SageRing
from sage_upq.pieces.quasipolynomial import QuasiPolynomial
from sage_upq.residues.lattice import cleared
from sage_upq.residues.system import VectorSystem
from sage_upq.vectors import dot


def _symbolic_point(system: VectorSystem) -> tuple[SageRing, list[SagePolynomial]]:
    """Return the ring of h1, h2, ..., and the lattice coordinates of that point."""
    ring = PolynomialRing(QQ, system.dimension, [f"h{i + 1}" for i in range(system.dimension)])
    return ring, [ring(dot(form, ring.gens())) for form in system.lattice.forms]


def volume_polynomial(system: VectorSystem, h: Sequence[SageRational]) -> SagePolynomial:
    """Return the polynomial that gives the spline on the chamber of ``h``."""
    ring, symbols = _symbolic_point(system)
    coordinates, residual = system.lattice.split(h)
    return ring.zero() if any(residual) else ring(system.residues.volume(cleared(coordinates)[0], symbols))


def quasipolynomial(system: VectorSystem, h: Sequence[SageRational]) -> QuasiPolynomial:
    """Return the formula for the count on the chamber of ``h``."""
    ring, symbols = _symbolic_point(system)
    coordinates, residual = system.lattice.split(h)
    terms = [] if any(residual) else list(system.residues.terms(cleared(coordinates)[0], symbols, ring))
    if not terms:
        return QuasiPolynomial(ring, [])
    return QuasiPolynomial(ring, terms, symbols, [dot(form, ring.gens()) for form in system.lattice.equations])
