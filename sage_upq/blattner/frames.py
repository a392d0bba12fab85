"""
The vectors and the mirrors of a Blattner sum, which all the sums of a chamber share.

Most frames are taken in the coordinates that they come in. One that is a *network* of type A has better ones, its
positions, and comes in two ways: in the network's simple roots, or as the edges of a graph. ``frame_of`` chooses.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from numpy.typing import NDArray

from sage_upq.aliases import Scalar
from sage_upq.arrays import integer_array
from sage_upq.blattner.graphs import Graph, graph_of
from sage_upq.blattner.networks import network_in_simple_roots, swap_of
from sage_upq.caching import cached_property
from sage_upq.groups.roots.modules import roots_of
from sage_upq.kernels.sweep.network import Network, Point, network_of
from sage_upq.residues.arrangement import Edge
from sage_upq.residues.farkas import independent_facets
from sage_upq.residues.system import VectorSystem, vector_system
from sage_upq.vectors import Form, Offset, Root, Vector, dot, plus, unit


class Frame:
    """
    The ``vectors`` that N counts with, and the simple ``mirrors`` of the group, in ``size`` coordinates.

    The vectors lie in a pointed cone, and need not span. If there are mirrors, no vector or mirror has a negative
    coordinate.
    """

    #: The same frame as the sweep takes it, if it can.
    network: Network | None = None

    def __init__(self, vectors: tuple[Offset, ...], mirrors: tuple[Root, ...], size: int) -> None:
        self.vectors, self.mirrors, self.size = vectors, mirrors, size

    def __reduce__(self) -> tuple[object, ...]:
        return frame_of, (self.vectors, self.mirrors, self.size)

    def embedded(self, offset: Sequence[int]) -> Vector:
        """Return an offset in the coordinates of :attr:`system`."""
        return tuple(offset)

    @cached_property
    def system(self) -> VectorSystem:
        """The vectors, with their lattice and their residues."""
        return vector_system(tuple(map(self.embedded, self.vectors)), len(self.embedded((0,) * self.size)))

    @cached_property
    def generates(self) -> bool:
        """Whether the vectors plainly generate all offsets: each unit is one of them, or a difference of two."""
        known, units = set(self.vectors), (unit(j, self.size) for j in range(self.size))
        return all(e in known or any(plus(vector, e) in known for vector in known) for e in units)

    @cached_property
    def rank(self) -> int:
        """The dimension of the span of the vectors."""
        return self.size if self.generates else self.system.lattice.rank

    def residual(self, offset: Sequence[Scalar]) -> list[Scalar]:
        """Return numbers that vanish when a rational offset is in the span of the vectors."""
        return [] if self.generates else list(self.system.residual(offset))

    def has_in_lattice(self, offset: Offset) -> bool:
        """Tell whether an offset is an integer combination of the vectors."""
        return self.generates or self.system.contains(offset)

    @cached_property
    def is_nonnegative(self) -> bool:
        """Whether no vector has a negative coordinate."""
        return all(min(vector) >= 0 for vector in self.vectors)

    @cached_property
    def _facets(self) -> list[Form]:
        lattice = self.system.lattice
        vectors = list(map(lattice.coordinates, self.system.vectors))
        return sorted(independent_facets(vectors, lattice.rank), reverse=True)

    def heights(self, offset: Offset) -> Vector:
        """Return integer coordinates, for a point of the vectors' lattice, that are nonnegative on their cone."""
        if self.is_nonnegative:
            return offset
        coordinates = self.system.lattice.coordinates(offset)
        return tuple(dot(form, coordinates) for form in self._facets)

    @cached_property
    def vector_heights(self) -> list[Vector]:
        """The vectors in those coordinates."""
        return list(map(self.heights, self.vectors))

    @cached_property
    def vector_rows(self) -> NDArray:
        """The vectors themselves, as an array."""
        return integer_array(self.vectors).reshape(len(self.vectors), self.size)

    @cached_property
    def height_rows(self) -> NDArray:
        """The vectors in the coordinates of :meth:`heights`, as an array."""
        return integer_array(self.vector_heights) if self.vectors else integer_array([]).reshape(0, self.size)

    @cached_property
    def cartan(self) -> tuple[Vector, ...]:
        """Row i pairs the mirrors with the i-th coroot."""
        if not self.mirrors:
            return ()
        roots, coroots = map(integer_array, zip(*self.mirrors))
        return tuple(map(tuple, (coroots @ roots.T).tolist()))

    @cached_property
    def swaps(self) -> list[Edge | None]:
        """The positions that each mirror exchanges, if that is what it does."""
        return list(map(swap_of, self.mirrors))

    def positions(self, base: Sequence[int], offset: Sequence[int]) -> Point:
        """Return ``base`` and ``base + offset`` by position, for a network. Each type's first entry of base is 0."""
        steps = self.embedded(offset)
        entries = [0] * len(steps)
        for (i, j), pairing in sorted((swap, b) for swap, b in zip(self.swaps, base) if swap):
            entries[j] = entries[i] - pairing
        return Point(entries, plus(entries, steps))


