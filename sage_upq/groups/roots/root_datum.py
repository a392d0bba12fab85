"""
The roots of G and of K, as integer vectors on the weight lattice of K's torus. Every group shares this class.

If G has a greater rank than K, its roots are restricted to that torus, and make a root system again. Two that the
involution exchanges have one restriction, a *complex* root, which is both a root of K and a weight of p. In SL(2m+1,R)
the fixed roots restrict to twice the short complex ones. They are weights of p, and are not counted among the roots.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, compress
from math import prod
from operator import floordiv, sub
from typing import NamedTuple

import numpy
from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Scalar
from sage_upq.arrays import exact_product, integer_array, integer_type, largest_entry, row_products
from sage_upq.caching import cached_property
from sage_upq.groups.roots.cartan import Factors, cartan_type
from sage_upq.vectors import Doubled, Form, Offset, Root, Vector, dot, folded, plus, scaled, unit

#: The positive roots by height: the coefficients of each on the simple roots, and of its coroot on the simple coroots.
RootTable = tuple[tuple[Offset, Offset], ...]


class Restriction(NamedTuple):
    """How the roots of a group of unequal rank come from those of its whole Cartan subalgebra."""

    whole: "RootDatum"
    #: The image of each simple root of ``whole``, by index.
    involution: tuple[int, ...]
    complex_roots: frozenset[Offset]
    #: The complex roots whose doubles are weights of p too.
    halves: frozenset[Offset]


class RootDatum:
    """Simple roots, of which those with an index in ``noncompact`` are noncompact, and the ``table`` of all roots."""

    #: Linear forms that vanish on the roots, one for each dimension of the centre.
    centre: tuple[Form, ...] = ()

    def __init__(
        self,
        simple: Sequence[Root],
        noncompact: Iterable[int],
        table: RootTable,
        restriction: Restriction | None = None,
    ) -> None:
        self.simple = tuple(simple)
        self.noncompact = frozenset(noncompact)
        self.table = table
        self.rank = len(simple)
        self.dimension = len(simple[0].vector)
        self.has_equal_rank = restriction is None
        self.whole, self.involution, self.complex_roots, self.halves = restriction or Restriction(
            self, tuple(range(self.rank)), frozenset(), frozenset()
        )
        #: For each simple root, the indices of the one or two simple roots of ``whole`` that restrict to it.
        self.orbits = orbits_of(self.involution)

    @cached_property
    def orbit_of(self) -> dict[int, int]:
        """The index of the restriction of each simple root of ``whole``."""
        return {node: index for index, orbit in enumerate(self.orbits) for node in orbit}

    def restricted(self, labels: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Restrict a weight of ``whole`` to K's torus. The same sums restrict the coefficients of a root."""
        return tuple(sum(labels[node] for node in orbit) for orbit in self.orbits)

    def with_labels(self, labels: Sequence[int], like: Vector = ()) -> Vector:
        """Return a weight with these coefficients on the fundamental weights, and the central part of ``like``."""
        return tuple(labels)

    def labels_of(self, weight: Vector) -> Vector:
        """Return the coefficients of a weight on the fundamental weights."""
        return weight

    def lifted(self, twice: Doubled) -> Doubled:
        """Return the weight of ``whole`` that the involution fixes and that has this restriction, both doubled."""
        if self.has_equal_rank:
            return twice
        orbits = (self.orbit_of[node] for node in range(self.whole.rank))
        return tuple(twice[index] // len(self.orbits[index]) for index in orbits)

    @cached_property
    def rho_labels(self) -> Vector:
        """The pairings of rho with the simple coroots. They are 1, but for complex roots."""
        rho = tuple(map(len, self.orbits))
        return rho if self.has_equal_rank else tuple(dot(rho, root.coroot) for root in self.simple)

    @cached_property
    def coroot_sum(self) -> Vector:
        """The sum of all of G's positive coroots, on the simple coroots."""
        whole_sum = list(map(sum, zip(*(coroot for _, coroot in self.whole.table))))
        # A simple coroot is the sum of those in its orbit, or twice that if they are neighbours.
        return tuple(whole_sum[orbit[0]] * len(orbit) // label for orbit, label in zip(self.orbits, self.rho_labels))

    @cached_property
    def cartan(self) -> tuple[Vector, ...]:
        """Row i pairs the simple roots with the i-th simple coroot."""
        vectors, coroots = zip(*self.simple)
        return tuple(_rows(integer_array(coroots) @ integer_array(vectors).T))

    @cached_property
    def inverse_cartan(self) -> tuple[list[Form], int]:
        """Linear forms on labels, and their common denominator, that give the coefficients on the simple roots."""
        return _inverse(self.cartan)

    @cached_property
    def coweights(self) -> tuple[list[Form], int]:
        """Linear forms, and their common denominator, that give the coefficients of a sum of roots."""
        return _inverse(list(zip(*(root.vector for root in self.simple))))

    @cached_property
    def positive_roots(self) -> dict[Offset, Root]:
        """The positive roots by height, keyed by their coefficients."""
        sums = (
            integer_array(column) @ integer_array(basis) for column, basis in zip(zip(*self.table), zip(*self.simple))
        )
        return {key: Root(*pair) for (key, _), *pair in zip(self.table, *map(_rows, sums))}

    @cached_property
    def coroot_coefficients(self) -> dict[Offset, Offset]:
        """The coefficients of each positive root's coroot on the simple coroots, keyed by those of the root."""
        return dict(self.table)

    def roots_on(self, nodes: Sequence[int]) -> list[Offset]:
        """Return the positive roots that are sums of the simple roots with these indices."""
        return [key for key, _ in self.table if sum(key[i] for i in nodes) == sum(key)]

    def is_compact(self, coefficients: Offset) -> bool:
        """Tell whether the root with these coefficients on the simple roots is a root of K."""
        return coefficients in self.complex_roots or sum(coefficients[i] for i in self.noncompact) % 2 == 0

    def weights_of_p(self, odd: Sequence[bool], roots: Iterable[Offset]) -> list[Offset]:
        """Return the weights of p along some roots, by height, if ``odd`` tells the noncompact simple roots."""
        found = [key for key in roots if sum(compress(key, odd)) % 2 or key in self.complex_roots]
        if self.halves:
            found = sorted([*found, *(scaled(key, 2) for key in found if key in self.halves)], key=sum)
        return found

    def restricted_sum(self, roots: Iterable[Offset]) -> Offset:
        """Return the sum of all the roots of G that restrict to these, or to their doubles."""
        weighted = [scaled(key, 4 if key in self.halves else 2) if key in self.complex_roots else key for key in roots]
        return tuple(map(sum, zip((0,) * self.rank, *weighted)))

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
        return folded(weight, self.compact_simple)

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


def orbits_of(involution: Sequence[int]) -> list[tuple[int, ...]]:
    """Return the orbits of an involution, in the order of their first nodes."""
    return [tuple(sorted({node, image})) for node, image in enumerate(involution) if node <= image]


def _rows(array: NDArray) -> list[Vector]:
    return list(map(tuple, array.tolist()))


def _inverse(rows: Sequence[Vector]) -> tuple[list[Vector], int]:
    """Return the inverse of an integer matrix, as integers and their common denominator."""
    inverse = matrix(ZZ, rows).inverse()
    return [tuple(map(int, row)) for row in inverse * inverse.denominator()], int(inverse.denominator())


def semisimple_datum(cartan: Sequence[Vector], noncompact: Iterable[int], table: RootTable) -> RootDatum:
    """Return the datum of a simply connected group, in fundamental weights."""
    return RootDatum([Root(column, unit(i, len(cartan))) for i, column in enumerate(zip(*cartan))], noncompact, table)


def restricted_datum(whole: RootDatum, involution: tuple[int, ...], noncompact: Iterable[int]) -> RootDatum:
    """
    Return the datum of a group of unequal rank. A weight has one entry for each orbit: the sum of the labels in it.

    The coroot of a complex root is the multiple of the sum of two coroots that pairs to 2 with it. That is the sum
    itself if the two roots are orthogonal. If they add up to a root, it is twice the sum.
    """
    orbits = orbits_of(involution)

    def restricted(vector: Vector) -> Vector:
        return tuple(sum(vector[node] for node in orbit) for orbit in orbits)

    vectors = [restricted(whole.simple[orbit[0]].vector) for orbit in orbits]
    scales = [2 // vector[index] for index, vector in enumerate(vectors)]
    simple = [Root(vector, scaled(unit(i, len(orbits)), scales[i])) for i, vector in enumerate(vectors)]

    fixed: dict[Offset, Form] = {}
    moved: dict[Offset, Form] = {}
    for key, coroot in whole.table:  # each coroot is written as a form on the entries
        if all(key[node] == key[image] for node, image in enumerate(involution)):
            fixed[restricted(key)] = tuple(coroot[orbit[0]] for orbit in orbits)
        else:
            moved[restricted(key)] = tuple(coroot[orbit[0]] + coroot[orbit[-1]] for orbit in orbits)
    halves = frozenset(key for key in moved if scaled(key, 2) in fixed)
    for key in halves:
        moved[key] = scaled(moved[key], 2)
        del fixed[scaled(key, 2)]
    table = by_height((key, tuple(map(floordiv, form, scales))) for key, form in (fixed | moved).items())
    own = [orbits.index((node,)) for node in noncompact]
    return RootDatum(simple, own, table, Restriction(whole, involution, frozenset(moved), halves))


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

    def with_labels(self, labels: Sequence[int], like: Vector = ()) -> Vector:
        """The sum of the entries is that of ``like``, which must allow integers. Without it, the first entry is 0."""
        entries = list(accumulate(labels, sub, initial=0))
        shift = (sum(like) - sum(entries)) // len(entries) if like else 0
        return tuple(x + shift for x in entries)

    def labels_of(self, weight: Vector) -> Vector:
        """Return the differences of neighbours."""
        return plus(weight, weight[1:], -1)

    def _weyl_product(self, weight: Doubled) -> int:
        return prod(x - y for block in (weight[: self._p], weight[self._p :]) for x, y in combinations(block, 2))
