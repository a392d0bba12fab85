"""
The Kirwan cone, and its slice at one lambda.

It is convex, its facets lie on walls, and a generic point is inside exactly when the density there is not zero.
Start from the chambers. If the way from an inner point towards a ray of the cone so far leaves the support,
bisection finds the wall where it does: a new facet. When no way leaves, convexity ends the proof.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count
from random import Random

from sage_upq.regions.space import Space, crossings, point_at
from sage_upq.residues.cones import Cone
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Form, Vector, dot, facing, plus, scaled, up_to_sign

MAX_WALLS = 500_000


@lru_cache(maxsize=128)
def kirwan_cone(space: Space) -> Cone:
    """Return the closure of the pairs (lambda, mu) with a nonzero density."""
    return _support(space.chamber, space.walls, space.lowest([1] * space.rank), space.is_inside)


@lru_cache(maxsize=32)
def kirwan_facets(space: Space, labels: Vector) -> list[Form]:
    """Return forms on the space that cut out the Kirwan polyhedron, from the cone over it in ``(s, mu - s lambda)``."""
    space.check_walls(MAX_WALLS, "the Kirwan polyhedron")

    def restricted(form: Vector) -> Vector:
        return (dot(form, labels), *form[space.rank :])

    def is_inside(point: Vector) -> bool:
        return space.is_inside((*(point[0] * label for label in labels), *point[1:]))

    walls = sorted({up_to_sign(restricted(wall)) for wall in space.walls})
    cone = _support(list(map(restricted, space.chamber)), walls, (2, *space.root_sum), is_inside)
    return [(a, *[0] * (space.rank - 1), *scaled(c, labels[0])) for a, *c in cone.facets]


def _support(chamber: list[Vector], walls: list[Vector], inner: Vector, is_inside: Callable[[Vector], bool]) -> Cone:
    cone = Cone.of(chamber, len(inner))
    centres = _generic_points(inner, chamber, walls, is_inside)
    centre, weight = next(centres)
    passed: set[Vector] = set()
    with Progress("Kirwan polyhedron, vertices tried") as progress:
        while ray := next((ray for ray in cone.rays if ray not in passed), None):
            if is_inside(plus(centre, ray, weight)):
                passed.add(ray)
            elif len(exits := _exits(centre, ray, walls, is_inside)) == 1:
                cone = cone.cut(facing(exits[0], centre))
            else:  # the way meets two walls at once
                centre, weight = next(centres)
            progress.advance()
    return cone


def _generic_points(
    inner: Vector, chamber: list[Vector], walls: list[Vector], is_inside: Callable[[Vector], bool]
) -> Iterator[tuple[Vector, int]]:
    """
    Yield ever finer points near ``inner`` that are checked to be inside and on no wall.

    With each comes a weight above every wall's value there, so that ``point + weight * ray`` is past all walls.
    """
    random = Random(0)
    for bits in count(len(walls).bit_length() + 2):
        point = plus([random.getrandbits(bits) for _ in inner], inner, 4**bits)
        values = [abs(dot(wall, point)) for wall in walls]
        if all(values) and all(dot(form, point) > 0 for form in chamber) and is_inside(point):
            yield point, max(values) + 1


def _exits(centre: Vector, ray: Vector, walls: list[Vector], is_inside: Callable[[Vector], bool]) -> list[Vector]:
    """Return the walls at the place where ``centre + t * ray`` leaves the support, which it does."""
    found = crossings(centre, ray, walls)
    times = list(dict.fromkeys(time for time, _ in found))

    def is_outside_after(index: int) -> bool:
        early, late = times[index : index + 2]
        between = Fraction(early.numerator + late.numerator, early.denominator + late.denominator)
        return not is_inside(point_at(centre, ray, between))

    leaving = times[bisect_left(range(len(times) - 1), True, key=is_outside_after)]
    return [walls[index] for time, index in found if time == leaving]
