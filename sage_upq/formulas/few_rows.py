"""
The unitary highest weight modules whose K-types are the first one plus a part of Schmid's list, once each.

By Joseph, a unitary module is a torsion-free module over the functions on its associated variety. Those functions hold
the shapes of Schmid's list with as many rows as the variety's rank. If the first K-type is a character, the module is
that ring: it is a *Wallach module*. If the rank is 1 and that is not the real rank, the module is a *ladder*, whose
K-types differ by multiples of the highest root; the classification shows this, family by family.
"""

from itertools import accumulate

from sage_upq.formulas import enright
from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.hermitian import HermitianFactor
from sage_upq.vectors import Offset, dot, plus


class FewRows(Parameter):
    """
    The sum at the origin of ``whole`` whose vectors, in some factors, are the columns of those shapes.

    ``supports`` has the roots of the variety of each such factor, by its noncompact node. The columns are their partial
    sums.
    """

    def __init__(self, whole: Parameter, supports: dict[int, list[Offset]]) -> None:
        super().__init__(whole.group, whole.lam, whole.chamber)
        self._whole, self._supports = whole, supports
        kept = (vector for vector in whole.vectors if not any(vector[b] for b in supports))
        self.vectors = (*kept, *(column for roots in supports.values() for column in accumulate(roots, plus)))

    def __reduce__(self) -> tuple[object, ...]:
        return FewRows, (self._whole, self._supports)


def variety_dimension(factor: HermitianFactor, support: list[Offset]) -> int:
    """Return the dimension of K's orbit of the sum of these root vectors: the roots not orthogonal to them all."""
    coroots = list(map(factor.system.coroot_on_offsets, support))
    return sum(any(dot(x, coroot) for coroot in coroots) for x in factor.roots())


def has_few_rows(top: Parameter, factor: HermitianFactor, support: list[Offset]) -> bool:
    """Tell whether the module of one factor is of this kind, if its associated variety has these roots."""
    is_thin = variety_dimension(factor, support) < len(factor.roots())
    is_scalar = all(dot(top.origin, factor.system.simple[i].coroot) == 2 for i in factor.nodes if i != factor.b)
    return is_thin and (is_scalar or len(support) == 1)


def few_row_terms(top: Parameter, supports: dict[HermitianFactor, list[Offset]]) -> list[tuple[int, Parameter]] | None:
    """Return the sums of a module that is of this kind in some factors, with Enright's terms in the others; or None."""
    thin = {factor.b: roots for factor, roots in supports.items() if has_few_rows(top, factor, roots)}
    if not thin:
        return None
    terms = enright.verma_terms(top, (factor for factor in supports if factor.b not in thin))
    return [(sign, FewRows(term, thin)) for sign, term in terms]
