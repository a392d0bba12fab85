"""
The unitary highest weight modules whose K-types are the first one plus a part of Schmid's list, once each.

By Joseph, a unitary module is a torsion-free module over the functions on its associated variety. Those functions hold
the shapes of Schmid's list with as many rows as the variety's rank. If the first K-type is a character, the module is
that ring: it is a *Wallach module*. If the rank is 1 and that is not the real rank, the module is a *ladder*, whose
K-types differ by multiples of the highest root; the classification shows this, family by family.
"""

from itertools import accumulate

from sage_upq.formulas.parameter import Parameter
from sage_upq.vectors import Offset, dot, plus


class FewRows(Parameter):
    """The sum at the origin of ``top`` whose vectors are the columns of those shapes: the partial sums of ``roots``."""

    def __init__(self, top: Parameter, roots: list[Offset]) -> None:
        super().__init__(top.group, top.lam, top.chamber)
        self._top, self._roots = top, roots
        self.vectors = tuple(accumulate(roots, plus))

    def __reduce__(self) -> tuple[object, ...]:
        return FewRows, (self._top, self._roots)


def variety_dimension(top: Parameter, roots: list[Offset]) -> int:
    """Return the dimension of K's orbit of the sum of these root vectors: the roots not orthogonal to them all."""
    coroots = list(map(top.system.coroot_on_offsets, roots))
    return sum(any(dot(x, coroot) for coroot in coroots) for x in top.vectors)


def few_rows(top: Parameter, roots: list[Offset]) -> FewRows | None:
    """Return the one sum of the module whose associated variety has these roots, if it is of this kind."""
    is_thin = variety_dimension(top, roots) < len(top.vectors)
    is_scalar = all(label == 1 for label in top.total.base)
    return FewRows(top, roots) if is_thin and (is_scalar or len(roots) == 1) else None
