"""The vectors and the mirrors of a Blattner sum."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from numpy.typing import NDArray

from sage_upq.aliases import Scalar
from sage_upq.arrays import integer_array
from sage_upq.blattner.graphs import graph_of
from sage_upq.caching import cached_property
from sage_upq.kernels.sweep.network import Network, Point, network_of
from sage_upq.residues.arrangement import Edge
from sage_upq.residues.farkas import independent_facets
from sage_upq.residues.system import VectorSystem, vector_system
from sage_upq.vectors import Form, Offset, Root, Vector, dot, plus, unit


class Frame:
    """
    The ``vectors`` that N counts with, and the simple ``mirrors`` of the group, in ``size`` coordinates.

    The vectors lie in a pointed cone, and need not span. If there are mirrors, no vector or mirror has a negative
    coordinate. Structure is recognised here, once for all the sums of a chamber.
    """

    def __init__(self, vectors: tuple[Offset, ...], mirrors: tuple[Root, ...], size: int) -> None:
        self.vectors = vectors
        self.mirrors = mirrors
        self.size = size
        intervals = list(filter(None, map(_interval, vectors)))
        #: The same frame for the sweep, if the vectors are roots of type A and the mirrors permute each type.
        self.network = self._network(intervals, size + 1) if len(intervals) == len(vectors) else None
        #: Whether offsets are in the simple roots of the network.
        self._is_simple = self.network is not None
        #: Otherwise, and without mirrors, the graph whose edges the vectors are.
        self.graph = None if self._is_simple or mirrors else graph_of(vectors)
        if self.graph:
            self.network = self._network(self.graph.edges, len(self.graph.vertices))

    def __reduce__(self) -> tuple[object, ...]:
        return frame_of, (self.vectors, self.mirrors, self.size)

    def embedded(self, offset: Sequence[int]) -> Vector:
        """Return an offset in the coordinates of :attr:`system`, which for a network are the positions."""
        if self._is_simple:
            return plus((*offset, 0), (0, *offset), -1)
        return self.graph.by_position(offset) if self.graph and self.network else tuple(offset)

    @cached_property
    def system(self) -> VectorSystem:
        """The vectors, with their lattice and their residues."""
        return vector_system(tuple(map(self.embedded, self.vectors)), self.network.size if self.network else self.size)

    @cached_property
    def rank(self) -> int:
        """The dimension of the span of the vectors."""
        if self.network:
            return self.network.size - 1
        return self.size if self.generates else self.system.lattice.rank

    @cached_property
    def generates(self) -> bool:
        """Whether the vectors plainly generate all offsets: each unit is one of them, or a difference of two."""
        known, units = set(self.vectors), (unit(j, self.size) for j in range(self.size))
        return all(e in known or any(plus(vector, e) in known for vector in known) for e in units)

    def residual(self, offset: Sequence[Scalar]) -> list[Scalar]:
        """Return numbers that vanish when a rational offset is in the span of the vectors."""
        if self._is_simple or self.generates:
            return []
        # The positions of a graph leave out the coordinates that no vector has.
        unused = [x for x, column in zip(offset, zip(*self.vectors)) if not any(column)]
        return [*unused, *self.system.residual(self.embedded(offset))]

    def has_in_lattice(self, offset: Offset) -> bool:
        """Tell whether an offset is an integer combination of the vectors."""
        if self.network or self.generates:  # the edges of a graph generate all the integer points of their span
            return not any(self.residual(offset))
        return self.system.contains(offset)

    def _network(self, edges: Sequence[Edge], positions: int) -> Network | None:
        network = network_of(edges, positions, bool(self.mirrors))
        if network is None or not self.mirrors:
            return network
        blocks = ([i for i, own in enumerate(network.kinds) if own == kind] for kind in (0, 1))
        swaps = {pair for block in blocks for pair in pairwise(block)}
        own = [swap for swap, mirror in zip(self.swaps, self.mirrors) if not self._changes_signs(network, mirror)]
        return network if not network.complete and set(own) == swaps else None

    @cached_property
    def swaps(self) -> list[Edge | None]:
        """The positions that each mirror exchanges, if that is what it does."""
        pairs = [_interval(vector) for vector, _ in self.mirrors]
        forms = (pair and _swap_form(*pair, self.size) for pair in pairs)
        return [pair if form == coroot else None for pair, form, (_, coroot) in zip(pairs, forms, self.mirrors)]

    def _changes_signs(self, network: Network, mirror: Root) -> bool:
        """
        Tell whether the vectors are the e_i of Spin(m,1), and this is the mirror that changes one or two signs.

        With a dominant base, a change of sign makes a term zero. What is left is the sum of U(n,1).
        """
        zeros = (0,) * (self.size - 2)
        changes_one = mirror == ((*zeros, 0, 1), (*zeros, -2, 2))
        return network.counts == (self.size, 1) and (changes_one or mirror.vector == (*zeros, 1, 2))

    def positions(self, base: Sequence[int], offset: Sequence[int]) -> Point:
        """Return ``base`` and ``base + offset`` by position, for a network. Each type's first entry of base is 0."""
        steps = self.embedded(offset)
        entries = [0] * len(steps)
        for (i, j), pairing in sorted((swap, b) for swap, b in zip(self.swaps, base) if swap):
            entries[j] = entries[i] - pairing
        return Point(entries, plus(entries, steps))

    @cached_property
    def _facets(self) -> list[Form]:
        lattice = self.system.lattice
        vectors = list(map(lattice.coordinates, self.system.vectors))
        return sorted(independent_facets(vectors, lattice.rank), reverse=True)

    @cached_property
    def _is_nonnegative(self) -> bool:
        return all(min(vector) >= 0 for vector in self.vectors)

    def heights(self, offset: Offset) -> Vector:
        """Return integer coordinates, for a point of the vectors' lattice, that are nonnegative on their cone."""
        if self.graph and self.network:
            return tuple(accumulate(self.embedded(offset)[:-1]))
        if self._is_nonnegative:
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


@lru_cache(maxsize=128)
def frame_of(vectors: tuple[Offset, ...], mirrors: tuple[Root, ...], size: int) -> Frame:
    """Return the shared frame."""
    return Frame(vectors, mirrors, size)


def _interval(vector: Offset) -> Edge | None:
    """Return ``(i, j)`` if the vector is 1 from i up to j, and 0 elsewhere."""
    length = vector.count(1)
    if length and vector.count(0) + length == len(vector):
        start = vector.index(1)
        return None if 0 in vector[start : start + length] else (start, start + length)
    return None


def _swap_form(i: int, j: int, size: int) -> Form:
    """Return the difference of the entries at two positions, as a form on offsets."""
    form = [0] * (size + 1)
    for index, sign in ((i, 1), (i - 1, -1), (j, -1), (j - 1, 1)):
        form[index] += sign
    return tuple(form[:size])