class _InSimpleRoots(Frame):
    """A network whose offsets are in its simple roots. It is connected, so its roots generate them all."""

    def __init__(self, vectors: tuple[Offset, ...], mirrors: tuple[Root, ...], network: Network) -> None:
        super().__init__(vectors, mirrors, network.size - 1)
        self.network, self.rank = network, self.size

    def embedded(self, offset: Sequence[int]) -> Vector:
        return plus((*offset, 0), (0, *offset), -1)

    def residual(self, offset: Sequence[Scalar]) -> list[Scalar]:
        return []

    def has_in_lattice(self, offset: Offset) -> bool:
        return True


class _OfEdges(Frame):
    """A network with no mirrors, whose vectors are the edges of a graph in any signs and order of the coordinates."""

    def __init__(self, vectors: tuple[Offset, ...], size: int, graph: Graph, network: Network) -> None:
        super().__init__(vectors, (), size)
        self._graph, self.network, self.rank = graph, network, network.size - 1

    def embedded(self, offset: Sequence[int]) -> Vector:
        return self._graph.by_position(offset)

    def residual(self, offset: Sequence[Scalar]) -> list[Scalar]:
        """The positions leave out the coordinates that no vector has."""
        unused = [x for x, column in zip(offset, zip(*self.vectors)) if not any(column)]
        return [] if self.generates else [*unused, *self.system.residual(self.embedded(offset))]

    def has_in_lattice(self, offset: Offset) -> bool:
        """The edges of a graph generate all the integer points of their span."""
        return not any(self.residual(offset))

    def heights(self, offset: Offset) -> Vector:
        return tuple(accumulate(self.embedded(offset)[:-1]))


@lru_cache(maxsize=128)
def frame_of(vectors: tuple[Offset, ...], mirrors: tuple[Root, ...], size: int) -> Frame:
    """Return the shared frame, of the right kind."""
    if network := network_in_simple_roots(vectors, mirrors, size):
        return _InSimpleRoots(vectors, mirrors, network)
    graph = None if mirrors else graph_of(vectors)
    if graph and (network := network_of(graph.edges, len(graph.vertices), permuted=False)):
        return _OfEdges(vectors, size, graph, network)
    return Frame(vectors, mirrors, size)


@lru_cache(maxsize=128)
def has_all_roots(frame: Frame) -> bool:
    """Tell whether the i-th mirror is the i-th coordinate, and the vectors are their positive roots."""
    if len(frame.mirrors) != frame.size or not all(sum(x) == x[i] == 1 for i, (x, _) in enumerate(frame.mirrors)):
        return False
    return sorted(frame.vectors) == sorted(roots_of(frame.cartan).roots)
