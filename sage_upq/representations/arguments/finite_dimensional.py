"""Reading a finite-dimensional module, and its weights. They are those of the whole Cartan subalgebra."""

from sage.combinat.root_system.weyl_characters import WeylCharacterRing

from sage_upq.aliases import Input, SageWeight
from sage_upq.groups.coordinates.base import coordinates_of
from sage_upq.groups.parameters import check_linear, with_group
from sage_upq.groups.real_form import RealForm, read_any_group
from sage_upq.reading.values import brief, is_number_zero, naming_decimal_commas
from sage_upq.vectors import Doubled, dot, scaled


def _highest_weight_of(character: Input) -> SageWeight:
    if list(character.monomial_coefficients().values()) != [1]:
        raise ValueError(
            f"lam must be an irreducible character, not {brief(character)}; add up the modules of its terms"
        )
    return character.highest_weight()


@naming_decimal_commas
def read_weight(value: Input, group: RealForm, what: str) -> Doubled:
    """Return twice an integral weight, for which the number 0 may stand."""
    coordinates, own = group.coordinates(), coordinates_of(value)
    if is_number_zero(value):
        return (0,) * coordinates.whole.datum.dimension
    if group.has_discrete_series():
        return coordinates.read_integral(value, what)
    where = f"in {group.name()}, {what} is a weight of the whole Cartan subalgebra"
    if own is not None and coordinates.has_torus_of(own):
        raise ValueError(f"{where}, and not one of K's torus")
    try:
        entries = coordinates.whole.read(value, what)
    except ValueError as error:
        halves = ", with two halves in a complex group" if any(x.copies() > 1 for x in coordinates.form.parts) else ""
        raise type(error)(f"{error}; {where}{halves}") from None
    return coordinates.whole.doubled(entries, what)


def read_state(lam: Input, group: Input, style: Input) -> tuple[RealForm, Doubled]:
    """Return the group, and twice the highest weight."""
    if isinstance(lam, WeylCharacterRing.Element):
        if group is None and style is None:  # the ring has no public way to tell its style
            style = getattr(lam.parent(), "_style", None)
        lam = _highest_weight_of(lam)
    if group is None and hasattr(lam, "to_ambient"):
        group = lam.parent().cartan_type()
    if group is None and is_number_zero(lam):
        raise ValueError("the trivial representation needs its group")
    lam, group = with_group(lam, None, style, "lam") if group is None else (lam, read_any_group(group, style))
    check_linear(group, "finite-dimensional representations")
    twice, whole = read_weight(lam, group, "lam"), group.coordinates().whole
    if behind := next((root for root in whole.datum.simple if dot(twice, root.coroot) < 0), None):
        name = whole.text(scaled(behind.vector, 2))
        raise ValueError(f"lam must be dominant, but it is negative on the simple root {name}")
    return group, twice
