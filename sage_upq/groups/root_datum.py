"""The roots of G and of K, as integer vectors."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations
from math import prod

from sage_upq.vectors import Root, Vector, dot, plus, unit


class RootDatum:
    """Simple roots, of which those with an index in ``noncompact`` are noncompact."""

    def __init__(self, simple: Sequence[Root], noncompact: Iterable[int]) -> None:
        self.simple = tuple(simple)
        self.noncompact = frozenset(noncompact)
        self.rank = len(simple)
        self.dimension = len(simple[0].vector)

    @cached_property
    def cartan(self) -> list[Vector]:
        """Row i pairs the simple roots with the i-th simple coroot."""
        return [tuple(dot(root.vector, row.coroot) for root in self.simple) for row in self.simple]

    @cached_property
    def expansions(self) -> dict[Vector, Root]:
        """The positive roots by height, keyed by their coefficients. Sage's own list is 50 times slower."""
        found = {unit(i, self.rank): root for i, root in enumerate(self.simple)}
        labels = {unit(i, self.rank): column for i, column in enumerate(zip(*self.cartan))}
        columns = list(labels.values())
        queue = list(found)
        for coefficients in queue:
            for i, label in enumerate(labels[coefficients]):
                if label < 0 and (higher := plus(coefficients, unit(i, self.rank), -label)) not in found:
                    root, mirror = found[coefficients], self.simple[i]
                    coroot = plus(root.coroot, mirror.coroot, -dot(mirror.vector, root.coroot))
                    found[higher] = Root(mirror.reflect(root.vector), coroot)
                    labels[higher] = plus(labels[coefficients], columns[i], -label)
                    queue.append(higher)
        return {key: found[key] for key in sorted(found, key=lambda key: (-sum(key), key), reverse=True)}

    def is_compact(self, coefficients: Sequence[int]) -> bool:
        """Tell whether the root with these coefficients on the simple roots is compact."""
        return sum(coefficients[i] for i in self.noncompact) % 2 == 0

    @cached_property
    def compact_roots(self) -> list[Root]:
        """The positive roots of K, by height."""
        return [root for key, root in self.expansions.items() if self.is_compact(key)]

    @cached_property
    def noncompact_roots(self) -> list[Root]:
        """The other positive roots, by height."""
        return [root for key, root in self.expansions.items() if not self.is_compact(key)]

    @cached_property
    def compact_simple(self) -> list[Root]:
        """The simple roots of K."""
        return [root for root in self.compact_roots if dot(self.twice_rho_c, root.coroot) == 2]

    @cached_property
    def twice_rho_c(self) -> Vector:
        """The sum of the positive roots of K."""
        return tuple(map(sum, zip((0,) * self.dimension, *(root.vector for root in self.compact_roots))))

    def twice_rho_n(self, lam: Vector) -> Vector:
        """Return the sum of the noncompact roots that are positive on ``lam``."""
        total = (0,) * self.dimension
        for root in self.noncompact_roots:
            total = plus(total, root.vector, 1 if dot(lam, root.coroot) > 0 else -1)
        return total

    def k_chamber(self, weight: Vector) -> tuple[Vector, int]:
        """Move a weight into K's chamber. Also return the sign of the move, or 0 if it is on a wall."""
        weight, _, sign = self.k_chamber_along(weight, weight, 0)
        return weight, sign if all(dot(weight, root.coroot) for root in self.compact_simple) else 0

    def k_chamber_along(self, start: Vector, velocity: Vector, t: int) -> tuple[Vector, Vector, int]:
        """Move a line so that just after time ``t`` it is in K's chamber. Also return the sign of the move."""
        sign, moved = 1, True
        while moved:
            moved = False
            for root in self.compact_simple:
                speed = dot(velocity, root.coroot)
                if (dot(start, root.coroot) + t * speed, speed) < (0, 0):
                    start, velocity, sign, moved = root.reflect(start), root.reflect(velocity), -sign, True
        return start, velocity, sign

    def k_dimension(self, mu: Vector) -> int:
        """Apply Weyl's dimension formula to twice the Harish-Chandra parameter of a K-type."""
        return self._weyl_product(mu) // self._weyl_denominator

    @cached_property
    def _weyl_denominator(self) -> int:
        return self._weyl_product(self.twice_rho_c)

    def _weyl_product(self, weight: Vector) -> int:
        return prod(dot(weight, root.coroot) for root in self.compact_roots)


class UnitaryDatum(RootDatum):
    """U(p,q), with closed formulas for all that a single multiplicity needs."""

    def __init__(self, p: int, q: int) -> None:
        differences = [plus(unit(i, p + q), unit(i + 1, p + q), -1) for i in range(p + q - 1)]
        super().__init__([Root(vector, vector) for vector in differences], [p - 1])
        self.p, self.q = p, q
        self.compact_simple = [root for i, root in enumerate(self.simple) if i != p - 1]
        self.twice_rho_c = (*range(p - 1, -p, -2), *range(q - 1, -q, -2))

    def twice_rho_n(self, lam: Vector) -> Vector:
        """Return the sum of the noncompact roots that are positive on ``lam``."""
        a, b = lam[: self.p], lam[self.p :]
        return tuple(sum(1 if x > y else -1 for y in other) for own, other in ((a, b), (b, a)) for x in own)

    def k_chamber(self, weight: Vector) -> tuple[Vector, int]:
        """Sort the blocks. Also return the sign of the permutation, or 0 if an entry is repeated."""
        a, b = weight[: self.p], weight[self.p :]
        signs = ((x > y) - (x < y) for block in (a, b) for x, y in combinations(block, 2))
        return (*sorted(a, reverse=True), *sorted(b, reverse=True)), prod(signs)

    def _weyl_product(self, weight: Vector) -> int:
        return prod(x - y for block in (weight[: self.p], weight[self.p :]) for x, y in combinations(block, 2))
