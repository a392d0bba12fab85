"""Writing a representation in the language of the Atlas of Lie Groups software."""

from sage_upq.groups.roots.forms import Form
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import Doubled, combination, plus, scaled, unit


def atlas_weight(system: PositiveSystem, weight: Doubled) -> str:
    """Write a weight in Atlas's coordinates, where the simple roots of ``system`` are the standard ones."""
    entries = list(system.datum.lifted(system.standard_entries(weight)))
    return f"{entries}/2" if any(x % 2 for x in entries) else str([x // 2 for x in entries])


def atlas_root_datum(datum: RootDatum) -> str:
    """Write G's root datum, in the coordinates of its whole Cartan subalgebra."""
    whole = datum.whole
    roots, coroots = [list(x.vector) for x in whole.simple], [list(x.coroot) for x in whole.simple]
    if whole.centre == ((1,) * whole.dimension,):
        return f"GL({whole.dimension})"
    if not whole.rank:
        return f"root_datum(null({whole.dimension}, 0), null({whole.dimension}, 0))"
    return f"root_datum({roots}, {coroots}, {whole.dimension})"


def atlas_involution(datum: RootDatum) -> str:
    """Write the Cartan involution. It takes a weight to twice its fixed part, less itself."""
    size = datum.whole.dimension
    if datum.has_equal_rank:
        return f"id_mat({size})"
    units = (unit(j, size) for j in range(size))
    return f"mat: {[list(map(int, plus(datum.lifted(datum.restricted_weight(scaled(x, 2))), x, -1))) for x in units]}"


def atlas_element(system: PositiveSystem) -> str:
    """Write the KGB element that has the noncompact simple roots of ``system``."""
    datum, whole = system.datum, system.datum.whole
    # Atlas's torus factor is odd on the compact simple roots.
    compact = [image == node and not system.odd[datum.orbit_of[node]] for node, image in enumerate(datum.involution)]
    forms, denominator = whole.coweights
    factor = list(combination(compact, forms)) or [0] * whole.dimension
    return f"KGB_elt({atlas_root_datum(datum)}, {atlas_involution(datum)}, {factor}/{denominator})"


def atlas_expression(system: PositiveSystem, body: str) -> str:
    """Return ``body`` after a definition of that element as ``x``."""
    return f"let x = {atlas_element(system)} in {body}"


def check_known_to_atlas(form: Form, consequence: str = "") -> None:
    """Refuse a group that is not linear."""
    if not form.is_linear():
        raise ValueError(f"Atlas has no {'universal covers' if form.is_cover else 'metaplectic groups'}{consequence}")
