"""
Irreducible modules of a compact group, on plain integers. A module is the ``Orbit`` of its highest weight.

A weight is kept as its *depth* below the highest, in simple roots. The steps of the orbit turn a depth into an offset.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import compress
from math import lcm, prod
from typing import NamedTuple

from numpy.typing import NDArray

from sage_upq.arrays import integer_array
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.root_datum import integer_inverse
from sage_upq.kernels.expansion.terms import Orbit
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Offset, Vector, combination, dot, unit

Cartan = tuple[Vector, ...]


class Roots(NamedTuple):
    """The positive roots of a Cartan matrix by height, and their coroots, each on the simple ones."""

    roots: list[Offset]
    coroots: list[Offset]
    #: Half the square of the length of each simple root.
    lengths: Vector
    #: A reduced word for the longest element of the Weyl group.
    longest: tuple[int, ...]
    rows: NDArray


def _lengths(cartan: Cartan) -> Vector:
    """Two neighbours have squares in the ratio of their two Cartan numbers."""
    found: dict[int, Fraction] = {}
    for _, nodes in components(cartan, range(len(cartan))):
        own, pending = {nodes[0]: Fraction(1)}, [nodes[0]]
        for i in pending:
            for j in nodes:
                if cartan[i][j] and j not in own:
                    own[j] = own[i] * cartan[i][j] / cartan[j][i]
                    pending.append(j)
        scale = lcm(*(x.denominator for x in own.values()))
        found |= {i: scale * x for i, x in own.items()}
    return tuple(int(found[i]) for i in range(len(cartan)))


@lru_cache(maxsize=32)
def roots_of(cartan: Cartan) -> Roots:
    """Reflect rho at a positive label until it has none. Each positive root is once the wall that is crossed."""
    rank, lengths = len(cartan), _lengths(cartan)
    neighbours = [list(compress(range(rank), row)) for row in cartan]
    simple, labels = integer_array([unit(i, rank) for i in range(rank)]), [1] * rank
    word, found = [], []
    while (i := next((i for i, label in enumerate(labels) if label > 0), None)) is not None:
        checkpoint()
        wall, label = simple[i].copy(), labels[i]
        word.append(i)
        found.append((tuple(wall.tolist()), tuple((wall * integer_array(lengths) // lengths[i]).tolist())))
        for j in neighbours[i]:
            simple[j] -= cartan[i][j] * wall
            labels[j] -= cartan[j][i] * label
    found.sort(key=lambda pair: sum(pair[0]))
    roots = [root for root, _ in found]
    return Roots(roots, [coroot for _, coroot in found], lengths, tuple(word), integer_array(roots))


@lru_cache(maxsize=256)
def full_depth(module: Orbit) -> Offset:
    """Return the depth of the lowest weight."""
    labels, depth = list(module.labels), [0] * len(module.labels)
    for i in roots_of(module.cartan).longest:
        label = labels[i]
        depth[i] += label
        for j in compress(range(len(labels)), module.cartan[i]):
            labels[j] -= module.cartan[j][i] * label
    return tuple(depth)


def reach(module: Orbit) -> Offset:
    """Return the offset of the lowest weight, which no other is above."""
    return combination(full_depth(module), module.steps)


_inverse_of = lru_cache(maxsize=32)(integer_inverse)


def mean_offset(module: Orbit) -> tuple[Offset, int]:
    """Return the offset of the mean weight, and its denominator. That weight has no labels."""
    rows, denominator = _inverse_of(module.cartan)
    return combination([dot(row, module.labels) for row in rows], module.steps), denominator


def weyl_dimension(cartan: Cartan, labels: Vector) -> int:
    """Return the dimension of the module with this highest weight."""
    coroots = roots_of(cartan).coroots
    return prod(dot(coroot, labels) + sum(coroot) for coroot in coroots) // prod(map(sum, coroots))
