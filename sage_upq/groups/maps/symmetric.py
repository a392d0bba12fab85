"""All the symmetric subgroups that serve some chamber, up to K; and those among them that have a given name."""

from collections.abc import Callable, Hashable, Iterator
from itertools import islice

from sage_upq.groups.maps import vogan
from sage_upq.groups.maps.blocks import block_maps, classical_forms, is_classical, unitary_maps
from sage_upq.groups.maps.condition import Side, serves
from sage_upq.groups.maps.isomorphisms import isomorphism
from sage_upq.groups.maps.linear import Map, Subform
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.forms import CIRCLE, Form, Lattice
from sage_upq.groups.roots.positive_system import PositiveSystem, system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked

#: The most chambers that are searched, and the most diagrams.
MAX_CHAMBERS = 20_000
MAX_DIAGRAMS = 20_000

#: In each simple factor, a subgroup that serves any chamber serves one with this many noncompact simple roots at most.
#: They are those of Borel and de Siebenthal, and in SU(p,q) the quaternionic ones.
_FEW_NONCOMPACT = 2
#: A way between two such chambers needs no more than this many.
_MOST_ON_THE_WAY = 5

#: What returns the datum of a form, and the form that its name would give.
DatumOf = Callable[[Form], RootDatum]
Renamed = Callable[[Form], Form]


def _chambers(datum: RootDatum) -> list[PositiveSystem]:
    """List the chambers with few noncompact simple roots, from the standard one on."""
    factors = [nodes for _, nodes in components(datum.cartan, range(datum.rank))]

    def most_noncompact(system: PositiveSystem) -> int:
        return max((sum(system.odd[i] for i in nodes) for nodes in factors), default=0)

    found = [system_of(datum)]
    seen, most = {tuple(found[0].simple)}, max(_MOST_ON_THE_WAY, most_noncompact(found[0]) + 1)
    for system in tracked(iter(found), "chambers"):
        for beyond in (system.across(i) for i, is_odd in enumerate(system.odd) if is_odd):
            if tuple(beyond.simple) not in seen and most_noncompact(beyond) <= most:
                seen.add(tuple(beyond.simple))
                found.append(beyond)
        if len(found) > MAX_CHAMBERS:
            raise TooLargeError("this group is too large to list its subgroups; name two blocks, or give an Embedding")
    return [system for system in found if most_noncompact(system) <= _FEW_NONCOMPACT]


def _keeps_coordinates(form: Form, diagram: vogan.Diagram) -> bool:
    """Tell whether ``blocks.py`` has it: any inner one but that of SU(2), or in type D that of a reflection."""
    if not is_classical(form):
        return False
    (part,), (system, involution, _) = form.parts, diagram
    if list(involution) == sorted(involution):
        return part.letter != "A" or part.rank > 1 or part.has_centre()
    return (
        part.letter == "D" and list(involution[:-2]) == list(range(part.rank - 2)) and system.odd[-1] == system.odd[-2]
    )


def _classical(form: Form, chambers: list[PositiveSystem], datum_of: DatumOf) -> Iterator[Subform]:
    listed: list[Subform] = []
    for own in tracked(list(classical_forms(form)), "subgroups"):
        # Two forms may be one, as SO(4,3) and SO(3,4) are. Then each takes a way of its own to lie in G.
        blocks = [Subform(own, x) for x in block_maps(form, own) if Subform(own, x) not in listed]
        listed += blocks[:1] or [Subform(own, x) for x in unitary_maps(form, own)]
    (part,) = form.parts
    if part.rank == 1 and part.has_centre():  # in U(2), transposition moves no node, but it negates the centre
        label = Map((datum_of(form).simple[0].coroot,))
        listed += [Subform(Form((own,)), label) for own in (part._replace(lattice=Lattice.SIMPLY_CONNECTED), CIRCLE)]
    return (x for x in listed if any(serves([Side(system, x.map)], datum_of(x.form)) for system in chambers))


def symmetric_subforms(form: Form, datum_of: DatumOf, renamed: Renamed) -> list[Subform]:
    """List the subgroups of a form of equal rank. Those that keep the ambient coordinates come first."""
    chambers = _chambers(datum_of(form))
    diagrams = list(islice((own for system in chambers for own in vogan.diagrams(system)), MAX_DIAGRAMS + 1))
    if len(diagrams) > MAX_DIAGRAMS:
        raise TooLargeError("this group has too many symmetric subgroups to list; give an Embedding")
    distinct: dict[Hashable, vogan.Diagram] = {}
    for diagram in tracked(diagrams, "subgroups"):
        if not _keeps_coordinates(form, diagram):
            distinct.setdefault(vogan.key(diagram), diagram)
    found = list(_classical(form, chambers, datum_of)) if is_classical(form) else []
    for diagram in distinct.values():
        own = vogan.subform(form, diagram)
        found.append(as_form(own, renamed(own.form), datum_of) or own)
    return found


def as_form(subform: Subform, form: Form, datum_of: DatumOf) -> Subform | None:
    """Return the same subgroup in the coordinates of another form, or None if that has another Lie algebra."""
    if form == subform.form:
        return subform
    change: Map | None = isomorphism(datum_of(subform.form), datum_of(form))
    return None if change is None else Subform(form, subform.map.then(change))
