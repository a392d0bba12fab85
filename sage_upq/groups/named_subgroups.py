"""Finding the subgroup that a user means, for the representations of one chamber."""

from sage.combinat.root_system.branching_rules import BranchingRule

from sage_upq.aliases import Input
from sage_upq.groups.maps.blocks import block_maps, unitary_maps
from sage_upq.groups.maps.condition import Side, needs, serves
from sage_upq.groups.maps.linear import Map, Subform
from sage_upq.groups.maps.symmetric import as_form
from sage_upq.groups.names.reading import as_a_product
from sage_upq.groups.real_form import Embedding, RealForm, common_cover, datum_of_form, read_any_group, with_form
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.groups.unique import trusted


def read_embedding(value: Input, group: RealForm, system: PositiveSystem) -> Embedding:
    """Return an embedding in ``group``, from one, from a branching rule, or from the name of a symmetric subgroup."""
    if isinstance(value, BranchingRule):
        return Embedding(value, group)
    if not isinstance(value, Embedding):
        subgroup = read_any_group(as_a_product(value) if isinstance(value, str) else value)
        return _named(subgroup if isinstance(value, RealForm) else with_form(group, subgroup._form), group, system)
    if common_cover(value.group(), group) is None:
        raise ValueError(f"this is an embedding in {value.group()}, and not in {group}")
    return value


def _named(subgroup: RealForm, group: RealForm, system: PositiveSystem) -> Embedding:
    """Diagonal blocks need no list of all the subgroups, and come before any other of the same name."""
    form, own = group._form, subgroup._form

    def is_served(subform: Subform) -> bool:
        return serves([Side(system, subform.map)], datum_of_form(subform.form))

    blocks = [Subform(own, restriction) for restriction in block_maps(form, own)]
    fitting = blocks or [Subform(own, restriction) for restriction in unitary_maps(form, own)]
    found = list(filter(is_served, fitting))[: 1 if blocks else None]
    if not found:
        listed = [Subform(form, Map.identity(group.root_datum().dimension)), *group._symmetric_subforms]
        fitting += filter(None, (as_form(subform, own, datum_of_form) for subform in listed))
        found = list(filter(is_served, fitting))
    embeddings = [trusted(Embedding, subgroup, group, subform.map) for subform in found or fitting[:1]]
    if len(embeddings) == 1:  # if it does not serve the chamber, the restriction says what it lacks
        return embeddings[0]
    if embeddings:
        raise ValueError(
            f"{len(embeddings)} subgroups of {group.name()} that are not conjugate have this name; give one as an "
            "Embedding, from symmetric_subgroups():\n  " + "\n  ".join(map(repr, embeddings))
        )
    names = dict.fromkeys(with_form(group, own.form).name() for own in filter(is_served, group._symmetric_subforms))
    held = " and ".join(needs(group.coordinates(), system))
    raise ValueError(
        f"{subgroup.name()} is not a symmetric subgroup of {group.name()}{f' that holds {held}' if held else ''}. "
        f"For this representation those are, as Lie algebras: {', '.join(names) or 'none'}. "
        "Any other subgroup needs an Embedding"
    )
