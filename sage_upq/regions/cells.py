"""Cones that no break runs through: the one around a point, and enough of them to cover a cone."""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations

from sage_upq.aliases import SageRational
from sage_upq.regions.breaks import Break, breaks
from sage_upq.regions.kirwan import kirwan_cone
from sage_upq.regions.space import Space, crossings, point_at
from sage_upq.residues.cones import Cone
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Vector, dot, facing, negated, plus

MAX_REGION_WALLS = 3000
MAX_SLICE_COVER_WALLS = 200
MAX_COVER_WALLS = 80


def cell_around(space: Space, point: Vector) -> Cone:
    """
    Return a cone with one formula that holds the generic ``point``.

    While a break runs through the cone, go from the point towards it, and cut at the first break on the way.
    So if the formula's whole domain is convex, this is that domain. Outside the Kirwan cone it is a half-space.
    """
    cone = kirwan_cone(space)
    for facet in cone.facets:
        if dot(facet, point) < 0:
            return Cone.of([*space.chamber, negated(facet)], 2 * space.rank)
    candidates = breaks(space)
    for candidate in candidates:
        while target := _inner_point(cone, candidate):
            cone = cone.cut(facing(_first_break(point, target, candidates), point))
    return cone


def _inner_point(cone: Cone, candidate: Break) -> Vector | None:
    """Return a point inside both the break and the cone, if there is one."""
    wall, bounds = candidate
    if not all(map(cone.reaches, (wall, negated(wall), *bounds))):
        return None
    common = cone.cut(wall, negated(wall), *bounds)
    return common.centre() if common.dimension == cone.dimension - 1 else None


def _first_break(start: Vector, end: Vector, candidates: list[Break]) -> Vector:
    """Return the wall of the first break whose inside meets the segment."""
    way = plus(end, start, -1)
    found = ((time, candidates[index]) for time, index in crossings(start, way, (wall for wall, _ in candidates)))
    return next(wall for time, (wall, bounds) in found if all(dot(b, point_at(start, way, time)) > 0 for b in bounds))


def cover(space: Space, whole: Cone, formula: Callable[[Cone], object]) -> list[Cone]:
    """
    Return cells with disjoint interiors that cover ``whole``, a cone within the Kirwan cone.

    A list of cones holds what is not yet known to be covered. Each step takes the cell of a point of one,
    and puts back what lies beyond that cell's facets. So the list is empty only when every inner facet
    has neighbours all over it. Cells are grouped by the value of their density's polynomial at one point,
    so that ``formula`` is expanded only for those that might be merged.
    """
    cells: dict[SageRational, list[Cone]] = defaultdict(list)
    probe = tuple(7**j for j in range(2 * space.rank))
    uncovered, found = [whole], list[Cone]()
    with Progress("regions") as progress:
        while uncovered:
            part = uncovered.pop()
            point = space.generic(part.centre())
            cell = next((cell for cell in reversed(found) if cell.contains(point)), None)
            if cell is None:
                cell = cell_around(space, point)
                alike = cells[space.density(point, probe)]
                for other in alike:  # a domain that is not convex takes several cells
                    if cell.overlaps(other):
                        cell = cell.cut(next(negated(f) for f in other.facets if dot(f, point) < 0))
                alike.append(cell)
                found.append(cell)
                progress.advance()
            uncovered += part.minus(cell)
    return [cell for alike in cells.values() for cell in merged(alike, formula)]


def outside_cells(space: Space) -> list[Cone]:
    """Cover the rest of the chambers, where the multiplicity is zero."""
    return merged(Cone.of(space.chamber, 2 * space.rank).minus(kirwan_cone(space)), lambda cell: 0)


def merged(cells: list[Cone], formula: Callable[[Cone], object]) -> list[Cone]:
    """Join pairs of cells with the same ``formula`` while their union is convex."""
    for first, second in combinations(cells, 2):
        if (union := first.union_if_convex(second)) and formula(first) == formula(second):
            return merged([union, *(cell for cell in cells if cell not in (first, second))], formula)
    return cells
