"""A list of vectors in a pointed cone, with the tools that count its partitions, each built when first needed."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.residues.arrangement import Edge
from sage_upq.residues.cones import Cone
from sage_upq.residues.lattice import Lattice
from sage_upq.residues.sums import Residues
from sage_upq.vectors import Vector, dot


def cone_of(vectors: Sequence[Sequence[Any]], dimension: int) -> Any:
    """Return the cone that ``vectors`` span, as a Sage polyhedron."""
    return Polyhedron(vertices=[[0] * dimension], rays=[list(vector) for vector in vectors], base_ring=QQ)


class VectorSystem:
    """Nonzero rational ``vectors`` with ``dimension`` coordinates."""

    def __init__(self, vectors: Sequence[Sequence[Any]], dimension: int) -> None:
        self.vectors = vectors
        self.dimension = dimension

    @cached_property
    def lattice(self) -> Lattice:
        """The lattice that the vectors generate."""
        return Lattice(self.vectors, self.dimension)

    @cached_property
    def rank(self) -> int:
        """The dimension of the span."""
        return self.dimension - 1 if self.network else self.lattice.rank

    @property
    def degree(self) -> int:
        """The degree of the partition function."""
        return len(self.vectors) - self.rank

    @cached_property
    def largest_entry(self) -> int:
        """Its power by the rank is about the number of torus points of a basis."""
        return max((int(abs(x)) for vector in self.vectors for x in vector), default=1)

    @cached_property
    def cone(self) -> Any:
        """The cone that the vectors span."""
        return cone_of(self.vectors, self.dimension)

    @cached_property
    def edges(self) -> list[Edge] | None:
        """The pairs ``(i, j)``, if every vector is some e_i - e_j."""
        if not self.vectors or any(sorted(x for x in vector if x) != [-1, 1] for vector in self.vectors):
            return None
        return [(vector.index(1), vector.index(-1)) for vector in self.vectors]

    @cached_property
    def network(self) -> Network | None:
        """The same list for the sweep, if it is Delta+(A,B) or all the positive roots of type A."""
        if self.edges is None:
            return None
        joined = {j for i, j in self.edges if i == 0}
        for pattern in ("".join("ab"[i in joined] for i in range(self.dimension)), "a" * self.dimension):
            network = Network(pattern, permuted=False)
            if sorted(network.roots) == sorted(self.edges):
                return network
        return None

    @cached_property
    def residues(self) -> Residues:
        """The residue formulas."""
        return Residues(self.vectors, self.lattice, self.edges, self.network)

    def sweep_point(self, h: Sequence[Any]) -> Point:
        """Return the integer point ``h`` as the sweep takes it: with lambda = 0 and mu = h + rho_n."""
        assert self.network is not None
        return Point([0] * self.dimension, [2 * int(x) + r for x, r in zip(h, self.network.root_sum)])

    def contains(self, h: Sequence[Any]) -> bool:
        """Tell whether ``h`` is in the lattice."""
        if self.network:
            return not sum(h) and all(x == int(x) for x in h)
        return self.lattice.split(h).integers() is not None

    @cached_property
    def _facet_forms(self) -> list[Vector]:
        """The rays of the dual cone."""
        return sorted(Cone.of(map(self.lattice.coordinates, self.vectors), self.rank).rays, reverse=True)

    def heights(self, h: Sequence[Any]) -> Vector:
        """Return integer coordinates for a point of the lattice that are nonnegative on the cone."""
        if self.network:
            return tuple(accumulate(map(int, h[:-1])))
        coordinates = self.lattice.coordinates(h)
        return tuple(dot(form, coordinates) for form in self._facet_forms)

    @cached_property
    def vector_heights(self) -> list[Vector]:
        """The vectors in those coordinates."""
        return [self.heights(vector) for vector in self.vectors]
