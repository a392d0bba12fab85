"""Reading the arguments of a module A_q(lambda), in each of the ways that it can be named."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageRational
from sage_upq.groups.coordinates.base import NotIntegralError, halved
from sage_upq.groups.coordinates.weights import GroupWeight, Parametrised, group_of
from sage_upq.groups.parameters import read_direction, read_group, read_integral
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.forms import Lattice
from sage_upq.groups.roots.positive_system import dominant, perturbed, positive_system, system_of
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import (
    brief,
    is_list,
    is_number_zero,
    names_its_basis,
    read_choice,
    read_integer,
    read_list,
    read_rows,
    read_vector,
)
from sage_upq.runtime.limits import check_rank
from sage_upq.vectors import Doubled, Vector, dot, plus, reflected, scaled, way_to_dominant

#: What lambda may mean. The first is the default.
CONVENTIONS = ("vogan-zuckerman", "atlas")


class Signature(NamedTuple):
    """The factor U(p,q) of a Levi factor."""

    p: int
    q: int


def read_arguments(
    xi: Input, lam: Input, group: Input, signatures: Input, convention: Input, style: Input
) -> tuple[RealForm, Vector, Doubled]:
    """Return the group, a multiple of xi, and twice our lambda."""
    is_atlas = read_choice(convention, "convention", CONVENTIONS) == "atlas"
    if (xi is None) == (signatures is None):
        raise ValueError("give the parabolic subalgebra either by the weight xi or by signatures=")
    if group is None:
        group = group_of(xi)
    if group is None and signatures is None:
        signatures = xi
    if signatures is None:
        group = read_group(group, style)
        direction = _read_xi(xi, group)
    else:
        pairs = _read_signatures(signatures)
        group = _group_of_signatures(pairs, group, style)
        direction = read_direction(_on_blocks(pairs, range(0, -len(pairs), -1)), group, "xi")
        if not is_number_zero(lam) and not names_its_basis(lam, "lam"):
            lam = _on_blocks(pairs, read_vector(lam, "lam, with one integer for each signature,", len(pairs)))
    return group, direction, _from_atlas(lam, direction, group) if is_atlas else _read_our_lam(lam, group)


def read_lam(lam: Input, group: RealForm) -> Doubled:
    """Return twice an integral weight, for which the number 0 may stand."""
    return (0,) * group.root_datum().dimension if is_number_zero(lam) else read_integral(lam, group, "lam")


def read_coefficient_system(lam: Input, group: RealForm) -> Doubled | None:
    """
    Return twice the dominant lambda of the modules with cohomology in the representation of this extreme weight.

    By Borel and Wallach there are none, and this is None, unless the Cartan involution fixes that representation.
    """
    datum, coordinates = group.root_datum(), group.coordinates()
    if not coordinates.is_whole(lam):
        return dominant(datum, read_lam(lam, group))
    highest = dominant(datum.whole, coordinates.whole.read_integral(lam, "lam"))
    restricted = datum.restricted_weight(highest)
    return restricted if datum.lifted(restricted) == highest else None


def _read_our_lam(lam: Input, group: RealForm) -> Doubled:
    try:
        return read_lam(lam, group)
    except NotIntegralError as error:
        raise ValueError(f"{error}; if it includes rho(u), as in Atlas's Aq, give convention='atlas'") from None


def _from_atlas(lam: Input, xi: Vector, group: RealForm) -> Doubled:
    """Return twice our lambda, which is Atlas's less rho(u)."""
    datum, coordinates = group.root_datum(), group.coordinates()
    entries = [QQ.zero()] * datum.dimension if is_number_zero(lam) else coordinates.read(lam, "lam")
    roots = datum.positive_roots.items()  # u has a positive root or its negative, by its sign on xi
    above, below = ([key for key, root in roots if sign * dot(xi, root.coroot) > 0] for sign in (1, -1))
    twice_rho_u = system_of(datum).vector(plus(datum.restricted_sum(above), datum.restricted_sum(below), -1))
    ours = [entry - halved(shift) for entry, shift in zip(entries, twice_rho_u)]
    return coordinates.doubled(
        ours, f"with convention='atlas' and rho(u) = {coordinates.text(twice_rho_u)}, lam - rho(u)"
    )


