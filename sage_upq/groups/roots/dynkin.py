"""Recognising the simple factors of a Cartan matrix, in whatever order its roots come; and their degrees."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from sage_upq.vectors import Vector


class Component(NamedTuple):
    """The letter of a simple factor, and the indices of its simple roots in Bourbaki's order."""

    letter: str
    nodes: list[int]


def components(cartan: Sequence[Vector], nodes: Iterable[int]) -> list[Component]:
    """Return the factors of the diagram on some of the nodes, in the order of their first nodes."""
    left, found = sorted(nodes), []
    neighbours = {i: [j for j in left if j != i and cartan[i][j]] for i in left}

    def beyond(node: int, behind: int | None) -> list[int]:
        return [node, *(x for other in neighbours[node] if other != behind for x in beyond(other, node))]

    while left:
        own = sorted(beyond(left[0], None))
        left = [i for i in left if i not in own]
        if (centre := next((i for i in own if len(neighbours[i]) == 3), None)) is None:
            found.append(_chain(cartan, beyond(next(i for i in own if len(neighbours[i]) < 2), None)))
            continue
        short, middle, long = sorted(
            (beyond(i, centre) for i in neighbours[centre]), key=lambda arm: (len(arm), -arm[0])
        )
        if len(middle) == 1:
            found.append(Component("D", [*long[::-1], centre, *middle, *short]))
        else:
            found.append(Component("E", [middle[1], *short, middle[0], centre, *long]))
    return found


def _chain(cartan: Sequence[Vector], path: list[int]) -> Component:
    bond = next((k for k, (i, j) in enumerate(pairwise(path)) if cartan[i][j] * cartan[j][i] > 1), None)
    if bond is None:
        return Component("A", path)
    i, j = path[bond : bond + 2]
    is_shortening = cartan[j][i] < -1
    if cartan[i][j] * cartan[j][i] == 3:
        return Component("G", path[::-1] if is_shortening else path)
    if bond == len(path) - 2:
        return Component("B" if is_shortening else "C", path)
    if bond == 0:
        return Component("C" if is_shortening else "B", path[::-1])
    return Component("F", path if is_shortening else path[::-1])


def degrees_of_invariants(heights: Iterable[int], rank: int) -> Counter[int]:
    """Return those of a reductive group. By Kostant, the exponents are the dual partition of the roots' heights."""
    roots_of_height = Counter(heights).values()
    return Counter(1 + sum(count > i for count in roots_of_height) for i in range(rank))


def cartan_on(cartan: Sequence[Vector], nodes: Sequence[int]) -> tuple[Vector, ...]:
    """Return the Cartan matrix of some of the nodes, in their order."""
    return tuple(tuple(cartan[i][j] for j in nodes) for i in nodes)
