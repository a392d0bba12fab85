"""
The Hilbert series of a unitary highest weight module, whose degree is its level.

Each of Enright's terms is its first K-type times the polynomials on p+. A Wallach module or a ladder needs none of
them: its K-types are listed, and the dimensions of its first levels fix the numerator over (1 - q)^d, where d is the
dimension of its variety.

- In a ladder, the dimension is one polynomial in the level from 0 on. So the numerator has a degree below d.
- A Wallach module is a Cohen-Macaulay ring with rational singularities, which gives the same bound. Its numerator is
  the Hilbert series of an Artinian quotient, and so ends at its first coefficient that is 0.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import count, islice
from math import comb, prod

from sage.combinat.partitions import ZS1_iterator_nk
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolynomial, SageRationalFunction
from sage_upq.arrays import exact_product, integer_array, row_products
from sage_upq.formulas import enright
from sage_upq.formulas.few_rows import has_few_rows, variety_dimension
from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.unitarity import cascade_of, wallach_step
from sage_upq.groups.hermitian import HermitianFactor
from sage_upq.pieces.hilbert_series import Q_RING, over_pole
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, dot

#: The most K-types that are listed. The Wallach module of rank 8 of U(16,16) is within this, and takes 4 s.
MAX_SHAPES = 2 * 10**5


def _shapes_to_list(factor: HermitianFactor, rows: int) -> int:
    """Estimate their number. By the known a-invariants, the numerator ends near step * rows * (real rank - rows)."""
    last_level = int(wallach_step(factor) * rows * (len(cascade_of(factor)) - rows)) + rows
    counts = [1] * (last_level + 1)  # of the shapes with at most so many boxes, as the columns get longer
    for column in range(1, rows + 1):
        for level in range(column, last_level + 1):
            counts[level] += counts[level - column]
    return counts[-1]


def _dimensions(top: Parameter, support: list[Offset]) -> Iterator[int]:
    """
    Yield a fixed multiple of the dimension of each level, whose K-types are the first plus each shape on the support.

    It is Weyl's product over those coroots of K that the shapes move.
    """
    rows, steps = len(support), list(map(top.system.vector, support))
    coroots = [coroot for _, coroot in top.datum.compact_roots if any(dot(step, coroot) for step in steps)]
    speeds = [tuple(dot(step, coroot) for coroot in coroots) for step in steps]
    first = tuple(dot(top.origin, coroot) // 2 for coroot in coroots)
    yield prod(first)
    for level in count(1):
        shapes = integer_array([[*shape, *[0] * (rows - len(shape))] for shape in ZS1_iterator_nk(level, rows)])
        yield sum(row_products(exact_product(shapes, speeds, first)).tolist())


def _from_first_levels(top: Parameter, factor: HermitianFactor, support: list[Offset]) -> SagePolynomial:
    """Return the numerator of one factor, over its constant term."""
    order = variety_dimension(factor, support)
    dimensions: list[int] = []
    coefficients = []
    for dimension in tracked(islice(_dimensions(top, support), max(1, order)), "levels"):
        dimensions.append(dimension)
        coefficients.append(sum((-1) ** k * comb(order, k) * x for k, x in enumerate(reversed(dimensions))))
        if len(support) > 1 and not coefficients[-1]:  # with one row it may be a ladder
            break
    return Q_RING.change_ring(QQ)(coefficients) / dimensions[0]


def hilbert_series(top: Parameter, supports: dict[HermitianFactor, list[Offset]]) -> SageRationalFunction:
    """Return the series of the module whose associated variety has these roots in each factor."""
    listed = {
        factor: support
        for factor, support in supports.items()
        if has_few_rows(top, factor, support) and _shapes_to_list(factor, len(support)) <= MAX_SHAPES
    }
    others = [factor for factor in supports if factor not in listed]
    by_level: Counter[int] = Counter()
    for sign, term in tracked(enright.verma_terms(top, others), "terms"):
        offset = top.offset(term.origin)
        assert offset is not None
        by_level[dot(offset, top.system.odd)] += sign * top.datum.k_dimension(term.origin)
    numerator, order = Q_RING(dict(by_level)), sum(len(factor.roots()) for factor in others)
    for factor, support in listed.items():
        numerator *= _from_first_levels(top, factor, support)
        order += variety_dimension(factor, support)
    return over_pole(numerator, order)
