"""The positive system of a discrete series, in which weights are measured from the lowest K-type."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.groups.root_datum import RootDatum
from sage_upq.vectors import Root, Vector, combination, dot, plus


class PositiveSystem:
    """The image of the standard simple roots under a word of reflections. "Coefficients" are on these roots."""

    def __init__(self, datum: RootDatum, word: Sequence[int]) -> None:
        self.datum = datum
        simple = list(datum.simple)
        odd = [i in datum.noncompact for i in range(datum.rank)]
        for i in word:
            mirror, mirror_odd = simple[i], odd[i]
            for j, (down, up) in enumerate(zip(datum.cartan[i], (row[i] for row in datum.cartan))):
                if down:
                    vector, coroot = simple[j]
                    simple[j] = Root(plus(vector, mirror.vector, -down), plus(coroot, mirror.coroot, -up))
                    odd[j] ^= mirror_odd and down % 2 == 1
        self.simple = simple
        #: Whether each simple root is noncompact.
        self.odd = tuple(odd)

    @cached_property
    def noncompact(self) -> tuple[Vector, ...]:
        """The coefficients of the noncompact positive roots, by height."""
        return tuple(key for key in self.datum.expansions if dot(key, self.odd) % 2)

    @cached_property
    def coweights(self) -> tuple[list[Vector], int]:
        """Linear forms, and their common denominator, that give the coefficients of a sum of roots."""
        forms = matrix(ZZ, self.datum.cartan).inverse() * matrix(ZZ, [root.coroot for root in self.simple])
        denominator = forms.denominator()
        return [tuple(map(int, row)) for row in denominator * forms], int(denominator)

    def vector(self, coefficients: Sequence[int]) -> Vector:
        """Return the sum of simple roots with these coefficients."""
        return combination(coefficients, [root.vector for root in self.simple])

    def scaled_coefficients(self, vector: Vector) -> Vector | None:
        """Return the coefficients of ``vector`` times the denominator, or None outside the span of the roots."""
        forms, denominator = self.coweights
        scaled = tuple(dot(form, vector) for form in forms)
        semisimple = self.datum.rank == self.datum.dimension
        return scaled if semisimple or not any(plus(self.vector(scaled), vector, -denominator)) else None

    def coefficients(self, twice: Vector) -> Vector | None:
        """Return the coefficients of half of ``twice``, or None if that is not in the root lattice."""
        scaled, denominator = self.scaled_coefficients(twice), 2 * self.coweights[1]
        if scaled is None or any(x % denominator for x in scaled):
            return None
        return tuple(x // denominator for x in scaled)

    @cached_property
    def compact_simple(self) -> list[Root]:
        """The simple roots of K by their coefficients, with their coroots as forms in the coefficients."""
        forms, denominator = self.coweights
        return [
            Root(
                tuple(dot(form, root.vector) // denominator for form in forms),
                tuple(dot(simple.vector, root.coroot) for simple in self.simple),
            )
            for root in self.datum.compact_simple
        ]


def positive_system(datum: RootDatum, lam: Vector) -> PositiveSystem:
    """Return the positive system for which the regular weight ``lam`` is dominant."""
    labels = tuple(dot(lam, root.coroot) for root in datum.simple)
    word = []
    while (i := next((i for i, label in enumerate(labels) if label < 0), None)) is not None:
        labels = plus(labels, [row[i] for row in datum.cartan], -labels[i])
        word.append(i)
    return _shared_system(datum, tuple(word))


_shared_system = lru_cache(maxsize=128)(PositiveSystem)
