"""Writing a representation in the language of the Atlas of Lie Groups software."""

from itertools import pairwise

from sage_upq.groups.positive_system import PositiveSystem
from sage_upq.vectors import Doubled, combination, dot


def atlas_weight(system: PositiveSystem, weight: Doubled) -> str:
    """Write a weight in Atlas's coordinates, where the simple roots of ``system`` are the standard ones."""
    datum = system.datum
    if datum.centre:  # the coweights are the sums of the coordinates, from the largest entry down
        sums = [0, *(dot(form, weight) for form in system.coweights), sum(weight)]
        entries = [later - earlier for earlier, later in pairwise(sums)]
    else:
        entries = [dot(weight, root.coroot) for root in system.simple]
    return f"{entries}/2" if any(x % 2 for x in entries) else str([x // 2 for x in entries])


def atlas_expression(system: PositiveSystem, body: str) -> str:
    """Return ``body`` after a definition of the KGB element ``x`` with the noncompact simple roots of ``system``."""
    datum, (forms, denominator) = system.datum, system.datum.coweights
    roots, coroots = ([list(vector) for vector in column] for column in zip(*datum.simple))
    root_datum = f"GL({datum.dimension})" if datum.centre else f"root_datum({roots}, {coroots}, {datum.rank})"
    grading = list(combination([not odd for odd in system.odd], forms))  # odd on the compact simple roots
    return f"let x = KGB_elt({root_datum}, id_mat({datum.dimension}), {grading}/{denominator}) in {body}"
