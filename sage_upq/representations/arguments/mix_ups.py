"""Warning of a typed K-type that is read as a Harish-Chandra parameter, but looks like a highest weight."""

from collections.abc import Collection

from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.reading.alerts import warn
from sage_upq.vectors import Doubled, plus


def warn_of_mix_up(
    group: RealForm, mu: Doubled, origins: Collection[Doubled], named_by: Collection[Doubled], what: str
) -> None:
    """
    Every K-type of the representation is one of the ``origins`` plus roots.

    A user may have named it by the highest weight of one of the K-types ``named_by``, and typed the same numbers again.
    """
    datum = group.root_datum()
    if not any(datum.twice_rho_c) or not group.coordinates().is_integral(datum.twice_rho_c):
        return  # the two parametrisations are the same, or their parities differ
    as_highest, system = plus(mu, datum.twice_rho_c), system_of(datum)

    def is_on_lattice(weight: Doubled) -> bool:
        return any(system.offset(plus(weight, origin, -1)) is not None for origin in origins)

    if system.offset(datum.twice_rho_c) is None and is_on_lattice(as_highest) and not is_on_lattice(mu):
        cause = "is off the lattice of roots"
    elif as_highest in named_by and mu not in named_by:
        cause = "has the numbers of the highest weight of a lowest K-type"
    else:
        return
    keyword = "highest_weight=" if what == "mu" else "KType(highest_weight=...)"
    warn(f"this Harish-Chandra parameter {cause}; give a highest weight as {keyword}")
