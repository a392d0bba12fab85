"""
Finding a discrete series or a limit from its lowest K-type.

Its highest weight is lambda + rho_n - rho_c. So adding 2 rho_c gives lambda + rho, which is regular and shows the
positive system, and so rho.
"""

from sage_upq.aliases import Input
from sage_upq.formulas.unitarity import unitary_direction
from sage_upq.groups.coordinates.base import halved
from sage_upq.groups.coordinates.weights import is_k_parameter, weight_text
from sage_upq.groups.hermitian import holomorphic_system
from sage_upq.groups.k_type import KType, doubled
from sage_upq.groups.parameters import check_equal_rank, read_group
from sage_upq.groups.roots.positive_system import PositiveSystem, perturbed, positive_system
from sage_upq.vectors import Doubled, dot, plus, scaled


def either_name(lowest_k_type: Input, highest_weight: Input) -> Input:
    """Return the one that is given, of two arguments that mean the same."""
    if (lowest_k_type is None) == (highest_weight is None):
        raise ValueError("give the lowest K-type once: as the first argument, as lowest_k_type= or as highest_weight=")
    return highest_weight if lowest_k_type is None else lowest_k_type


def read_lowest(value: Input, group: Input, style: Input) -> KType:
    """Read a K-type that is given by its highest weight, unless it says otherwise."""
    if isinstance(value, KType) or is_k_parameter(value):
        return KType(value, group, style=style)
    return KType(highest_weight=value, group=group, style=style)


def read_lowest_of_series(value: Input, group: Input, style: Input) -> KType:
    """Read the same, in a group that must have discrete series."""
    if group is not None:
        check_equal_rank(read_group(group))
    k = read_lowest(value, group, style)
    check_equal_rank(k.group())
    return k


def parameter_below(k: KType, is_limit: bool) -> tuple[Doubled, PositiveSystem]:
    """Return lambda and the positive system of the series, or of the limit, whose lowest K-type is ``k``."""
    datum, text = k.group().root_datum(), k.group().coordinates().text
    shifted = plus(doubled(k), datum.twice_rho_c)
    system = positive_system(datum, perturbed(datum, shifted))
    lam = plus(shifted, system.twice_rho, -1)
    if not system.simple:  # a torus
        return lam, system
    # A compact simple root pairs to at least 2 with the shifted weight, so only a noncompact one can fail.
    root = min(system.simple, key=lambda simple: dot(lam, simple.coroot))
    label = dot(lam, root.coroot)
    if label > 0 or (label == 0 and is_limit):
        return lam, system
    causes = [cause] if (cause := _below_holomorphic(k, is_limit)) else []
    if label == 0:
        causes.append(f"its parameter would be {text(lam)}, which is singular: see LimitOfDiscreteSeries")
    elif not causes:
        causes.append(
            f"plus 2 rho_c it pairs to {halved(dot(shifted, root.coroot))} with the coroot of the noncompact root "
            f"{text(scaled(root.vector, 2))}, and that must be {'at least' if is_limit else 'more than'} 1"
        )
    if unitary_direction(k.group(), [halved(x) for x in plus(doubled(k), datum.twice_rho_c, -1)]):
        causes.append("a unitary representation does start there: see UnitaryHighestWeightModule")
    raise ValueError(
        f"no {'limit of ' if is_limit else ''}discrete series has the lowest K-type of highest weight "
        f"{weight_text(k.highest_weight())}: " + "; ".join(causes)
    )


def _below_holomorphic(k: KType, is_limit: bool) -> str | None:
    """If the K-type is on the side of p+ or of p-, name the first series that differs from it on K's centre only."""
    datum = k.group().root_datum()
    weight = plus(doubled(k), datum.twice_rho_c, -1)
    for sign, kind in ((1, "holomorphic"), (-1, "antiholomorphic")):
        system = holomorphic_system(k.group(), sign)
        if system is None or any(dot(weight, root.coroot) < 0 for root in system.simple):
            continue
        lam, first = plus(doubled(k), system.twice_rho_n, -1), weight
        for i, root in enumerate(system.simple):
            while dot(lam, root.coroot) < (0 if is_limit else 1):
                step = system.fundamental_weight(i)
                lam, first = plus(lam, step, 2), plus(first, step, 2)
        text = k.group().coordinates().text(first)
        below = f"it is below the {kind} {'limits' if is_limit else 'series'}"
        if k.group().coordinates().form.is_cover:  # there they fill a half-line
            return f"{below}; of their lowest K-types, the first at an integral step from it is {text}"
        return f"{below}, whose lowest K-types start at {text}"
    return None
