"""Walls, topes and chambers of a list of vectors, as Sage polyhedra in its ambient space."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import comb

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from sage_upq.aliases import Input, SagePolyhedron, SageRational
from sage_upq.reading.values import read_vector
from sage_upq.residues.lattice import cleared
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Vector, dot, facing

#: The most walls, to the power rank - 1, for listing chambers. A6 and B5 are below it.
MAX_CHAMBER_WORK = 10**10


class ExteriorChamber(SageObject):
    r"""
    The chamber outside the cone of a list of vectors. It is not convex, so it is not a polyhedron.

    EXAMPLES::

        sage: from sage_upq import PartitionFunction
        sage: outside = PartitionFunction([(1, 0), (1, 1)]).chamber([0, 1]); outside
        The exterior chamber

    TESTS::

        sage: TestSuite(outside).run()
    """

    def __init__(self, cone: SagePolyhedron) -> None:
        self._cone = cone

    def __reduce__(self) -> tuple[object, ...]:
        return ExteriorChamber, (self._cone,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExteriorChamber) and self._cone == other._cone

    def __hash__(self) -> int:
        return hash(self._cone.ambient_dim())

    def _repr_(self) -> str:
        return "The exterior chamber"

    def contains(self, h: Input) -> bool:
        r"""
        Tell whether ``h`` is outside the cone.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: outside = PartitionFunction([(1, 0), (1, 1)]).chamber([0, 1])
            sage: outside.contains([-1, 0]), (2, 1) in outside
            (True, False)
        """
        return vector(QQ, read_vector(h, "h", self._cone.ambient_dim())) not in self._cone

    __contains__ = contains


def _cone(system: VectorSystem, inequalities: Iterable[Vector], equations: Iterable[Vector] = ()) -> SagePolyhedron:
    """Return the cone within the span that is cut out by forms in the lattice coordinates."""
    lattice = system.lattice

    def rows(forms: Iterable[Vector]) -> list[list[SageRational]]:
        return [[0, *(vector(QQ, form) * lattice.forms)] for form in forms]

    span = [[0, *equation] for equation in lattice.equations]
    trivial = [[1] + [0] * system.dimension]
    return Polyhedron(ieqs=rows(inequalities) + trivial, eqns=rows(equations) + span, base_ring=QQ)


def point_in_span(system: VectorSystem, h: Sequence[SageRational]) -> Vector:
    """Return a multiple of ``h`` in lattice coordinates."""
    coordinates, residual = system.lattice.split(h)
    if any(residual):
        raise ValueError(f"the point {tuple(h)} is not in the span of the vectors")
    return cleared(coordinates)[0]


def walls(system: VectorSystem) -> list[SagePolyhedron]:
    """Return the hyperplanes of the span that the vectors span."""
    return [_cone(system, [], [wall.normal]) for wall in system.residues.arrangement.walls]


def tope(system: VectorSystem, h: Sequence[SageRational]) -> SagePolyhedron:
    """Return the closed tope of the deformed ``h``."""
    arrangement = system.residues.arrangement
    point = arrangement.deformed(point_in_span(system, h))
    return _cone(system, (facing(wall.normal, point) for wall in arrangement.walls))


def chamber(system: VectorSystem, h: Sequence[SageRational]) -> SagePolyhedron:
    """Return the closed chamber of the deformed ``h``."""
    in_span = not any(system.lattice.split(h).residual)
    normals = system.residues.arrangement.chamber_normals(point_in_span(system, h)) if in_span else None
    return ExteriorChamber(system.cone) if normals is None else _cone(system, normals)


def chambers(system: VectorSystem) -> list[SagePolyhedron]:
    """Return the interior chambers, found by crossing the middle of each facet. They meet facet to facet."""
    arrangement, lattice = system.residues.arrangement, system.lattice
    if len(arrangement.walls) ** max(lattice.rank - 1, 0) > MAX_CHAMBER_WORK and system.degree > 1:
        raise TooLargeError(
            f"the list of chambers is too large: there are {len(arrangement.walls)} walls in rank {lattice.rank}"
        )
    found: dict[frozenset[Vector], SagePolyhedron] = {}
    crossed: set[Vector] = set()
    points = [(0,) * lattice.rank]
    with Progress("chambers") as progress:
        while points:
            normals = arrangement.chamber_normals(points.pop())
            if normals is None or normals in found:
                continue
            found[normals] = cone = _cone(system, normals)
            progress.advance()
            rays = [point_in_span(system, ray.vector()) for ray in cone.rays()]
            for facet in cone.inequalities():
                outward = cleared(-lattice.basis * facet.A())[0]
                on_facet = [ray for ray in rays if not dot(outward, ray)]
                if on_facet and (middle := tuple(map(sum, zip(*on_facet)))) not in crossed:
                    crossed.add(middle)
                    points.append(arrangement.moved(middle, outward))
    return list(found.values())


def zonotope(system: VectorSystem) -> SagePolyhedron:
    """Return the sum of the segments from 0 to each vector, from its facets, which are parallel to the walls."""
    lattice, residues = system.lattice, system.residues
    inequalities = [[1] + [0] * system.dimension]
    for wall in residues.arrangement.walls:
        for sign in (1, -1):
            reach = sum(max(0, sign * dot(wall.normal, v)) for v in residues.vectors)
            inequalities.append([reach, *(-sign * vector(QQ, wall.normal) * lattice.forms)])
    return Polyhedron(ieqs=inequalities, eqns=[[0, *equation] for equation in lattice.equations], base_ring=QQ)


def polytope(system: VectorSystem, h: Sequence[SageRational]) -> SagePolyhedron:
    """Return the nonnegative solutions x of ``sum x_i vector_i = h``."""
    size = len(system.vectors)
    equations = [[-x, *(v[j] for v in system.vectors)] for j, x in enumerate(h)]
    return Polyhedron(ieqs=identity_matrix(QQ, size + 1).rows(), eqns=equations, base_ring=QQ)


def is_unimodular(system: VectorSystem) -> bool:
    """Tell whether every basis among the vectors generates their lattice."""
    if system.edges is not None:
        return True
    vectors = sorted({system.lattice.coordinates(v) for v in system.vectors})
    rank = system.rank
    if len(vectors) > comb(rank + 1, 2):  # Heller's bound on the size of a unimodular system
        return False
    return all(abs(matrix(ZZ, rank, rank, basis).det()) <= 1 for basis in combinations(vectors, rank))
