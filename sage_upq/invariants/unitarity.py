"""
Which highest weight modules are unitary, by the theorem of Enright, Howe and Wallach, and of Jakobsen.

Take a positive system that holds p+, or one that holds p-, and let b be its noncompact simple root. Let tau be the
highest weight of the K-type of least energy, and c = tau + rho_c - rho_n the infinitesimal character. Of the K-types
one step above, the one where K's Casimir operator is least is tau + x, the K-dominant conjugate of tau + b. Its squared
norm is a positive multiple of the *level*::

    s = (|c + x|^2 - |c|^2) / |b|^2.

Let r be the real rank of the subgroup whose simple roots are b and the compact ones that are orthogonal to tau. The
module is unitary if s is one of 0, k, ..., (r - 1) k or is greater, where k is the *step* of the group's Wallach set.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational
from sage_upq.blattner.cascades import cascade
from sage_upq.groups.hermitian import holomorphic_system
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.vectors import Offset, dominant_for, dot, plus

#: The entries of a weight, which on a cover of the group are not integers.
Entries = Sequence[SageRational]


class Place(NamedTuple):
    """The level of a weight, and the isolated unitary levels of its line, then the least of the continuous ones."""

    level: SageRational
    points: list[SageRational]

    def is_unitary(self) -> bool:
        """Tell whether the module is."""
        return self.level >= self.points[-1] or self.level in self.points

    def unitary_shifts(self) -> list[int]:
        """Return the integers that take the level to an isolated point, and the least that takes it past them all."""
        shifts = [point - self.level for point in self.points]
        return [*(int(shift) for shift in shifts if shift.is_integer()), int(shifts[-1].ceil())]


def _cascade(system: PositiveSystem, roots: Sequence[Offset]) -> list[Offset]:
    """Return the cascade of the noncompact roots of a Hermitian subgroup that has the root b, from the highest down."""
    return cascade(roots, {i: row for i, row in enumerate(system.datum.cartan) if not system.odd[i]})


def _wallach_step(system: PositiveSystem) -> SageRational:
    """Return half of what rho falls by along the cascade, which is the multiplicity of a restricted root; or 0."""
    first, *others = (dot(system.twice_rho, system.coroot(root)) for root in _cascade(system, system.noncompact))
    return QQ((first - others[0], 4)) if others else QQ(0)


def place(system: PositiveSystem, tau: Entries) -> Place:
    """Return the place of a weight that is dominant and integral for the simple factors of K."""
    datum, b = system.datum, system.odd.index(True)
    labels = [dot(tau, root.coroot) for root in system.simple]
    image = dominant_for(plus(tau, system.simple[b].vector), datum.compact_simple)
    x = system.offset(tuple(int(2 * step) for step in plus(image, tau, -1)))
    assert x is not None
    form, twice_shift = system.coroot(x), plus(datum.twice_rho_c, system.twice_rho_n, -1)
    # The root b is long, so the coefficient of its coroot in that of x is |b|^2 / |x|^2.
    level = (dot(tau, form) + QQ(dot(twice_shift, form)) / 2 + 1) / datum.coroot_coefficients[x][b]
    others = [i for i, label in enumerate(labels) if label and i != b]
    real_rank = len(_cascade(system, [root for root in system.noncompact if not any(root[i] for i in others)]))
    step = _wallach_step(system)
    return Place(level, [j * step for j in range(real_rank)])


def directions(group: RealForm) -> list[PositiveSystem]:
    """Return the positive systems that hold p+ and p-; or none, unless the group is simple and Hermitian."""
    systems = [holomorphic_system(group, sign) for sign in (1, -1)]
    datum = group.root_datum()
    is_simple = len(components(datum.cartan, range(datum.rank))) == 1
    return [system for system in systems if system is not None and is_simple]


def unitary_direction(group: RealForm, tau: Entries) -> PositiveSystem | None:
    """Return the system in which the module of tau is unitary. It is so in both only if it is a character."""
    return next((system for system in directions(group) if place(system, tau).is_unitary()), None)


def nearest_unitary(group: RealForm, tau: Entries) -> list[Entries]:
    """Return the nearest unitary weight on each side of one that is not, among those that differ on K's centre only."""
    plus_side, minus_side = directions(group)
    # This weight raises the level by 1 on the side of p+, and lowers it by 1 on the other.
    step = plus_side.fundamental_weight(plus_side.odd.index(True))
    shifts = [*place(plus_side, tau).unitary_shifts(), *(-x for x in place(minus_side, tau).unitary_shifts())]
    nearest = max(x for x in shifts if x < 0), min(x for x in shifts if x > 0)
    return [[entry + shift * x for entry, x in zip(tau, step)] for shift in nearest]


def symplectic_entries(group: RealForm, tau: Entries) -> Entries | None:
    """If the group is Sp(2n,R), under any name, return the usual coordinates of tau. The cascade is then the 2 e_i."""
    system = directions(group)[0]
    roots = _cascade(system, system.noncompact)
    if len(roots) < system.datum.rank or system.datum.centre:
        return None
    return [dot(tau, system.coroot(root)) for root in roots]


def support(system: PositiveSystem, tau: Entries) -> list[Offset]:
    """
    Return the highest strongly orthogonal roots, as many as the rank of the associated variety of a unitary module.

    By Bai and Hunziker, that rank is the label of tau at b over the step, unless this is past the real rank.
    """
    roots, step = _cascade(system, system.noncompact), _wallach_step(system)
    label = dot(tau, system.simple[system.odd.index(True)].coroot)
    return [root for below, root in enumerate(roots) if label > below * step]