def _read_xi(xi: Input, group: RealForm) -> Vector:
    """Read a weight. If it would also do as the signatures of this group, say so."""
    if is_number_zero(xi):
        return (0,) * group.root_datum().dimension
    if isinstance(xi, Iterator):
        xi = read_list(xi, "xi")  # it is read twice
    try:
        direction = read_direction(xi, group, "xi")
    except ValueError as error:
        if _could_be_signatures(xi, group):
            raise ValueError(f"{error}; with a group, give signatures as signatures=") from None
        raise
    if _could_be_signatures(xi, group):
        warn(f"with a group, {brief(xi)} is read as the two blocks of the weight xi; give signatures as signatures=")
    return direction


def _could_be_signatures(xi: Input, group: RealForm) -> bool:
    try:
        _group_of_signatures(_read_signatures(xi), group, None)
    except ValueError:
        return False
    return True


def _read_signatures(signatures: Input) -> list[Signature]:
    if isinstance(signatures, Parametrised):
        raise ValueError("signatures= is a weight, and not a list of signatures: give it as xi")
    items, what = read_rows(signatures, "the signatures"), "a signature (p, q)"
    if not all(is_list(item) or isinstance(item, str) for item in items):
        raise ValueError(f"give signatures such as [(1, 1), (1, 0)], or xi and a group, not {brief(signatures)}")
    pairs = [
        Signature(*(read_integer(x, f"an entry of {what}", 0) for x in read_vector(item, what, 2))) for item in items
    ]
    if not pairs or not all(map(any, pairs)):
        raise ValueError("a factor U(0,0) is not allowed among the signatures")
    return pairs


def _unitary_group(pairs: list[Signature]) -> RealForm:
    p, q = sum(pair.p for pair in pairs), sum(pair.q for pair in pairs)
    check_rank(p + q - 1)
    return RealForm(f"U({p},{q})")


def _group_of_signatures(pairs: list[Signature], group: Input, style: Input) -> RealForm:
    unitary = _unitary_group(pairs)
    group = read_group(unitary if group is None else group, style)
    parts = tuple(part._replace(lattice=Lattice.GENERAL) for part in group.coordinates().form.parts)
    if parts != unitary.coordinates().form.parts:
        raise ValueError(f"these signatures are those of a Levi factor of {unitary} or S{unitary}, not of {group}")
    return group


def _on_blocks(pairs: list[Signature], values: Sequence[SageRational]) -> GroupWeight:
    """Return the weight of U(p,q) that has one value on each factor U(p_i, q_i)."""
    first = [value for value, pair in zip(values, pairs) for _ in range(pair.p)]
    second = [value for value, pair in zip(values, pairs) for _ in range(pair.q)]
    return GroupWeight.of(_unitary_group(pairs), first + second)


def state_of(group: RealForm, xi: Vector, lam: Doubled, any_range: bool = False) -> tuple[object, ...]:
    """Check ``lam`` against the roots, after moving both weights so that ``xi`` is in K's chamber."""
    datum, text = group.root_datum(), group.coordinates().text
    for root in datum.positive_roots.values():
        if dot(lam, root.coroot) and not dot(xi, root.coroot):
            raise ValueError(
                f"lam must be orthogonal to the Levi factor, which has the root {text(scaled(root.vector, 2))}"
            )
    xi, way = way_to_dominant(xi, datum.compact_simple)
    lam = reflected(lam, way)
    system = positive_system(datum, perturbed(datum, xi))
    levi = tuple(i for i, root in enumerate(system.simple) if not dot(xi, root.coroot))
    shifted = plus(lam, system.twice_rho_outside(levi))
    behind = next((root for root in system.simple if dot(shifted, root.coroot) < 0), None)
    if behind and not any_range:
        name = text(reflected(scaled(behind.vector, 2), reversed(way)))
        raise ValueError(
            f"lam is outside the weakly fair range: lam + rho(u) is negative on the root {name} of u; "
            "see AqModule.euler_characteristic"
        )
    return group, plus(lam, system.twice_rho), system.twice_rho, levi
