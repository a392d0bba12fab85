"""
The roots of G and of K, as integer vectors on the weight lattice of K's torus. Every group shares this class.

If G has a greater rank than K, its roots are restricted to that torus, and make a root system again. Two that the
involution exchanges have one restriction, a *complex* root, which is both a root of K and a weight of p. In SL(2m+1,R)
the fixed roots restrict to twice the short complex ones. They are weights of p, and are not counted among the roots.

A weight is fixed by its *labels*, on the fundamental weights, and its *charges*: one for each circle in the centre.
"""

from collections.abc import Iterable, Sequence
from itertools import compress
from math import prod
from typing import NamedTuple

import numpy
from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Scalar
from sage_upq.arrays import exact_product, exact_quotient, integer_array, row_products
from sage_upq.caching import cached_property
from sage_upq.vectors import (
    Doubled,
    Form,
    Offset,
    Root,
    Vector,
    combination,
    dot,
    folded,
    plus,
    quotient,
    reduced,
    scaled,
)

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
    #: For each charge, the indices of the charges of ``whole`` that add up to it. A split centre is in none.
    central_orbits: tuple[tuple[int, ...], ...] = ()


class RootDatum:
    """Simple roots, of which those with an index in ``noncompact`` are noncompact, and the ``table`` of all roots."""

    #: The forms that give the charges. Each is the sum of some coordinates, which no other has.
    centre: tuple[Form, ...] = ()
    central_orbits: tuple[tuple[int, ...], ...] = ()

    def __init__(
        self,
        simple: Sequence[Root],
        noncompact: Iterable[int],
        table: RootTable,
        restriction: Restriction | None = None,
        centre: Sequence[Form] = (),
    ) -> None:
        self.simple, self.centre = tuple(simple), tuple(centre)
        self.noncompact = frozenset(noncompact)
        self.table = table
        self.rank = len(simple)
        self.dimension = self.rank + len(centre)
        self.has_equal_rank = restriction is None
        self.whole, self.involution, self.complex_roots, self.halves, self.central_orbits = restriction or Restriction(
            self, tuple(range(self.rank)), frozenset(), frozenset()
        )
        #: For each simple root, the indices of the one or two simple roots of ``whole`` that restrict to it.
        self.orbits = orbits_of(self.involution)

    @cached_property
    def orbit_of(self) -> dict[int, int]:
        """The index of the restriction of each simple root of ``whole``."""
        return {node: index for index, orbit in enumerate(self.orbits) for node in orbit}

    def restricted(self, labels: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Restrict the labels of a weight of ``whole`` to K's torus. The same sums restrict those of a root."""
        return tuple(sum(labels[node] for node in orbit) for orbit in self.orbits)

    @cached_property
    def _label_forms(self) -> list[Form]:
        """They are the simple coroots, except at the middle of SL(2m+1,R), where the coroot is twice the form."""
        return [reduced(root.coroot) for root in self.simple]

    def labels_of(self, weight: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Return the coefficients of a weight on the fundamental weights."""
        return tuple(dot(form, weight) for form in self._label_forms) if self.centre else tuple(weight)

    def charges_of(self, weight: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Return the charges of a weight."""
        return tuple(dot(form, weight) for form in self.centre)

    def with_labels(self, labels: Sequence[Scalar], charges: Sequence[Scalar | None] = ()) -> tuple[Scalar, ...]:
        """Return the weight with these labels and charges. A missing charge is chosen so as to need no fraction."""
        if not self.centre:
            return tuple(labels)
        entries = [0] * self.dimension
        for label, form in zip(reversed(labels), reversed(self._label_forms)):  # a form is 1 at its first coordinate
            entries[form.index(1)] = label - dot(form, entries)
        weight = tuple(entries)
        for form, charge in zip(self.centre, charges):
            if charge is not None:
                weight = plus(weight, form, quotient(charge - dot(form, weight), sum(form)))
        return weight

    def restricted_weight(self, weight: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Restrict a weight of ``whole`` to K's torus."""
        if self.has_equal_rank:
            return tuple(weight)
        charges = self.whole.charges_of(weight)
        own = [sum(charges[k] for k in orbit) for orbit in self.central_orbits]
        return self.with_labels(self.restricted(self.whole.labels_of(weight)), own)

    def lifted_charges(self, charges: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Return the charges on ``whole`` that the involution fixes, and that restrict to these."""
        return tuple(charges) if self.has_equal_rank else _shared(charges, self.central_orbits, len(self.whole.centre))

    def lifted(self, weight: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Return the weight of ``whole`` that the involution fixes, and that has this restriction."""
        if self.has_equal_rank:
            return tuple(weight)
        labels = _shared(self.labels_of(weight), self.orbits, self.whole.rank)
        return self.whole.with_labels(labels, self.lifted_charges(self.charges_of(weight)))

    def extended(self, weight: Vector) -> Vector:
        """Return a weight of ``whole`` that has this restriction and needs no fraction: it is 0 on second copies."""
        if self.has_equal_rank:
            return weight
        labels = dict(zip((orbit[0] for orbit in self.orbits), self.labels_of(weight)))
        charges: list[int | None] = [None] * len(self.whole.centre)
        for orbit, charge in zip(self.central_orbits, self.charges_of(weight)):
            for k in orbit:
                charges[k] = charge if k == orbit[0] else 0
        return self.whole.with_labels([labels.get(node, 0) for node in range(self.whole.rank)], charges)

    @cached_property
    def rho_labels(self) -> Vector:
        """The pairings of rho with the simple coroots. They are 1, but for complex roots."""
        return tuple(len(orbit) * max(root.coroot) for orbit, root in zip(self.orbits, self.simple))

    @cached_property
    def coroot_sum(self) -> Vector:
        """The sum of all of G's positive coroots, on the simple coroots."""
        whole_sum = list(map(sum, zip(*(coroot for _, coroot in self.whole.table))))
        # A simple coroot is the sum of those in its orbit, or twice that if they are neighbours.
        return tuple(whole_sum[orbit[0]] * len(orbit) // label for orbit, label in zip(self.orbits, self.rho_labels))

    @cached_property
    def cartan(self) -> tuple[Vector, ...]:
        """Row i pairs the simple roots with the i-th simple coroot."""
        if not self.rank:
            return ()
        vectors, coroots = zip(*self.simple)
        return tuple(rows_of(integer_array(coroots) @ integer_array(vectors).T))

    @cached_property
    def inverse_cartan(self) -> tuple[list[Form], int]:
        """Linear forms on labels, and their common denominator, that give the coefficients on the simple roots."""
        return integer_inverse(self.cartan)

    @cached_property
    def coweights(self) -> tuple[list[Form], int]:
        """Linear forms, and their common denominator, that give the coefficients of a sum of roots."""
        rows, denominator = self.inverse_cartan
        coroots = [root.coroot for root in self.simple]
        return [combination(row, coroots) for row in rows], denominator

    @cached_property
    def positive_roots(self) -> dict[Offset, Root]:
        """The positive roots by height, keyed by their coefficients."""
        sums = (
            integer_array(column) @ integer_array(basis) for column, basis in zip(zip(*self.table), zip(*self.simple))
        )
        return {key: Root(*pair) for (key, _), *pair in zip(self.table, *map(rows_of, sums))}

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

    def k_dimensions(self, mus: NDArray, denominator: int) -> NDArray:
        """Return the same for each row, over a denominator."""
        coroots = [root.coroot for root in self.compact_roots]
        if not coroots:
            return numpy.ones(len(mus), dtype=numpy.int64)
        pairings = exact_quotient(exact_product(mus, list(zip(*coroots)), (0,) * len(coroots)), 2 * denominator)
        return exact_quotient(row_products(pairings), self._weyl_denominator >> len(coroots))

    @cached_property
    def _weyl_denominator(self) -> int:
        return self._weyl_product(self.twice_rho_c)

    def _weyl_product(self, weight: Doubled) -> int:
        return prod(dot(weight, root.coroot) for root in self.compact_roots)


def orbits_of(involution: Sequence[int]) -> list[tuple[int, ...]]:
    """Return the orbits of an involution, in the order of their first nodes."""
    return [tuple(sorted({node, image})) for node, image in enumerate(involution) if node <= image]


def _shared(totals: Sequence[Scalar], orbits: Sequence[Sequence[int]], length: int) -> tuple[Scalar, ...]:
    """Share each total equally among the places of its orbit. Other places get 0."""
    shares = {place: quotient(total, len(orbit)) for total, orbit in zip(totals, orbits) for place in orbit}
    return tuple(shares.get(place, 0) for place in range(length))


def rows_of(array: NDArray) -> list[Vector]:
    """Return the rows of an array as tuples."""
    return list(map(tuple, array.tolist()))


def integer_inverse(rows: Sequence[Vector]) -> tuple[list[Vector], int]:
    """Return the inverse of an integer matrix, as integers and their common denominator."""
    inverse = matrix(ZZ, rows).inverse()
    return [tuple(map(int, row)) for row in inverse * inverse.denominator()], int(inverse.denominator())
