"""
The parts of the walls where the formula does change.

The roots in a wall belong to a smaller group. By the wall-crossing formula, the jump of the density across
the wall is a transform of that group's density. So it vanishes outside that group's Kirwan cone, and by
Paradan's theorem the formula for the multiplicity goes on wherever that of the density does.
"""

from functools import lru_cache
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.groups.roots.data import by_height
from sage_upq.regions.kirwan import kirwan_cone
from sage_upq.regions.space import Space, space_of
from sage_upq.residues.lattice import cleared
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Vector, combination, dot, plus, unit


class Break(NamedTuple):
    """A cone of codimension one: the points of ``wall`` where all the ``bounds`` are nonnegative."""

    wall: Vector
    bounds: list[Vector]


@lru_cache(maxsize=32)
def breaks(space: Space) -> list[Break]:
    """List the breaks, one for each form ``normal . (w mu - lambda)``."""
    found = []
    for normal in tracked(space.normals, "walls"):
        bounds = _smaller_kirwan_cone(space, normal)
        for form, word in space.images(normal).items():  # a shortest w keeps mu dominant for the smaller K
            columns = [space.moved(unit(i, 2 * space.rank), word) for i in range(2 * space.rank)]
            found.append(Break(form, [tuple(dot(bound, column) for column in columns) for bound in bounds]))
    return found


def _smaller_kirwan_cone(space: Space, normal: Vector) -> list[Vector]:
    """Return the inequalities of the Kirwan cone of the roots in a wall, as forms on the whole space."""
    rank, datum = space.rank, space.datum
    roots = {key for key in datum.positive_roots if not dot(normal, key)}
    simple = sorted((key for key in roots if not any(plus(key, other, -1) in roots for other in roots)), reverse=True)
    if not simple:
        return []
    vectors, coroots = zip(*(datum.positive_roots[key] for key in simple))
    cartan = tuple(tuple(dot(vector, coroot) for vector in vectors) for coroot in coroots)
    duals = matrix(ZZ, simple).solve_right(matrix.identity(rank - 1)).columns()
    coduals = matrix(ZZ, coroots).solve_right(matrix.identity(rank - 1)).columns()
    table = by_height(
        (tuple(int(dot(d, key)) for d in duals), tuple(int(dot(d, coroot)) for d in coduals))
        for key, coroot in datum.table
        if key in roots
    )
    smaller = space_of(cartan, tuple(not datum.is_compact(key) for key in simple), table)
    coordinates = [(*coroot, *[0] * rank) for coroot in coroots] + [(*[0] * rank, *dual) for dual in duals]
    return [cleared(combination(facet, coordinates))[0] for facet in kirwan_cone(smaller).facets]
