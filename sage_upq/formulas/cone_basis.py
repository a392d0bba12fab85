"""A basis for the lattice of some restricted roots, on which all of them are nonnegative. Offsets are in that basis."""

from collections.abc import Sequence

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.blattner.coefficients import Coefficients, coefficients_on
from sage_upq.pieces.lines import Split
from sage_upq.residues.lattice import hermite_form
from sage_upq.vectors import Doubled, Offset, Vector, combination, denominator_of, dot, integer_multiple, quotient, unit


def _least_first(vectors: list[Vector]) -> list[Vector] | None:
    """Return the least independent vectors, if the others are sums of them. For a symmetric subgroup they are."""
    rows = matrix(QQ, vectors)
    basis = [vectors[i] for i in rows.pivot_rows()]
    coefficients = matrix(QQ, basis).solve_left(rows)
    return basis if coefficients.denominator() == 1 and min(coefficients.list()) >= 0 else None


def _sheared(vectors: list[Vector]) -> list[Vector]:
    """
    Return a basis that always serves. On an echelon basis, the first coordinate of a vector that is not 0 is positive.

    So adding a multiple of the earlier coordinates to each makes it nonnegative on all the vectors.
    """
    basis = matrix(ZZ, [row for row in hermite_form(matrix(ZZ, vectors))[0] if row])
    coefficients = basis.solve_left(matrix(ZZ, vectors))
    for j in range(1, basis.nrows()):
        times = max([0, *((-row[j] / sum(row[:j])).ceil() for row in coefficients.change_ring(QQ) if row[j] < 0)])
        for i in range(j):
            coefficients.add_multiple_of_column(j, i, times)
            basis.add_multiple_of_row(i, j, -times)
    return [tuple(map(int, row)) for row in basis]


class ConeBasis:
    """The ``vectors`` are positive in the lexicographic order that begins with the values of some ``forms``."""

    def __init__(self, vectors: Sequence[Vector], forms: Sequence[Sequence[int]], dimension: int) -> None:
        extended = [(*(dot(form, own) for form in forms), *own) for own in set(vectors) if any(own)]
        self._scale = denominator_of(x for own in extended for x in own)
        scaled = sorted(integer_multiple(own, self._scale) for own in extended)
        basis = [own[len(forms) :] for own in (scaled and (_least_first(scaled) or _sheared(scaled)))]
        #: The basis, as weights of the subgroup.
        self.steps = [tuple(quotient(x, self._scale) for x in own) for own in basis]
        identity = Coefficients([unit(j, dimension) for j in range(dimension)], 0, 1)
        self._coefficients = coefficients_on(tuple(basis)) if basis else identity

    def split(self, twice: Doubled) -> Split:
        """Return the rational coefficients of a weight, and numbers that vanish if it is in the span."""
        rows, length, scale = self._coefficients
        found = [QQ(x) * self._scale / (2 * scale) for x in combination(twice, rows)]
        return Split(found[:length], found[length:])

    def offset(self, twice: Doubled) -> Offset | None:
        """Return the coefficients of a weight, or None if it is not in the lattice."""
        rows, length, scale = self._coefficients
        found = combination(twice, rows)
        pairs = [divmod(x * self._scale, 2 * scale) for x in found[:length]]
        return None if any(found[length:]) or any(rest for _, rest in pairs) else tuple(x for x, _ in pairs)

    def of_root(self, vector: Vector) -> Offset:
        """Return the coefficients of a vector of the lattice, which is not doubled."""
        found = self.offset(tuple(2 * x for x in vector))
        assert found is not None
        return found
