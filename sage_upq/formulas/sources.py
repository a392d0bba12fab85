"""From representations to the sums of their restriction or tensor product, if the condition holds."""

from collections.abc import Sequence
from typing import NamedTuple

from sage_upq.formulas import enright
from sage_upq.formulas.few_rows import few_row_terms
from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.restriction import Restriction, Source, whole_factors
from sage_upq.groups.hermitian import HermitianFactor, hermitian_factors
from sage_upq.groups.maps.condition import CIRCLE_TEXT, Side, factor_text, level_form, missing_factor
from sage_upq.groups.maps.linear import Map
from sage_upq.groups.real_form import RealForm
from sage_upq.vectors import Offset, plus


class Irreducible(NamedTuple):
    """A representation of one chamber: the sum at its lowest K-type, or a quotient of that."""

    top: Parameter
    #: For a unitary highest weight module, the roots of its associated variety in each noncompact factor.
    supports: dict[HermitianFactor, list[Offset]]


def _check_condition(tops: Sequence[Parameter], restriction: Map, subgroup: RealForm, subject: str) -> None:
    if not subgroup.has_discrete_series():
        raise ValueError(f"{subject} is not computed: {subgroup.name()} has no discrete series")
    sides, own = [Side(top.system, restriction) for top in tops], subgroup.root_datum()
    if (factor := missing_factor(sides, own)) is not None:
        lacked = factor_text(tops[0].group.coordinates(), factor)
    elif level_form(sides, own) is None:
        lacked = CIRCLE_TEXT + (" that raises the level of both" if len(tops) > 1 else "")
    else:
        return
    name = "the diagonal of G x G" if len(tops) > 1 else "the subgroup"
    raise ValueError(
        f"{subject} is not computed: {name} lacks {lacked}. The formula of Duflo and Vargas needs that in this chamber"
    )


def restricted(module: Irreducible, subgroup: RealForm, restriction: Map) -> Restriction:
    """Return the sums of a restriction. A factor that passes through needs none of Enright's terms."""
    top = module.top
    _check_condition([top], restriction, subgroup, f"this restriction from {top.group.name()} to {subgroup.name()}")
    passed = {node for nodes in whole_factors(top.system, restriction, subgroup) for node in nodes}
    terms = enright.verma_terms(top, (factor for factor in module.supports if factor.b not in passed))
    return Restriction(subgroup, [Source(terms, restriction)])


def _in_chamber_of(other: Irreducible, module: Irreducible) -> Irreducible:
    """A character of G is a highest weight module in every direction, so it takes that of the other factor."""
    if not module.supports or any(module.supports.values()):
        return module
    top, system = module.top, other.top.system
    moved = Parameter(top.group, plus(top.origin, system.twice_rho_n, -1), system.twice_rho)
    return Irreducible(moved, {factor: [] for factor in hermitian_factors(system)})


def tensored(first: Irreducible, second: Irreducible, group: RealForm) -> Restriction:
    """
    Return the sums of a tensor product.

    The noncompact roots are struck from one side only. So the other may be a part of Schmid's list, which has few
    vectors. Its types must then go into the base, where it is best to have the larger.
    """
    first = _in_chamber_of(second, first)
    second = _in_chamber_of(first, second)
    identity, datum = Map.identity(group.root_datum().dimension), group.root_datum()
    _check_condition([first.top, second.top], identity, group, f"this tensor product of {group.name()}")
    modules = sorted((first, second), key=lambda module: datum.k_dimension(module.top.origin), reverse=True)
    sources: list[Source] = []
    for top, supports in modules:
        few = None if any(source.is_rigid for source in sources) else few_row_terms(top, supports)
        sources.append(Source(few or enright.verma_terms(top, supports), identity, is_rigid=few is not None))
    return Restriction(group, sources)
