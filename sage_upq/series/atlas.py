"""Writing a representation in the language of the Atlas of Lie Groups software."""

from itertools import pairwise

from sage_upq.groups.positive_system import PositiveSystem
from sage_upq.vectors import Doubled, Vector, combination, dot, unit


def entries_in(system: PositiveSystem, weight: Doubled) -> Doubled:
    """Return the entries that a weight would have if the simple roots of ``system`` were the standard ones."""
    datum = system.datum
    if datum.centre:  # the coweights are the sums of the coordinates, from the largest entry down
        sums = [0, *(dot(form, weight) for form in system.coweights), sum(weight)]
        return tuple(later - earlier for earlier, later in pairwise(sums))
    # An entry is a label, except at the middle of SL(2m+1,R), where the coroot is twice the entry's form.
    return tuple(dot(weight, own.coroot) // max(standard.coroot) for own, standard in zip(system.simple, datum.simple))


def atlas_weight(system: PositiveSystem, weight: Doubled) -> str:
    """Write a weight in Atlas's coordinates, where the simple roots of ``system`` are the standard ones."""
    entries = list(system.datum.lifted(entries_in(system, weight)))
    return f"{entries}/2" if any(x % 2 for x in entries) else str([x // 2 for x in entries])


def integral_extension(system: PositiveSystem, weight: Doubled) -> Vector:
    """Extend an integral weight of K's torus to one of the whole Cartan subalgebra, by 0 on the second of two nodes."""
    datum = system.datum
    labels = {orbit[0]: x // 2 for orbit, x in zip(datum.orbits, entries_in(system, weight))}
    return tuple(labels.get(node, 0) for node in range(datum.whole.rank))


def atlas_expression(system: PositiveSystem, body: str) -> str:
    """Return ``body`` after a definition of the KGB element ``x`` with the noncompact simple roots of ``system``."""
    datum, whole = system.datum, system.datum.whole
    roots, coroots = ([list(vector) for vector in column] for column in zip(*whole.simple))
    root_datum = f"GL({whole.dimension})" if whole.centre else f"root_datum({roots}, {coroots}, {whole.rank})"
    if datum.has_equal_rank:
        theta = f"id_mat({whole.dimension})"
    else:
        theta = f"mat: {[list(unit(image, whole.rank)) for image in datum.involution]}"
    # Atlas's torus factor is odd on the compact simple roots.
    compact = [image == node and not system.odd[datum.orbit_of[node]] for node, image in enumerate(datum.involution)]
    forms, denominator = whole.coweights
    return f"let x = KGB_elt({root_datum}, {theta}, {list(combination(compact, forms))}/{denominator}) in {body}"
