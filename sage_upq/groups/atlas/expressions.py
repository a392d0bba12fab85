"""Writing a representation in the language of the Atlas of Lie Groups software."""

from sage_upq.groups.roots.positive_system import PositiveSystem, system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import Doubled, combination, unit


def atlas_weight(system: PositiveSystem, weight: Doubled) -> str:
    """Write a weight in Atlas's coordinates, where the simple roots of ``system`` are the standard ones."""
    entries = list(system.datum.lifted(system.standard_entries(weight)))
    return f"{entries}/2" if any(x % 2 for x in entries) else str([x // 2 for x in entries])


def atlas_root_datum(datum: RootDatum) -> str:
    """Write G's root datum, in the coordinates of its whole Cartan subalgebra."""
    whole = datum.whole
    roots, coroots = ([list(vector) for vector in column] for column in zip(*whole.simple))
    return f"GL({whole.dimension})" if whole.centre else f"root_datum({roots}, {coroots}, {whole.rank})"


def atlas_element(system: PositiveSystem) -> str:
    """Write the KGB element that has the noncompact simple roots of ``system``."""
    datum, whole = system.datum, system.datum.whole
    if datum.has_equal_rank:
        theta = f"id_mat({whole.dimension})"
    else:
        theta = f"mat: {[list(unit(image, whole.rank)) for image in datum.involution]}"
    # Atlas's torus factor is odd on the compact simple roots.
    compact = [image == node and not system.odd[datum.orbit_of[node]] for node, image in enumerate(datum.involution)]
    forms, denominator = whole.coweights
    return f"KGB_elt({atlas_root_datum(datum)}, {theta}, {list(combination(compact, forms))}/{denominator})"


def atlas_expression(system: PositiveSystem, body: str) -> str:
    """Return ``body`` after a definition of that element as ``x``."""
    return f"let x = {atlas_element(system)} in {body}"


def whole_weight(datum: RootDatum, twice: Doubled) -> list[int]:
    """Extend an integral weight of K's torus to one in Atlas's coordinates, for the standard chamber."""
    return [x // 2 for x in twice] if datum.centre else list(system_of(datum).extended_labels(twice))
