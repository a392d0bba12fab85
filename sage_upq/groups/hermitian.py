"""Hermitian groups: which noncompact roots are in p+, and which in p-."""

from functools import lru_cache
from itertools import accumulate

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.cartan import Factors
from sage_upq.groups.roots.positive_system import PositiveSystem, perturbed, positive_system, system_of
from sage_upq.vectors import combination, dot, scaled


@lru_cache(maxsize=32)
def _hodge_form(standard: PositiveSystem, factors: Factors) -> list[int] | None:
    """
    Return the form on standard offsets that is 1 on the roots of p+ and -1 on those of p-, if the group is Hermitian.

    In each factor p+ holds the first noncompact one of Sage's simple roots; in SO(2n,2), the last.
    """
    if not standard.datum.has_equal_rank or not standard.noncompact:
        return None
    rank, roots = standard.datum.rank, [root for root, _ in standard.compact_simple]
    centre = matrix(QQ, len(roots), rank, roots).right_kernel_matrix().echelon_form()
    form = [int(sum(column)) for column in centre.columns()]
    for (letter, size), end in zip(factors, accumulate(size for _, size in factors)):
        if letter == "D" and form[end - size : end] == [*[0] * (size - 2), 1, -1]:
            form[end - 2 : end] = -1, 1
    return form if any(form) and all(dot(form, root) for root in standard.noncompact) else None


def hodge_signs(group: RealForm, system: PositiveSystem) -> list[int] | None:
    """Return the form on offsets that is 1 on p+ and -1 on p-, or None if the group is not Hermitian."""
    standard = system_of(group.root_datum())
    form = _hodge_form(standard, group._form.factors)
    return form and [dot(form, standard.offset(scaled(root.vector, 2)) or ()) for root in system.simple]


def holomorphic_system(group: RealForm, sign: int) -> PositiveSystem | None:
    """Return the positive system that holds p+, or for the sign -1 p-; or None if the group is not Hermitian."""
    datum = group.root_datum()
    standard = system_of(datum)
    form = _hodge_form(standard, group._form.factors)
    if form is None:
        return None
    signs = [sign * dot(form, root) for root in standard.noncompact]
    total = standard.vector(combination(signs, standard.noncompact))  # it is zero on the compact roots
    return positive_system(datum, perturbed(datum, total))
