"""Reading the weight of a unitary highest weight module, and saying why one names none."""

from sage.rings.rational_field import QQ

from sage_upq.aliases import Input
from sage_upq.groups.coordinates.base import Coordinates, doubled_entries
from sage_upq.groups.coordinates.compact import compact_factors
from sage_upq.groups.coordinates.weights import is_k_parameter, weight_text
from sage_upq.groups.k_type import KType, doubled
from sage_upq.groups.parameters import with_group
from sage_upq.groups.real_form import RealForm
from sage_upq.invariants.unitarity import Entries, directions, nearest_unitary, symplectic_entries, unitary_direction
from sage_upq.reading.values import naming_decimal_commas
from sage_upq.representations.arguments.by_lowest import read_lowest
from sage_upq.vectors import Doubled, dot, plus


@naming_decimal_commas
def read_state(value: Input, group: Input, style: Input) -> tuple[RealForm, Doubled, Doubled]:
    """Return the group, the infinitesimal character and the chamber of the module."""
    if isinstance(value, KType) or is_k_parameter(value):
        value = read_lowest(value, group, style).highest_weight()
    value, group = with_group(value, group, style, "the highest weight")
    if not directions(group):
        raise ValueError(
            f"highest weight modules are for the simple Hermitian groups, and {group.name()} is not one. They are "
            "U(p,q), SU(p,q), Sp(2n,R), Mp(2n,R), SO*(2n) and SO(2,n) but for n = 2, E6(-14) and E7(-25)"
        )
    coordinates, datum = group.coordinates(), group.root_datum()
    tau = coordinates.read(value, "the highest weight")
    labels = [QQ(dot(tau, root.coroot)) for root in datum.compact_simple]
    has_k_type = all(label >= 0 and label.is_integer() for label in labels)
    system = unitary_direction(group, tau) if has_k_type else None
    try:
        mu = doubled(KType(highest_weight=value, group=group))
    except ValueError as error:
        if system is None:
            cover = "; nor does it start a unitary module of any cover" if has_k_type else ""
            raise ValueError(f"{error}{cover}{_where_the_energy_is(coordinates)}") from None
        raise ValueError(_on_a_cover(group, tau)) from None
    if system is None:
        below, above = (_text(coordinates, weight) for weight in nearest_unitary(group, tau))
        raise ValueError(
            f"no unitary highest weight module of {group.name()} starts at {_text(coordinates, tau)}; the nearest "
            f"that differ on the centre of K only start at {below} and at {above}{_where_the_energy_is(coordinates)}"
        )
    return group, plus(mu, system.twice_rho_n, -1), system.twice_rho


def _text(coordinates: Coordinates, entries: Entries) -> str:
    return coordinates.text(doubled_entries(map(QQ, entries)))


def _where_the_energy_is(coordinates: Coordinates) -> str:
    """In SO(2,n) and SO(n,2), the literature puts the energy first or last, and so do we, by the group."""
    circle = next((factor for factor in compact_factors(coordinates) if factor.name == "SO(2)"), None)
    return (
        "" if circle is None else f". In {coordinates.group.name()} the energy, the weight of SO(2), is {circle.note}"
    )


def _on_a_cover(group: RealForm, tau: Entries) -> str:
    """Say where a unitary module lives whose weight is not one of the group's."""
    datum = group.root_datum()
    start = "this highest weight module is unitary, but"
    denominator = max(QQ(dot(tau, root.coroot)).denominator() for root in datum.simple)
    if denominator == 2 and (entries := symplectic_entries(group, tau)):
        name = f"Mp({2 * datum.rank},R)"
        return f"{start} it lives on the double cover of {group.name()}: give it as {weight_text(entries)} in {name}"
    advice = "; add one number to all its entries to make them integers" if datum.centre and denominator == 1 else ""
    return f"{start} it lives only on a cover of {group.name()} that this package lacks{advice}"
