"""Recognising the edges of a graph in a list of vectors, whatever the signs and the order of the coordinates."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from sage_upq.residues.arrangement import Edge
from sage_upq.vectors import Vector


class Graph(NamedTuple):
    """Edges ``(i, j)`` with i < j, for e_i - e_j; and for each vertex its coordinate and that coordinate's sign."""

    edges: list[Edge]
    #: A vertex whose equation was dropped has the sign 0.
    vertices: list[tuple[int, int]]

    def by_position(self, point: Sequence[int]) -> Vector:
        """Return what flows out of each vertex."""
        flows = [sign * point[index] for index, sign in self.vertices]
        return tuple(flow if sign else -sum(flows) for flow, (_, sign) in zip(flows, self.vertices))


def _signs(supports: list[list[tuple[int, int]]]) -> dict[int, int] | None:
    """Find a sign for each coordinate that makes the two entries of every vector opposite."""
    neighbours: dict[int, list[tuple[int, int]]] = {i: [] for support in supports for i, _ in support}
    for (i, x), (j, y) in (support for support in supports if len(support) == 2):
        neighbours[i].append((j, -x * y))
        neighbours[j].append((i, -x * y))
    signs: dict[int, int] = {}
    for start in sorted(neighbours):
        pending = [] if start in signs else [(start, 1)]
        for i, sign in pending:
            if i not in signs:
                signs[i] = sign
                pending += [(j, sign * relative) for j, relative in neighbours[i]]
            elif signs[i] != sign:
                return None
    return signs


def graph_of(vectors: Sequence[Vector]) -> Graph | None:
    """Return the graph, if each vector has one or two entries of 1 or -1 that can be made an edge."""
    supports = [[(i, x) for i, x in enumerate(vector) if x] for vector in vectors]
    if not supports or any(len(support) > 2 or any(abs(x) > 1 for _, x in support) for support in supports):
        return None
    if (signs := _signs(supports)) is None:
        return None
    ends = ({signs[i] * x: i for i, x in support} for support in supports)
    edges = [(end.get(1, -1), end.get(-1, -1)) for end in ends]  # -1 is the vertex without a coordinate
    order = sorted(signs)
    if any(i > j or i < 0 for i, j in edges):
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for i, j in edges:
            sorter.add(j, i)
        try:
            order = list(sorter.static_order())
        except CycleError:
            return None
    place = {vertex: position for position, vertex in enumerate(order)}
    return Graph([(place[i], place[j]) for i, j in edges], [(vertex, signs.get(vertex, 0)) for vertex in order])
