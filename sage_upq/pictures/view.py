"""What the picture of a representation shows: a box, and the K-types, walls and polyhedra in it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import product
from typing import NamedTuple

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from sage_upq.aliases import SagePolyhedron, SageRational, SageVector
from sage_upq.caching import cached_property
from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.k_type import doubled
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.invariants.support import cells, chart, labels_on_ray
from sage_upq.pieces.drawing import linear_form, orthogonal_axes
from sage_upq.regions.kirwan import kirwan_facets
from sage_upq.runtime.limits import TooLargeError
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled, Vector, dot, plus

MAX_POINTS = 5000
#: Past this, floats cannot tell neighbouring K-types apart.
_LARGEST_ENTRY = 10**12
#: Floats end a little past this.
_LARGEST_MULTIPLICITY = 10**300

#: In rank 1, 2 and 3: how many K-types the default box is built around, and the most heights that fill it.
_NEAREST = (10, 70, 40)
_MOST_HEIGHTS = (400, 200, 100)
#: The default box reaches at most this many shortest roots from the lowest K-type, so that a strip is not drawn long.
_FARTHEST = 16
#: In rank 1, 2 and 3, the least side of the box as a part of the longest. In rank 3 the box is drawn as a cube.
_LEAST_SIDE = (QQ(1), QQ((1, 4)), QQ((2, 3)))

Point = tuple[SageRational, ...]


class Subject(NamedTuple):
    """What is drawn: its lowest K-types, its table up to a height, and its parameter if it is one Blattner sum."""

    group: RealForm
    lowest: list[Doubled]
    table: Callable[[int], KTypeTable]
    parameter: Parameter | None = None
    #: The other vectors by which its K-types may differ, besides the roots.
    steps: Sequence[Vector] = ()

    def directions(self) -> list[Vector]:
        """Return the simple roots and enough of the steps to span them all; or in a torus, its circles' characters."""
        datum = self.group.root_datum()
        system = system_of(datum) if self.parameter is None else self.parameter.system
        listed = [*(root.vector for root in system.simple), *(tuple(map(QQ, step)) for step in self.steps)]
        return [listed[i] for i in matrix(QQ, listed).pivot_rows()] or list(datum.centre)


def _by_parameter(table: KTypeTable) -> dict[Doubled, int]:
    return {doubled(k): int(m) for k, m in table.items()}


