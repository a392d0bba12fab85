"""A list of vectors in a pointed cone, with its lattice, cone and residues, each built when first needed."""

from collections.abc import Sequence
from functools import lru_cache

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolyhedron, SageRational, Scalar
from sage_upq.caching import cached_property
from sage_upq.kernels.sweep.network import Network, network_of
from sage_upq.residues.arrangement import Edge
from sage_upq.residues.lattice import Lattice
from sage_upq.residues.sums import Residues


class VectorSystem:
    """Nonzero rational ``vectors`` with ``dimension`` coordinates."""

    def __init__(self, vectors: Sequence[Sequence[SageRational]], dimension: int) -> None:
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
    def cone(self) -> SagePolyhedron:
        """The cone that the vectors span."""
        return Polyhedron(vertices=[[0] * self.dimension], rays=list(map(list, self.vectors)), base_ring=QQ)

    @cached_property
    def edges(self) -> list[Edge] | None:
        """The pairs ``(i, j)``, if every vector is some e_i - e_j."""
        if not self.vectors or any(sorted(filter(None, vector)) != [-1, 1] for vector in self.vectors):
            return None
        return [(vector.index(1), vector.index(-1)) for vector in self.vectors]

    @cached_property
    def network(self) -> Network | None:
        """The same list for the sweep, if it is Delta+(A,B) or all the positive roots of type A."""
        return network_of(self.edges or [], self.dimension, permuted=False)

    @cached_property
    def residues(self) -> Residues:
        """The residue formulas."""
        return Residues(self.vectors, self.lattice, self.edges, self.network)

    def residual(self, h: Sequence[Scalar]) -> Sequence[Scalar]:
        """Return numbers that vanish when ``h`` is in the span. A network needs no lattice for that."""
        return [sum(h)] if self.network else self.lattice.split(h).residual

    def contains(self, h: Sequence[Scalar]) -> bool:
        """Tell whether ``h`` is in the lattice."""
        if self.network:
            return not sum(h) and all(x == int(x) for x in h)
        return self.lattice.split(h).integers() is not None


vector_system = lru_cache(maxsize=32)(VectorSystem)
