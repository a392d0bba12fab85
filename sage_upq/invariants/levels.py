"""
The Hilbert series of a unitary highest weight module, whose degree is its level.

Each of Enright's terms is its first K-type times the polynomials on p+. A Wallach module or a ladder needs none of
them. Its K-types are listed, and its numerator over (1 - q)^d has a degree below d, the dimension of its variety. So
the dimensions of its first d levels fix it.

- In a ladder, that is because the dimension is one polynomial in the level from 0 on.
- A Wallach module is a Cohen-Macaulay ring with rational singularities, which gives the same bound.

With several rows those levels soon have millions of K-types. Then the group is classical: see ``determinantal.py``.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import count, islice
from math import comb, prod

from sage.combinat.partitions import ZS1_iterator_nk

from sage_upq.aliases import SageRationalFunction
from sage_upq.arrays import exact_product, integer_array, row_products
from sage_upq.formulas import enright
from sage_upq.formulas.few_rows import has_few_rows, variety_dimension
from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.unitarity import cascade_of, wallach_step
from sage_upq.groups.hermitian import HermitianFactor
from sage_upq.invariants import determinantal
from sage_upq.invariants.determinantal import OverPole
from sage_upq.pieces.hilbert_series import POLE, Q_RING, over_pole
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, dot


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


def _from_first_levels(top: Parameter, factor: HermitianFactor, support: list[Offset]) -> OverPole:
    """Multiply the first levels by the denominator. A character has the order 0, but still its one level."""
    order = variety_dimension(factor, support)
    dimensions = list(tracked(islice(_dimensions(top, support), max(1, order)), "levels", order))
    return (Q_RING(dimensions) * POLE**order).truncate(len(dimensions)) / dimensions[0], order


def _with_few_rows(top: Parameter, factor: HermitianFactor, support: list[Offset]) -> OverPole:
    """Return the series of one factor, over its constant term. The step of the Wallach set tells the type."""
    rows = len(support)
    if rows <= 1:
        return _from_first_levels(top, factor, support)
    step, real_rank, dimension = wallach_step(factor), len(cascade_of(factor)), len(factor.roots())
    if 2 * step == 1:  # Sp(2n,R), whose real rank is n
        return determinantal.orthogonal(real_rank, rows)
    if step == 1:  # U(m,n), whose real rank is the smaller side of the m by n matrices
        return determinantal.unitary(real_rank, dimension // real_rank, rows)
    if step == 2:  # SO*(2n), whose real rank is n // 2; the dimension of p+ tells the parity of n
        is_odd = dimension > comb(2 * real_rank, 2)
        return determinantal.symplectic(2 * real_rank + is_odd, rows)
    return _from_first_levels(top, factor, support)  # E7(-25), with two rows


def hilbert_series(top: Parameter, supports: dict[HermitianFactor, list[Offset]]) -> SageRationalFunction:
    """Return the series of the module whose associated variety has these roots in each factor."""
    listed = {factor: support for factor, support in supports.items() if has_few_rows(top, factor, support)}
    others = [factor for factor in supports if factor not in listed]
    by_level: Counter[int] = Counter()
    for sign, term in tracked(enright.verma_terms(top, others), "terms"):
        offset = top.offset(term.origin)
        assert offset is not None
        by_level[dot(offset, top.system.odd)] += sign * top.datum.k_dimension(term.origin)
    numerator, order = Q_RING(dict(by_level)), sum(len(factor.roots()) for factor in others)
    for factor, support in listed.items():
        own, own_order = _with_few_rows(top, factor, support)
        numerator, order = numerator * own, order + own_order
    return over_pole(numerator, order)
