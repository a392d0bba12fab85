"""The lattice that a list of vectors generates."""

from collections.abc import Sequence

from numpy.typing import NDArray
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatrix, SageRational
from sage_upq.arrays import exact_product, integer_array, zero_rows
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.pieces.lines import Split
from sage_upq.vectors import Form, Vector, dot


class Lattice:
    """A lattice with its Hermite basis. A point's coordinates on it are read from the ``pivots`` alone."""

    def __init__(self, vectors: Sequence[Sequence[SageRational]], dimension: int) -> None:
        generators = matrix(QQ, len(vectors), dimension, [list(vector) for vector in vectors])
        scale = generators.denominator()
        hermite = (scale * generators).change_ring(ZZ).hermite_form(algorithm="flint")
        self.basis = hermite[: sum(map(bool, hermite))] / scale
        self.rank: int = self.basis.nrows()
        self.dimension = dimension
        self.pivots: tuple[int, ...] = self.basis.pivots()
        #: Its rows are the coordinates, as linear forms on the ambient space.
        self.forms = matrix(QQ, self.rank, dimension)
        self.forms[:, list(self.pivots)] = self.basis.matrix_from_columns(self.pivots).inverse().transpose()
        #: Its rows vanish on the span.
        self.equations = self.basis.right_kernel_matrix()
        self._forms = [cleared(row.list()) for row in self.forms]
        self._equations = [cleared(row.list())[0] for row in self.equations]

    def split(self, point: Sequence[SageRational]) -> Split:
        """Return the coordinates of a rational point, and how far it is from the span."""
        coordinates = [QQ(dot(form, point)) / denominator for form, denominator in self._forms]
        return Split(coordinates, [QQ(dot(form, point)) for form in self._equations])

    def within(self, terms: Terms) -> Terms:
        """Return those of some points that are in the lattice, by their coordinates."""
        forms, denominators = zip(*self._forms)
        numerators, divisors = _values(forms, terms.offsets), integer_array(denominators)
        kept = zero_rows(numerators % divisors)
        if self._equations:
            kept &= zero_rows(_values(self._equations, terms.offsets))
        return Terms(numerators[kept] // divisors, terms.counts[kept])

    def coordinates(self, point: Sequence[SageRational]) -> Vector:
        """Return the coordinates of a point of the lattice."""
        return tuple(int(dot(form, point)) // denominator for form, denominator in self._forms)


def _values(forms: Sequence[Form], points: NDArray) -> NDArray:
    """Return the value of each form at each point, with a row for each point."""
    return exact_product(points, list(zip(*forms)), (0,) * len(forms))


def hermite_form(rows: SageMatrix) -> tuple[SageMatrix, SageMatrix]:
    """Return Hermite's form of an integer matrix and the row operations, by FLINT: PARI is not safe in threads."""
    both = rows.augment(matrix.identity(ZZ, rows.nrows())).hermite_form(algorithm="flint")
    return both[:, : rows.ncols()], both[:, rows.ncols() :]


def cleared(point: Sequence[SageRational]) -> tuple[Vector, int]:
    """Return a rational point as integers, and their common denominator."""
    denominator = ZZ.one()
    for x in point:
        denominator = denominator.lcm(QQ(x).denominator())
    return tuple(int(x * denominator) for x in point), int(denominator)