class View:
    """Orthogonal axes on the ambient space, and a box in them. Without a ``table``, it is full of K-types."""

    def __init__(self, subject: Subject, table: KTypeTable | None, signed: bool) -> None:
        if not subject.lowest:
            raise ValueError("this module is zero, so there is nothing to draw")
        if max(map(abs, subject.lowest[0])) > _LARGEST_ENTRY:
            raise TooLargeError("lambda is too large to draw: neighbouring K-types would fall on one point")
        coordinates = subject.group.coordinates()
        parameter = subject.parameter if coordinates.datum.rank else None  # a torus has no chamber to show
        self._table, self._parameter, self._signed = subject.table, parameter, signed
        self._datum = coordinates.datum
        self._system = system_of(self._datum) if parameter is None else parameter.system
        self._steps = subject.directions()
        self.rank = len(self._steps)
        embedding = coordinates.orthonormal()
        directions = [*(root.vector for root in self._datum.compact_simple), *self._steps]
        self.axes = orthogonal_axes([vector(direction) * embedding for direction in directions])
        self.lengths = [float(row.norm()) for row in self.axes]
        self._projection = embedding * self.axes.transpose()
        forms = self._projection.columns() if coordinates.in_fundamental_weights else self.axes
        #: Each axis as a form in the user's coordinates.
        self.labels = [linear_form(form, "mu") for form in forms]
        self._to_coefficients = ~(matrix(self._steps) * self._projection)
        self._roots = [] if parameter is None else list(map(self._system.vector, parameter.vectors))
        self.roots = [2 * self.place(root) for root in self._roots]
        self._origin = subject.lowest[0] if parameter is None else parameter.origin
        #: Lambda, for a discrete series or a limit.
        self.apex = self.place(self._apex())
        self.shows_apex = parameter is not None and not parameter.levi
        self.lowest = list(map(self.place, subject.lowest))
        if table is None and parameter is None:
            table = self._table(self._height_that_fills())
        self.is_cut = table is not None
        if table is None:
            self._fill(subject.lowest[0])
        elif not table:
            raise ValueError("no K-type is within this bound, so there is nothing to draw")
        else:
            self.points = self._placed(_by_parameter(table))
            self._surround([*self.points])
        if max(map(abs, self.points.values()), default=0) > _LARGEST_MULTIPLICITY:
            raise TooLargeError("these multiplicities are too large to draw")
        if len(self.points) > MAX_POINTS:
            raise TooLargeError(
                f"this picture is too large: it has {len(self.points):,} K-types, and the limit is {MAX_POINTS:,}"
            )

    def place(self, twice: Doubled) -> SageVector:
        """Return the position of a doubled weight."""
        return vector(QQ, twice) * self._projection / 2

    def _apex(self) -> Doubled:
        return reduce(lambda point, root: plus(point, root, -1), self._roots, self._origin)

    def _counts(self, height: int) -> dict[Doubled, int]:
        return _by_parameter(self._table(height))

    def _placed(self, counts: dict[Doubled, int]) -> dict[Point, int]:
        """Return the multiplicities by position, in every chamber of K if the picture is signed."""
        counts, queue = dict(counts), list(counts) if self._signed else []
        for mu in queue:
            for root in self._datum.compact_simple:
                if (image := root.reflect(mu)) not in counts:
                    counts[image] = -counts[mu]
                    queue.append(image)
        places = matrix(QQ, len(counts), self._projection.nrows(), list(counts)) * self._projection / 2
        return dict(zip(map(tuple, places), counts.values()))

    def _surround(self, points: list[Point]) -> None:
        """Set the box around some points, with a margin."""
        tips = [self.lowest[0] + root for root in self.roots]
        ranges = [(min(column), max(column)) for column in zip(self.apex, *self.lowest, *tips, *points)]
        side = max(3, *((high - low) / length for (low, high), length in zip(ranges, self.lengths)))
        self.ranges = []
        for (low, high), length in zip(ranges, self.lengths):
            missing = side * length * _LEAST_SIDE[self.rank - 1] - (high - low)
            margin = int(max(side * length / 16, missing / 2)) + QQ((3, 4))
            self.ranges.append((low - margin, high + margin))

    def _height_that_fills(self) -> int:
        """Without one chamber a box has no simple bound on its heights, so a table of about the usual size is drawn."""
        height = 1
        while height < _MOST_HEIGHTS[self.rank - 1]:
            counts = self._counts(height)
            if len(counts) >= _NEAREST[self.rank - 1] * 3 // 2 or max(map(self._distance, counts)) >= _FARTHEST:
                break
            height += height // 4 + 1
        return height

    def _length(self, step: SageVector) -> float:
        return sum(float(x / length) ** 2 for x, length in zip(step, self.lengths)) ** 0.5

    def _distance(self, mu: Doubled) -> float:
        """Return the distance from the nearest of the lowest K-types, in shortest roots."""
        return min(self._length(self.place(mu) - lowest) for lowest in self.lowest) / self.spacing

    def _fill(self, lowest: Doubled) -> None:
        """Build the box around the K-types nearest to the lowest, and find all the others in it."""
        wanted, first = _NEAREST[self.rank - 1], sum(self._system.offset(plus(lowest, self._origin, -1)) or ())
        height = 4
        while len(counts := self._counts(first + height)) < 4 * wanted and height < 64:
            height *= 2
        nearest = sorted(counts, key=self._distance)[:wanted]
        counts = {mu: counts[mu] for mu in nearest if self._distance(mu) <= _FARTHEST}
        self.points = self._placed(counts)
        self._surround([*self.points])
        origin = self.place(self._origin)
        needed = max(sum((vector(corner) - origin) * self._to_coefficients) for corner in product(*self.ranges))
        if needed <= first + _MOST_HEIGHTS[self.rank - 1]:  # a signed picture of a large lambda is too wide
            inside = {
                point: m
                for point, m in self._placed(self._counts(int(needed))).items()
                if all(low + QQ((1, 2)) < x < high - QQ((1, 2)) for x, (low, high) in zip(point, self.ranges))
            }
            self.points = inside if len(inside) <= MAX_POINTS else self.points

    @cached_property
    def spacing(self) -> float:
        """The length of a shortest root, which no two K-types are nearer than."""
        return min(self._length(vector(step) * self._projection) for step in self._steps)

    def bands(self, most: int) -> list[tuple[str, list[Point]]]:
        """Return the points of positive multiplicity in at most ``most`` groups, each with its range of values."""
        width = -(-max(self.points.values(), default=1) // most)
        bands = defaultdict(list)
        for point, m in self.points.items():
            if m > 0:
                bands[(m - 1) // width].append(point)
        if width == 1:
            return [(f"{k + 1}", bands[k]) for k in sorted(bands)]
        return [(f"{k * width + 1} to {(k + 1) * width}", bands[k]) for k in sorted(bands)]

    def box(self) -> SagePolyhedron:
        """Return the box."""
        return Polyhedron(list(product(*self.ranges)), base_ring=QQ)

    def _section(self, facets: list[Vector]) -> SagePolyhedron:
        """Return the part of the box that is cut out by forms on the space of (lambda, mu)."""
        assert self._parameter is not None
        slopes = [self._to_coefficients * vector(form[self.rank :]) for form in facets]
        labels = self._parameter.twice_labels
        rows = [[QQ(dot(form, labels)) / 2 - slope * self.apex, *slope] for form, slope in zip(facets, slopes)]
        return Polyhedron(ieqs=[*self.box().inequalities_list(), *rows], base_ring=QQ)

    def kirwan(self) -> SagePolyhedron | None:
        """Return the part of the Kirwan polyhedron in the box, if the representation has one."""
        parameter = self._parameter
        if parameter and parameter.datum.has_equal_rank and not parameter.levi and parameter.is_good():
            with suppress(ValueError):  # a compact factor
                return self._section(kirwan_facets(chart(parameter).space, labels_on_ray(parameter)))
        return None

    def cells(self) -> list[SagePolyhedron]:
        """Return the parts of the regions of the Kirwan polyhedron in the box."""
        assert self._parameter is not None
        return [self._section(cell.facets) for cell in cells(self._parameter)]

    def walls(self) -> list[SagePolyhedron]:
        """In rank 2, return the lines through the apex along the roots, and their images under K's Weyl group."""
        lines = [(self._apex(), root) for root in self._roots]
        for point, direction in lines:
            images = ((root.reflect(point), root.reflect(direction)) for root in self._datum.compact_simple)
            lines += [image for image in images if image not in lines]
        return self._segments([Polyhedron([self.place(point)], lines=[self.place(root)]) for point, root in lines])

    def k_walls(self) -> list[SagePolyhedron]:
        """Return the walls of K's chambers."""
        forms = ([dot(own.coroot, step) for step in self._steps] for own in self._datum.compact_roots)
        return self._segments([Polyhedron(eqns=[[0, *self._to_coefficients * vector(form)]]) for form in forms])

    def _segments(self, flats: list[SagePolyhedron]) -> list[SagePolyhedron]:
        box = self.box()
        return [part for part in dict.fromkeys(box & flat for flat in flats) if part.dim() == self.rank - 1]
