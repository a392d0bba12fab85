"""The Jeffrey-Kirwan residue formulas of a list of vectors: sums over the bases adapted to a point."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import comb, gcd

import numpy
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational, SageRing, Scalar
from sage_upq.arrays import exact_product, unbounded_array
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.kernels.sweep.network import Network
from sage_upq.pieces.lines import Summand
from sage_upq.pieces.piece import LINE_RING
from sage_upq.pieces.quasipolynomial import Term
from sage_upq.pieces.spans import Span
from sage_upq.residues.arrangement import Arrangement, Basis, Edge, bipartite_cuts, spanned_normals
from sage_upq.residues.formulas import BasisResidue, Factors, FlowResidue
from sage_upq.residues.lattice import Lattice
from sage_upq.residues.tower import kostant_residue
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Vector, combination

#: The limit on terms * binomial(N, r)^2. That binomial bounds both the bases and the monomials of each.
MAX_RESIDUE_WORK = 10**16

_MAX_CACHED_BASES = 20_000


def most_terms(vectors: int, rank: int) -> int:
    """Return how many values of a partition function of this size one answer may add up, or refuse even one."""
    if not (most := MAX_RESIDUE_WORK // max(1, comb(vectors, rank)) ** 2):
        raise TooLargeError(f"the list is too large for residues, with {vectors} vectors in rank {rank}")
    return most


class Residues:
    """All points here are in the coordinates of the lattice that the vectors generate."""

    def __init__(
        self,
        vectors: Sequence[Sequence[SageRational]],
        lattice: Lattice,
        edges: list[Edge] | None,
        network: Network | None,
    ) -> None:
        most_terms(len(vectors), lattice.rank)
        self.vectors = own = [lattice.coordinates(vector) for vector in vectors]
        if network is not None and not network.complete and network.degree:
            normals = bipartite_cuts(network.kinds)
        else:
            normals = spanned_normals(own, lattice.rank)
        self.arrangement = Arrangement(own, lattice.rank, normals)

        @lru_cache(maxsize=_MAX_CACHED_BASES)
        def at_basis(basis: Basis) -> BasisResidue:
            if edges is None:
                return BasisResidue.of_basis(own, basis)
            return FlowResidue(own, basis, edges, [list(map(int, row)) for row in lattice.basis])

        self._at_basis = at_basis

    def _adapted(self, tope: Sequence[int]) -> Iterator[BasisResidue]:
        return map(self._at_basis, tracked(self.arrangement.adapted_bases(tope), "residues"))

    def count(self, point: Vector) -> int:
        """Return the number of partitions of ``point``."""
        total = QQ.zero()
        for residue in self._adapted(point):
            y = residue.coordinates(point)
            factors = Factors(y)
            for orbit in residue.orbits:
                total += orbit.formula(orbit.point.phase(y))(factors)
        return int(total.numerator())

    def signed_count(self, terms: Terms) -> int:
        """Return the sum of the counts times the numbers of partitions. The points of a tope are taken together."""
        total, normals = QQ.zero(), [wall.normal for wall in self.arrangement.walls]
        sides = numpy.sign(exact_product(terms.offsets, list(zip(*normals)), (0,) * len(normals))).astype(numpy.int8)
        topes = numpy.unique(sides, axis=0, return_inverse=True)[1].ravel()
        for tope in set(topes.tolist()):
            points, counts = (column[topes == tope].astype(object) for column in terms)
            for residue in self._adapted(points[0].tolist()):
                y = points @ unbounded_array(residue.forms).T
                for orbit in residue.orbits:
                    phases = y @ unbounded_array(orbit.point.form) % orbit.point.order
                    for phase in set(phases.tolist()):
                        total += orbit.formula(phase).weighted(
                            Factors(list(y[phases == phase].T)), counts[phases == phase]
                        )
        return int(total)

    def count_on_towers(self, point: Vector) -> int:
        """Return the same, by expanding every residue afresh in Laurent series."""
        return int(sum(kostant_residue(residue, residue.coordinates(point)) for residue in self._adapted(point)))

    def volume(self, tope: Sequence[int], point: Sequence[Scalar]) -> Scalar:
        """Return the volume polynomial of the chamber of ``tope`` at ``point``, whose entries may be polynomials."""
        volumes = (residue.volume(Factors(residue.coordinates(point))) for residue in self._adapted(tope))
        return sum(volumes, QQ.zero())

    def terms(self, tope: Sequence[int], point: Sequence[Scalar], ring: SageRing) -> Iterator[Term]:
        """Yield the terms of the quasi-polynomial of the chamber of ``tope``, at a ``point`` over ``ring``."""
        for residue in self._adapted(tope):
            factors = Factors(residue.coordinates(point))
            for orbit in residue.orbits:
                order, form = orbit.point
                table = [ring(orbit.formula(phase)(factors)) for phase in range(order)]
                yield (order, combination(form, residue.forms) if form else ()), table

    def along(self, point: Vector, velocity: Vector, span: Span, sign: int = 1) -> Iterator[Summand]:
        """Yield summands of ``sign`` times the count at ``point + t * velocity``, for t in ``span``."""
        for basis, low, high in tracked(self.arrangement.adapted_along(point, velocity, *span), "residues"):
            residue = self._at_basis(basis)
            y, speed = residue.coordinates(point), residue.coordinates(velocity)
            factors = Factors([LINE_RING(list(pair)) for pair in zip(y, speed)])
            for orbit in residue.orbits:
                order, origin, step = orbit.point.order, orbit.point.phase(y), orbit.point.phase(speed)
                phases = ((origin + t * step) % order for t in range(order // gcd(order, step)))
                yield Summand(low, high, [LINE_RING(sign * orbit.formula(phase)(factors)) for phase in phases])
