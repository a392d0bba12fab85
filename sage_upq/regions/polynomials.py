"""The formula for the multiplicity on a cell."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from math import comb

from sage.rings.integer_ring import ZZ

from sage_upq.algorithms import residue
from sage_upq.aliases import SagePolynomial, SageRing, Scalar
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.sweep.values import polynomial_values
from sage_upq.pieces.quasipolynomial import Term
from sage_upq.regions.space import Space
from sage_upq.residues.formulas import Factors, Formula
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Vector, dot, plus, unit

MAX_MONOMIALS = 100_000


def formula_terms(space: Space, cell: Vector, coordinates: Sequence[SagePolynomial], ring: SageRing) -> list[Term]:
    """
    Return the terms of the formula on the cell of the generic point ``cell``.

    ``coordinates`` are polynomials for lambda's pairings and for the offset of mu from the lowest K-type.
    They are integers wherever the multiplicity can be nonzero.
    """
    if (size := comb(2 * space.rank + space.degree, space.degree)) > MAX_MONOMIALS:
        raise TooLargeError(
            f"this polynomial is too large: it has up to {size:,} terms, and the limit is {MAX_MONOMIALS:,}"
        )
    if space.network:
        return [((1, (0,) * len(coordinates)), [ring(_interpolated(space, cell)(Factors(coordinates)))])]
    return list(_residue_terms(space, cell, coordinates, ring))


def _twice_point(space: Space, coordinates: Sequence[Scalar]) -> Scalar:
    """Return twice the point of the space with these pairings and this offset."""
    return plus((0,) * space.rank + space.root_sum, coordinates, 2)


def _interpolated(space: Space, cell: Vector) -> Formula:
    """Evaluate the cell's polynomial on a simplex of integer points, and take Newton's differences."""
    assert space.network is not None
    size = 2 * space.rank
    words = combinations_with_replacement(range(size + 1), space.degree)
    grid = sorted((tuple(map(word.count, range(size))) for word in words), key=sum, reverse=True)
    points = [space.by_position(_twice_point(space, k)) for k in grid]
    table = dict(zip(grid, polynomial_values(space.network, space.by_position(cell), points)))
    for j in range(size):
        step = unit(j, size)
        for order in range(1, space.degree + 1):
            for k in grid:
                if k[j] >= order:
                    table[k] -= table[plus(k, step, -1)]
    return Formula((tuple((j, n, 0) for j, n in enumerate(k) if n), ZZ(c)) for k, c in table.items())


def _residue_terms(space: Space, cell: Vector, coordinates: Sequence[SagePolynomial], ring: SageRing) -> Iterator[Term]:
    rank = space.rank
    total, offset = space.pair(cell)
    for term in tracked(residue.terms(total, Stretch(offset)), "terms"):
        # The offset of w mu is an affine function of the coordinates, with integer coefficients.
        columns = [space.moved(unit(i, 2 * rank), term.word)[rank:] for i in range(2 * rank)]
        origin = space.moved(_twice_point(space, (0,) * 2 * rank), term.word)[rank:]
        shift = [x // 2 for x in plus(origin, space.root_sum, -1)]
        image = [dot(row, coordinates) + constant for row, constant in zip(zip(*columns), shift)]
        for (order, form), table in space.residues.terms(term.offset, image, ring):
            rotated = [term.sign * table[(c + dot(form, shift)) % order] for c in range(order)]
            yield (order, tuple(dot(form, column) for column in columns)), rotated
