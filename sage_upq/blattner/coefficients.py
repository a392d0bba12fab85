"""The coefficients of an offset on a few independent vectors."""

from functools import lru_cache
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.vectors import Offset, Vector


class Coefficients(NamedTuple):
    """
    A matrix that tells the sums of ``length`` independent vectors.

    An offset times it gives ``scale`` times its coefficients on those vectors, and then zeros if it is in their span.
    """

    rows: list[Vector]
    length: int
    scale: int


@lru_cache(maxsize=128)
def coefficients_on(vectors: tuple[Offset, ...]) -> Coefficients:
    """Return that matrix."""
    basis = matrix(ZZ, vectors)
    coefficients = basis.solve_right(matrix.identity(basis.nrows()))
    remainder = 1 - coefficients * basis
    scale = coefficients.denominator()
    rows = [tuple(map(int, row)) for row in coefficients.augment(remainder) * scale]
    return Coefficients(rows, basis.nrows(), int(scale))
