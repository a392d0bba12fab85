"""Reading the weight of a unitary highest weight module, and saying why one names none."""

from sage.rings.rational_field import QQ

from sage_upq.aliases import Input
from sage_upq.formulas.unitarity import Entries, has_highest_weight_modules, nearest_unitary, unitary_direction
from sage_upq.groups.coordinates.base import Coordinates, doubled_entries
from sage_upq.groups.coordinates.compact import compact_factors
from sage_upq.groups.coordinates.weights import is_k_parameter
from sage_upq.groups.k_type import KType, doubled
from sage_upq.groups.parameters import with_group
from sage_upq.groups.real_form import RealForm, least_cover
from sage_upq.reading.values import naming_decimal_commas
from sage_upq.representations.arguments.by_lowest import read_lowest
from sage_upq.vectors import Doubled, plus


@naming_decimal_commas
def read_state(value: Input, group: Input, style: Input) -> tuple[RealForm, Doubled, Doubled]:
    """Return the group, the infinitesimal character and the chamber of the module."""
    if isinstance(value, KType) or is_k_parameter(value):
        value = read_lowest(value, group, style).highest_weight()
    value, group = with_group(value, group, style, "the highest weight")
    if not has_highest_weight_modules(group):
        raise ValueError(
            f"highest weight modules are for products of compact and simple Hermitian groups, and {group.name()} is "
            "not one. Those are U(p,q), SU(p,q), Sp(2n,R), Mp(2n,R), SO*(2n), SO(2,n), E6(-14) and E7(-25)"
        )
    coordinates = group.coordinates()
    tau = coordinates.read(value, "the highest weight")
    twice = doubled_entries(tau)
    try:
        mu = doubled(KType(highest_weight=value, group=least_cover(group, [twice])))
    except ValueError as error:
        raise ValueError(f"{error}{_where_the_energy_is(coordinates)}") from None
    if (system := unitary_direction(group, tau)) is None:
        in_its_coset = not coordinates.form.is_cover and coordinates.is_integral(twice)
        below, above = (_text(coordinates, weight) for weight in nearest_unitary(group, tau, in_its_coset))
        groups = group.name() if coordinates.is_integral(twice) else f"{group.name()} or of any cover"
        raise ValueError(
            f"no unitary highest weight module of {groups} starts at {_text(coordinates, tau)}; the nearest "
            f"that differ on the centre of K only start at {below} and at {above}{_where_the_energy_is(coordinates)}"
        )
    return least_cover(group, [twice]), plus(mu, system.twice_rho_n, -1), system.twice_rho


def _text(coordinates: Coordinates, entries: Entries) -> str:
    return coordinates.text(doubled_entries(map(QQ, entries)))


def _where_the_energy_is(coordinates: Coordinates) -> str:
    """In SO(2,n) and SO(n,2), the literature puts the energy first or last, and so do we, by the group."""
    factors = compact_factors(coordinates) if len(coordinates.form.parts) == 1 else []
    circle = next((factor for factor in factors if factor.name == "SO(2)"), None)
    return (
        "" if circle is None else f". In {coordinates.group.name()} the energy, the weight of SO(2), is {circle.note}"
    )
