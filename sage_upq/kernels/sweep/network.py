"""What the sweep is asked about: a list of roots of type A, and a point."""

from collections.abc import Container, Sequence
from functools import lru_cache
from itertools import accumulate
from math import factorial, prod
from typing import NamedTuple

from sage_upq.caching import cached_property


class Point(NamedTuple):
    """
    Twice lambda and twice mu, both listed by position.

    The entries of a block of mu sit at the positions of that block's type.
    """

    lam: Sequence[int]
    mu: Sequence[int]


class Network:
    """
    The roots ``e_i - e_j``, ``i < j``, that join positions of different letters in ``pattern``.

    A pattern of one letter only stands for all the positive roots. If ``permuted``, the sweep takes
    Blattner's alternating sum over the permutations of mu's blocks; if not, a single term.
    """

    def __init__(self, pattern: str, permuted: bool) -> None:
        #: The type of each position: 0 for that of the root, which is position 0, else 1.
        self.kinds = tuple(int(letter != pattern[0]) for letter in pattern)
        self.permuted = permuted
        self.size = len(pattern)
        self.counts = (self.kinds.count(0), self.kinds.count(1))
        self.complete = not self.counts[1]
        #: The number of roots at a position of each type.
        self.valences = (self.size - 1, 0) if self.complete else self.counts[::-1]
        root_count = sum(self.valences[kind] for kind in self.kinds) // 2
        #: The degree of the partition function.
        self.degree = root_count - self.size + 1
        #: The number of terms in the alternating sum.
        self.terms = prod(map(factorial, self.counts)) if permuted else 1

    def __reduce__(self) -> tuple[type, tuple[str, bool]]:
        return Network, ("".join("ab"[kind] for kind in self.kinds), self.permuted)

    @cached_property
    def roots(self) -> list[tuple[int, int]]:
        """The pairs ``(i, j)`` of the roots ``e_i - e_j``."""
        pairs = ((i, j) for j in range(self.size) for i in range(j))
        return [(i, j) for i, j in pairs if self.complete or self.kinds[i] != self.kinds[j]]

    @cached_property
    def root_sum(self) -> list[int]:
        """The sum of the roots: twice rho_n."""
        total = [0] * self.size
        for i, j in self.roots:
            total[i] += 1
            total[j] -= 1
        return total

    @cached_property
    def _chord_heights(self) -> list[int]:
        """The heights of the roots that a spanning tree of low roots leaves out."""
        component = list(range(self.size))
        heights = []
        for i, j in sorted(self.roots, key=lambda root: root[1] - root[0]):
            if component[i] == component[j]:
                heights.append(j - i)
            else:
                component = [component[i] if c == component[j] else c for c in component]
        return heights

    def offset(self, point: Point) -> list[int]:
        """Return ``mu - lambda - rho_n`` in simple roots."""
        steps = (m - x - r for m, x, r in zip(point.mu, point.lam, self.root_sum))
        return [total // 2 for total in accumulate(steps)][:-1]

    def best_entries(self, positions: Container[int], entries: Container[int]) -> list[int]:
        """Return the entry of each position, when ``positions`` take ``entries`` and the others the rest, in order."""
        queues: list[list[int]] = [[], [], [], []]
        for k in reversed(range(self.size)):
            queues[2 * self.kinds[k] + (k in entries)].append(k)
        return [queues[2 * kind + (i in positions)].pop() for i, kind in enumerate(self.kinds)]

    def exponents(self, point: Point) -> Point:
        """Return integers whose differences ``mu[k] - lam[i]`` are the exponents of the flow formula."""
        mu = [entry // 2 for entry in point.mu]
        own = ((m - x + self.valences[kind]) // 2 - 1 for m, x, kind in zip(point.mu, point.lam, self.kinds))
        return Point([m - e for m, e in zip(mu, own)], mu)

    def value_bound(self, point: Point) -> int:
        r"""
        Bound the absolute value of the true sum at ``point``, where mu's blocks are sorted.

        A partition is fixed by its coefficients x on the d roots outside a spanning tree, and the sum of
        x * height over them is at most the height H of the offset. The unit cubes at those x are disjoint
        and lie in a simplex, whose volume bounds one term. Permuting mu only lowers H.
        """
        heights = self._chord_heights
        side = max(0, sum(self.offset(point))) + sum(heights)
        return self.terms * (side**self.degree // (factorial(self.degree) * prod(heights)))


_shared = lru_cache(maxsize=256)(Network)


def network_of(edges: Sequence[tuple[int, int]], size: int, permuted: bool) -> Network | None:
    """Return the network whose roots are ``edges``, if there is one."""
    joined = {j for i, j in edges if i == 0}
    for pattern in ("".join("ab"[i in joined] for i in range(size)), "a" * size) if edges else ():
        network = _shared(pattern, permuted)
        if network.degree + size - 1 == len(edges) and set(network.roots) == set(edges):
            return network
    return None
