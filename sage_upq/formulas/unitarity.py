"""
Which highest weight modules are unitary, by the theorem of Enright, Howe and Wallach, and of Jakobsen.

Take a positive system that holds p+, or one that holds p-, and let b be its noncompact simple root. Let tau be the
highest weight of the K-type of least energy, and c = tau + rho_c - rho_n the infinitesimal character. Of the K-types
one step above, the one where K's Casimir operator is least is tau + x, the K-dominant conjugate of tau + b. Its squared
norm is a positive multiple of the *level*::

    s = (|c + x|^2 - |c|^2) / |b|^2.

Let r be the real rank of the subgroup whose simple roots are b and the compact ones that are orthogonal to tau. The
module is unitary if s is one of 0, k, ..., (r - 1) k or is greater, where k is the *step* of the group's Wallach set.

A module of a product is unitary if that of each simple factor is. A compact factor sets no condition.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational
from sage_upq.blattner.cascades import cascade
from sage_upq.groups.hermitian import HermitianFactor, hermitian_factors, holomorphic_system
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.positive_system import PositiveSystem, system_of
from sage_upq.vectors import Doubled, Offset, dominant_for, dot, plus

#: The entries of a weight, which on a cover of the group are not integers.
Entries = Sequence[SageRational]


class Place(NamedTuple):
    """The level of a weight, and the isolated unitary levels of its line, then the least of the continuous ones."""

    level: SageRational
    points: list[SageRational]

    def is_unitary(self) -> bool:
        """Tell whether the module is."""
        return self.level >= self.points[-1] or self.level in self.points

    def unitary_shifts(self, are_integers: bool) -> list[SageRational]:
        """Return the numbers that take the level to an isolated point, and the least that takes it past them all."""
        shifts = [point - self.level for point in self.points]
        return [*(x for x in shifts if x.is_integer()), shifts[-1].ceil()] if are_integers else shifts


def _cascade(system: PositiveSystem, roots: Sequence[Offset]) -> list[Offset]:
    """Return the cascade of the noncompact roots of a Hermitian subgroup that has the root b, from the highest down."""
    return cascade(roots, {i: row for i, row in enumerate(system.datum.cartan) if not system.odd[i]})


def cascade_of(factor: HermitianFactor) -> list[Offset]:
    """Return that of a whole simple factor. Its length is the real rank."""
    return _cascade(factor.system, factor.roots())


def wallach_step(factor: HermitianFactor) -> SageRational:
    """Return half of what rho falls by along the cascade, which is the multiplicity of a restricted root; or 0."""
    system = factor.system
    first, *others = (dot(system.twice_rho, system.coroot(root)) for root in cascade_of(factor))
    return QQ((first - others[0], 4)) if others else QQ(0)


def place(factor: HermitianFactor, tau: Entries) -> Place:
    """Return the place of a weight that is dominant and integral for the simple factors of K."""
    system, nodes, b = factor
    datum = system.datum
    image = dominant_for(plus(tau, system.simple[b].vector), datum.compact_simple)
    x = system.offset(tuple(int(2 * step) for step in plus(image, tau, -1)))
    assert x is not None
    form, twice_shift = system.coroot(x), plus(datum.twice_rho_c, system.twice_rho_n, -1)
    # The root b is long, so the coefficient of its coroot in that of x is |b|^2 / |x|^2.
    level = (dot(tau, form) + QQ(dot(twice_shift, form)) / 2 + 1) / datum.coroot_coefficients[x][b]
    others = [i for i in nodes if i != b and dot(tau, system.simple[i].coroot)]
    real_rank = len(_cascade(system, [root for root in factor.roots() if not any(root[i] for i in others)]))
    step = wallach_step(factor)
    return Place(level, [j * step for j in range(real_rank)])


def has_highest_weight_modules(group: RealForm) -> bool:
    """Tell whether each simple factor is Hermitian or compact."""
    is_compact = group.has_discrete_series() and not group.noncompact_simple_roots()
    return is_compact or holomorphic_system(group, 1) is not None


def directions(group: RealForm) -> list[tuple[HermitianFactor, HermitianFactor]]:
    """Return each noncompact factor of such a group twice: with its p+, and with its p-."""
    systems = (holomorphic_system(group, sign) for sign in (1, -1))
    plus_side, minus_side = ([] if system is None else hermitian_factors(system) for system in systems)
    return list(zip(plus_side, minus_side))


def unitary_direction(group: RealForm, tau: Entries) -> PositiveSystem | None:
    """
    Return the system in which the module of tau is unitary, if there is one.

    A factor is unitary in both directions only if its module is a character. It then goes with the others.
    """
    if not has_highest_weight_modules(group):
        return None
    pairs = directions(group)
    verdicts = [[place(factor, tau).is_unitary() for factor in pair] for pair in pairs]
    if not all(map(any, verdicts)):
        return None
    opposite_on = {node for (factor, _), (is_plus, _) in zip(pairs, verdicts) if not is_plus for node in factor.nodes}
    if opposite_on and all(is_minus for _, is_minus in verdicts):
        return holomorphic_system(group, -1)
    return holomorphic_system(group, 1, opposite_on) or system_of(group.root_datum())


def nearest_unitary(group: RealForm, tau: Entries, in_its_coset: bool) -> list[Entries]:
    """
    Return the nearest weight on each side of tau, along the centre of K, that mends the first factor that fails.

    ``in_its_coset`` asks for those that differ from tau by an integral weight.
    """
    for factor, opposite in directions(group):
        plus_side, minus_side = place(factor, tau), place(opposite, tau)
        if not plus_side.is_unitary() and not minus_side.is_unitary():
            break
    # This weight raises the level by 1 on the side of p+, and lowers it by 1 on the other.
    step = factor.system.fundamental_weight(factor.b)
    shifts = [*plus_side.unitary_shifts(in_its_coset), *(-x for x in minus_side.unitary_shifts(in_its_coset))]
    nearest = max(x for x in shifts if x < 0), min(x for x in shifts if x > 0)
    return [plus(tau, step, shift) for shift in nearest]


def support(factor: HermitianFactor, twice_tau: Doubled) -> list[Offset]:
    """
    Return the highest strongly orthogonal roots, as many as the rank of the associated variety of a unitary module.

    By Bai and Hunziker, that rank is the label of tau at b over the step, unless this is past the real rank.
    """
    roots, step = cascade_of(factor), wallach_step(factor)
    label = QQ(dot(twice_tau, factor.system.simple[factor.b].coroot)) / 2
    return [root for below, root in enumerate(roots) if label > below * step]
