"""The roots of G and of K, as integer vectors on the weight lattice. U(p,q) and the other groups share this class."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
from math import prod

import numpy
from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.arrays import exact_product, integer_array, integer_type, largest_entry, row_products
from sage_upq.caching import cached_property
from sage_upq.groups.cartan import Factors, cartan_type
from sage_upq.vectors import Doubled, Form, Offset, Root, Vector, dot, plus, unit

#: The positive roots by height: the coefficients of each on the simple roots, and of its coroot on the simple coroots.
RootTable = tuple[tuple[Offset, Offset], ...]


class RootDatum:
    """Simple roots, of which those with an index in ``noncompact`` are noncompact, and the ``table`` of all roots."""

    #: Linear forms that vanish on the roots, one for each dimension of the centre.
    centre: tuple[Form, ...] = ()

    def __init__(self, simple: Sequence[Root], noncompact: Iterable[int], table: RootTable) -> None:
        self.simple = tuple(simple)
        self.noncompact = frozenset(noncompact)
        self.table = table
        self.rank = len(simple)
        self.dimension = len(simple[0].vector)

    @cached_property
    def cartan(self) -> tuple[Vector, ...]:
        """Row i pairs the simple roots with the i-th simple coroot."""
        vectors, coroots = zip(*self.simple)
        return tuple(_rows(integer_array(coroots) @ integer_array(vectors).T))

    @cached_property
    def coweights(self) -> tuple[list[Form], int]:
        """Linear forms, and their common denominator, that give the coefficients of a sum of roots."""
        return _inverse(self.cartan)

    @cached_property
    def positive_roots(self) -> dict[Offset, Root]:
        """The positive roots by height, keyed by their coefficients."""
        sums = (
            integer_array(column) @ integer_array(basis) for column, basis in zip(zip(*self.table), zip(*self.simple))
        )
        return {key: Root(*pair) for (key, _), *pair in zip(self.table, *map(_rows, sums))}

    def roots_on(self, nodes: Sequence[int]) -> list[Offset]:
        """Return the positive roots that are sums of the simple roots with these indices."""
        return [key for key, _ in self.table if sum(key[i] for i in nodes) == sum(key)]

    def is_compact(self, coefficients: Sequence[int]) -> bool:
        """Tell whether the root with these coefficients on the simple roots is compact."""
        return sum(coefficients[i] for i in self.noncompact) % 2 == 0

    @cached_property
    def compact_roots(self) -> list[Root]:
        """The positive roots of K, by height."""
        return [root for key, root in self.positive_roots.items() if self.is_compact(key)]

    @cached_property
    def compact_simple(self) -> list[Root]:
        """The simple roots of K."""
        return [root for root in self.compact_roots if dot(self.twice_rho_c, root.coroot) == 2]

    @cached_property
    def twice_rho_c(self) -> Doubled:
        """The sum of the positive roots of K."""
        return tuple(map(sum, zip((0,) * self.dimension, *(root.vector for root in self.compact_roots))))

    def k_chamber(self, weight: Vector) -> tuple[Vector, int]:
        """Move a weight into K's chamber. Also return the sign of the move, or 0 if it is on a wall."""
        sign = 1
        while behind := next((root for root in self.compact_simple if dot(weight, root.coroot) < 0), None):
            weight, sign = behind.reflect(weight), -sign
        return weight, sign if all(dot(weight, root.coroot) for root in self.compact_simple) else 0

    def k_dimension(self, mu: Doubled) -> int:
        """Apply Weyl's dimension formula to the Harish-Chandra parameter of a K-type."""
        return self._weyl_product(mu) // self._weyl_denominator

    def k_dimensions(self, mus: NDArray) -> NDArray:
        """Return the same for each row."""
        coroots = [root.coroot for root in self.compact_roots]
        if not coroots:
            return numpy.ones(len(mus), dtype=numpy.int64)
        pairings = exact_product(mus, list(zip(*coroots)), (0,) * len(coroots)) // 2
        products, denominator = row_products(pairings), self._weyl_denominator >> len(coroots)
        return products.astype(integer_type(max(denominator, largest_entry(products))), copy=False) // denominator

    @cached_property
    def _weyl_denominator(self) -> int:
        return self._weyl_product(self.twice_rho_c)

    def _weyl_product(self, weight: Doubled) -> int:
        return prod(dot(weight, root.coroot) for root in self.compact_roots)


