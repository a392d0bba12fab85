"""Hermitian groups: which noncompact roots are in p+, and which in p-."""

from collections.abc import Container
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.cartan import Factors
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.positive_system import PositiveSystem, perturbed, positive_system, system_of
from sage_upq.vectors import Offset, combination, dot, scaled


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


def holomorphic_system(group: RealForm, sign: int, opposite_on: Container[int] = ()) -> PositiveSystem | None:
    """
    Return the positive system that holds p+, or for the sign -1 p-; or None if the group is not Hermitian.

    In the simple factors whose nodes are ``opposite_on``, it holds the other one.
    """
    datum = group.root_datum()
    standard = system_of(datum)
    form = _hodge_form(standard, group._form.factors)
    if form is None:
        return None
    form = [-sign * x if node in opposite_on else sign * x for node, x in enumerate(form)]
    signs = [dot(form, root) for root in standard.noncompact]
    total = standard.vector(combination(signs, standard.noncompact))  # it is zero on the compact roots
    return positive_system(datum, perturbed(datum, total))


class HermitianFactor(NamedTuple):
    """A simple factor, in a positive system that holds its p+ or its p-."""

    system: PositiveSystem
    nodes: tuple[int, ...]
    #: Its one noncompact node.
    b: int

    def roots(self) -> list[Offset]:
        """Return its noncompact positive roots, by height."""
        return [root for root in self.system.noncompact if root[self.b]]


def hermitian_factors(system: PositiveSystem) -> list[HermitianFactor]:
    """Return the noncompact simple factors, for a system that holds p+ or p- of each."""
    datum = system.datum
    diagrams = (tuple(nodes) for _, nodes in components(datum.cartan, range(datum.rank)))
    return [HermitianFactor(system, nodes, b) for nodes in diagrams for b in nodes if system.odd[b]]
