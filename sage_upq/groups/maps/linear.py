"""The restriction of weights to a subgroup's torus, on the entries of both groups."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatrix, SageRational
from sage_upq.groups.roots.forms import Form
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import Vector, dot, plus, quotient, unit


class Map(NamedTuple):
    """A form on G's entries for each entry of H. Only on the centre of H may its values be a ``Fraction``."""

    rows: tuple[Vector, ...]

    @staticmethod
    def of(rows: Iterable[Iterable[SageRational]]) -> "Map":
        """Return the map with these rows of any rationals."""
        rationals = (map(QQ, row) for row in rows)
        return Map(tuple(tuple(quotient(int(x.numerator()), int(x.denominator())) for x in row) for row in rationals))

    @staticmethod
    def identity(dimension: int) -> "Map":
        """Return the map from a group to itself."""
        return Map(tuple(unit(j, dimension) for j in range(dimension)))

    def __call__(self, weight: Sequence[int]) -> Vector:
        """Restrict a weight."""
        return tuple([quotient(dot(row, weight), 1) for row in self.rows])

    def matrix(self) -> SageMatrix:
        """Return it as Sage's."""
        return matrix(QQ, [list(map(QQ, row)) for row in self.rows])

    def then(self, second: "Map") -> "Map":
        """Return the restriction in two steps."""
        return Map.of(second.matrix() * self.matrix())


class Subform(NamedTuple):
    """A subgroup, before it is made a public object."""

    form: Form
    map: Map


def in_order(datum: RootDatum, own: RootDatum, restriction: Map) -> Map:
    """
    Conjugate a subgroup within K, so that each positive root of K restricts to a positive vector or to 0.

    The order is lexicographic, and begins with the height on the coroots of H's maximal compact subgroup.
    """
    coroot_sum = list(map(sum, zip(*(root.coroot for root in own.compact_roots))))
    simple, zero = datum.compact_simple, (0,) * (own.dimension + 1)
    images = [(dot(coroot_sum, image), *image) for image in (restriction(root.vector) for root in simple)]
    rows = restriction.rows
    while (i := next((i for i, image in enumerate(images) if image < zero), None)) is not None:
        behind, coroot = images[i], simple[i].coroot
        rows = tuple(plus(row, coroot, -x) if x else row for row, x in zip(rows, behind[1:]))
        images = [plus(image, behind, -dot(root.vector, coroot)) for image, root in zip(images, simple)]
    return Map(rows)