def _rows(array: NDArray) -> list[Vector]:
    return list(map(tuple, array.tolist()))


def _inverse(rows: Sequence[Vector]) -> tuple[list[Vector], int]:
    """Return the inverse of an integer matrix, as integers and their common denominator."""
    inverse = matrix(ZZ, rows).inverse()
    return [tuple(map(int, row)) for row in inverse * inverse.denominator()], int(inverse.denominator())


def semisimple_datum(cartan: Sequence[Vector], noncompact: Iterable[int], table: RootTable) -> RootDatum:
    """Return the datum of a simply connected group, in fundamental weights."""
    return RootDatum([Root(column, unit(i, len(cartan))) for i, column in enumerate(zip(*cartan))], noncompact, table)


def by_height(pairs: Iterable[tuple[Offset, Offset]]) -> RootTable:
    """Sort roots with their coroots into a table."""
    return tuple(sorted(pairs, key=lambda pair: (-sum(pair[0]), pair[0]), reverse=True))


@lru_cache(maxsize=32)
def sage_roots(factors: Factors) -> tuple[list[Vector], RootTable]:
    """Return the Cartan matrix and the roots of Sage's ambient space. Its root lattice is 30 times slower."""
    space = cartan_type(factors).root_system().ambient_space()
    listed = [*map(space.simple_root, space.index_set()), *space.positive_roots()]
    roots, rank = numpy.zeros((len(listed), space.dimension()), dtype=numpy.int64), len(space.index_set())
    for row, root in zip(roots, listed):
        for j, x in root:
            row[j] = 2 * x
    norms = (roots * roots).sum(axis=1)
    labels = 2 * roots @ roots[:rank].T // norms[:rank]
    cartan = _rows(labels[:rank].T)
    forms, denominator = _inverse(cartan)
    coefficients = labels[rank:] @ integer_array(forms).T // denominator
    return cartan, by_height(zip(_rows(coefficients), _rows(coefficients * norms[:rank] // norms[rank:, None])))


class UnitaryDatum(RootDatum):
    """U(p,q), by closed formulas. Setting up Sage's root system takes longer than a first multiplicity of U(4,4)."""

    def __init__(self, p: int, q: int) -> None:
        n = p + q
        differences = [plus(unit(i, n), unit(i + 1, n), -1) for i in range(n - 1)]
        intervals = ((0,) * i + (1,) * k + (0,) * (n - 1 - i - k) for k in range(1, n) for i in range(n - k))
        super().__init__([Root(x, x) for x in differences], [p - 1] if q else [], tuple((x, x) for x in intervals))
        self._p = p
        self.centre = ((1,) * n,)
        self.coweights = [(1,) * k + (0,) * (n - k) for k in range(1, n)], 1
        self.compact_simple = [root for i, root in enumerate(self.simple) if i != p - 1]
        self.twice_rho_c = (*range(p - 1, -p, -2), *range(q - 1, -q, -2))

    def k_chamber(self, weight: Vector) -> tuple[Vector, int]:
        """Sort the blocks. Also return the sign of the permutation, or 0 if an entry is repeated."""
        a, b = weight[: self._p], weight[self._p :]
        signs = ((x > y) - (x < y) for block in (a, b) for x, y in combinations(block, 2))
        return (*sorted(a, reverse=True), *sorted(b, reverse=True)), prod(signs)

    def _weyl_product(self, weight: Doubled) -> int:
        return prod(x - y for block in (weight[: self._p], weight[self._p :]) for x, y in combinations(block, 2))
