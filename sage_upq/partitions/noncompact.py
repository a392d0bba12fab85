"""The noncompact positive roots of a chamber, as the sweep and as the residues take them."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import xor
from typing import Any

from sage_upq.groups.positive_system import PositiveSystem
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.residues.system import VectorSystem
from sage_upq.vectors import Vector, plus


@lru_cache(maxsize=256)
def blattner_network(pattern: str) -> Network:
    """Return the network for Blattner's sum in U(p,q)."""
    return Network(pattern, permuted=True)


def type_a_network(system: PositiveSystem) -> Network | None:
    """Return the network of a chamber, if its group is some SU(p,q)."""
    if system.datum.cartan != _chain(system.datum.rank) or not any(system.odd):
        return None
    return blattner_network("".join("ab"[side] for side in accumulate(system.odd, xor, initial=False)))


def spin_network(system: PositiveSystem) -> Network | None:
    """
    Return the network of a chamber, if its group is Spin(2n,1).

    Its noncompact roots are e_1, ..., e_n, and a change of signs makes a term zero. What is left of
    Blattner's sum is that of the holomorphic series of U(n,1).
    """
    cartan, rank = system.datum.cartan, system.datum.rank
    if rank < 2 or cartan != (*_chain(rank)[:-1], (*[0] * (rank - 2), -2, 2)) or any(system.odd[:-1]):
        return None
    return blattner_network("a" * rank + "b") if system.odd[-1] else None


def _chain(rank: int) -> tuple[Vector, ...]:
    """Return the Cartan matrix of type A."""
    return tuple(tuple(2 if i == j else -(abs(i - j) == 1) for j in range(rank)) for i in range(rank))


def by_position(coefficients: Sequence[int]) -> Vector:
    """Write a sum of simple roots of type A in the coordinates e_1, ..., e_n."""
    return plus((*coefficients, 0), (0, *coefficients), -1)


def sweep_point(labels: Sequence[int], difference: Sequence[int]) -> Point:
    """Return lambda and mu by position, from lambda's pairings with the simple coroots and ``mu - lambda``."""
    lam = list(accumulate(reversed(labels), initial=0))[::-1]
    return Point(lam, plus(lam, difference))


@lru_cache(maxsize=32)
def noncompact_system(roots: tuple[Vector, ...], rank: int, type_a: bool) -> VectorSystem:
    """Return the system of ``roots``, given in simple roots. In ``type_a`` it is by position, for the flow formula."""
    vectors: Sequence[Any] = [by_position(root) for root in roots] if type_a else roots
    return VectorSystem(vectors, rank + type_a)
