"""
The edges of the chambers of a simple factor of a Levi factor, up to its maximal compact subgroup.

An *edge* at a node is a conjugate of that node's fundamental weight. It gives a maximal parabolic subalgebra of the
factor. Those that are dominant for the compact roots stand for all the others.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_array, zero_rows
from sage_upq.groups.roots.positive_system import walls_to
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import Offset, Vector, unit


class Edge(NamedTuple):
    """An edge, as seen from a chamber. The default is one of that chamber's own, in a compact factor."""

    #: The walls to cross on the way to a chamber that has it.
    walls: tuple[int, ...] = ()
    #: The number of the weights of p that are positive on it, and their sum.
    degree: int = 0
    sum_in_p: Offset = ()


@lru_cache(maxsize=8)
def _all_roots(datum: RootDatum) -> tuple[NDArray, NDArray]:
    """Return the positive roots and their coroots as rows, on the simple ones."""
    table = integer_array(datum.table)
    return table[:, 0], table[:, 1]


class SimpleFactor:
    """The factor on some ``nodes`` of a chamber whose noncompact nodes are ``odd``. A weight is its labels there."""

    def __init__(self, datum: RootDatum, nodes: tuple[int, ...], odd: tuple[bool, ...]) -> None:
        self._datum, self._nodes = datum, nodes
        outside = [i for i in range(datum.rank) if i not in nodes]
        roots, coroots = _all_roots(datum)
        is_own = zero_rows(roots[:, outside])
        roots, coroots = roots[is_own], coroots[is_own]
        labels = roots @ integer_array(datum.cartan).T
        labels[:, outside] = 0

        keys = list(map(tuple, roots.tolist()))
        is_complex = integer_array([key in datum.complex_roots for key in keys]) != 0
        is_half = integer_array([key in datum.halves for key in keys])
        is_noncompact = (roots @ integer_array(odd) % 2 == 1) & ~is_complex
        in_k, in_p = ~is_noncompact, is_noncompact | is_complex

        twice_rho_c = labels[in_k].sum(axis=0)
        self._compact_simple_coroots = coroots[in_k][coroots[in_k] @ twice_rho_c == 2]
        self._noncompact_roots, self._noncompact_coroots = labels[is_noncompact], coroots[is_noncompact]
        # A root whose double is a weight of p too stands for two weights, whose sum is three times the root.
        self._coroots_of_p = coroots[in_p]
        self._counts_in_p = (1 + is_half)[in_p]
        self._sums_in_p = (roots * (1 + 2 * is_half)[:, None])[in_p]

    def _beyond(self, weight: Vector) -> list[Vector]:
        """Reflect a weight in each noncompact root that is positive on it, and keep what is dominant for K."""
        point = integer_array(weight)
        pairings = self._noncompact_coroots @ point
        images = point - pairings[pairings > 0, None] * self._noncompact_roots[pairings > 0]
        is_dominant = (images @ self._compact_simple_coroots.T >= 0).all(axis=1)
        return list(map(tuple, images[is_dominant].tolist()))

    def _conjugates(self, node: int) -> list[Vector]:
        """
        List the conjugates of a fundamental weight that are dominant for K.

        The last wall on the way to any but the first is noncompact, and on its near side lies another of them.
        """
        found = [unit(node, self._datum.rank)]
        for weight in found:
            found += [image for image in dict.fromkeys(self._beyond(weight)) if image not in found]
        return found

    def edges(self, node: int, max_degree: float) -> Iterator[Edge]:
        """Yield the edges at a node, up to a degree."""
        for weight in self._conjugates(node):
            # Of a weight of p and its opposite, the one with this sign is positive on the edge.
            signs = numpy.sign(self._coroots_of_p @ integer_array(weight))
            degree = int(abs(signs) @ self._counts_in_p)
            if degree <= max_degree:
                sum_in_p = tuple((signs @ self._sums_in_p).tolist())
                yield Edge(walls_to(self._datum, weight, self._nodes), degree, sum_in_p)
