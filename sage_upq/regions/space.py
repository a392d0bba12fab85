"""
The space of pairs (lambda, mu) for one chamber of one group, with its walls and its density.

A point has 2r coordinates: the pairings of lambda with the simple coroots, then the coefficients of
``mu - lambda`` on the simple roots. So the space depends only on the Cartan matrix and on which simple roots
are noncompact, and the smaller groups that sit in its walls have spaces of the same kind.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import compress
from math import comb

from sage_upq.aliases import SageRational, Scalar
from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.caching import cached_property
from sage_upq.counting import planner
from sage_upq.groups.roots.data import semisimple_datum
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.roots.root_datum import RootTable
from sage_upq.kernels.sweep.network import Point
from sage_upq.kernels.sweep.walls import wall_count
from sage_upq.residues.arrangement import bipartite_cuts
from sage_upq.residues.sums import Residues
from sage_upq.residues.system import vector_system
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Form, Offset, Root, Vector, dot, plus, scaled, unit, up_to_sign

MAX_RANK = 12


class Space:
    """The pairs (lambda, mu) for the Cartan matrix ``cartan``, where the simple roots marked ``odd`` are noncompact."""

    def __init__(self, cartan: tuple[Vector, ...], odd: tuple[bool, ...], table: RootTable) -> None:
        self.rank = rank = len(odd)
        self.datum = semisimple_datum(cartan, compress(range(rank), odd), table)
        self.system = system_of(self.datum)
        self.frame = frame_of(self.system.noncompact, self.system.compact_simple, rank)
        self.network = self.frame.network if self.system.pattern() else None
        self.degree = len(self.system.noncompact) - rank
        if not self.system.noncompact or not all(map(any, zip(*self.system.noncompact))):
            raise ValueError("the group has a compact factor, so its K-types fill no open region")
        #: Twice rho_n, on the simple roots.
        self.root_sum = tuple(map(sum, zip(*self.system.noncompact)))
        #: K's simple reflections. They fix lambda, and a coroot is the pairing with mu.
        self.mirrors = [
            Root((0,) * rank + own.vector, root.coroot + own.coroot)
            for root, own in zip(self.datum.compact_simple, self.system.compact_simple)
        ]
        #: The inequalities of the chambers of lambda and of mu.
        self.chamber = [unit(i, 2 * rank) for i in range(rank)] + [mirror.coroot for mirror in self.mirrors]

    def lowest(self, labels: Sequence[int]) -> Vector:
        """Return twice the point where mu is the lowest K-type. It is inside the Kirwan cone."""
        return (*(2 * label for label in labels), *self.root_sum)

    @cached_property
    def residues(self) -> Residues:
        """The residue formulas of the noncompact roots, whose lattice coordinates are the coefficients."""
        return vector_system(self.system.noncompact, self.rank).residues

    def images(self, normal: Vector) -> dict[Vector, tuple[int, ...]]:
        """Return the forms ``normal . (w mu - lambda)``, each with a word for its shortest w."""
        found: dict[Vector, tuple[int, ...]] = {(0,) * self.rank + normal: ()}
        queue = list(found)
        for form in queue:
            for index, mirror in enumerate(self.mirrors):
                if (image := plus(form, mirror.coroot, -dot(form, mirror.vector))) not in found:
                    found[image] = (index, *found[form])
                    queue.append(image)
        return found

    def moved(self, point: Sequence[Scalar], word: Sequence[int]) -> Scalar:
        """Apply a word of K's simple reflections to mu, from the left of the word on."""
        for index in word:
            point = self.mirrors[index].reflect(point)
        return point

    def check_walls(self, most: int, what: str) -> None:
        """Refuse the task ``what`` if there are over ``most`` walls. A group too large to count them in has more."""
        countable = self.rank <= MAX_RANK and (self.network or comb(self.rank + self.degree, self.rank) <= 10**4)
        if not countable or (wall_count(self.network) if self.network else len(self.walls)) > most:
            raise TooLargeError(
                f"this group is too large for {what}: the limits are rank {MAX_RANK} and {most:,} walls"
            )

    @cached_property
    def normals(self) -> list[Vector]:
        """The normals of the hyperplanes that noncompact roots span, as forms in the coefficients."""
        if self.network and self.degree:
            return [plus(cut, (*cut[1:], 0), -1) for cut in bipartite_cuts(self.network.kinds)]
        return [wall.normal for wall in self.residues.arrangement.walls]

    @cached_property
    def walls(self) -> list[Vector]:
        """The hyperplanes across which the formula may change."""
        found: set[Vector] = set()
        for normal in tracked(self.normals, "walls"):
            found.update(map(up_to_sign, self.images(normal)))
        return sorted(found)

    def nudged(self, point: Vector, direction: Vector) -> Vector:
        """
        Return a point in the cell of ``point + epsilon * direction``, for infinitesimal epsilon.

        That is exact: a wall is an integer at ``point``, and the weight is above its value at ``direction``.
        """
        return plus(direction, point, 1 + self._largest_wall * max(map(abs, direction)))

    @cached_property
    def _largest_wall(self) -> int:
        """A bound on the sum of the absolute coefficients of a wall, of K's or of the formula."""
        if self.network:  # a wall is a sum of entries of mu, less one of lambda
            return 2 * self.network.size * (self.rank + 1)
        return max(sum(map(abs, form)) for form in self.walls + self.chamber)

    def generic(self, point: Vector) -> Vector:
        """Move mu lexicographically off every wall."""
        direction = (0,) * 2 * self.rank
        for i in range(self.rank, 2 * self.rank):
            direction = self.nudged(unit(i, 2 * self.rank), direction)
        return self.nudged(point, direction)

    def pair(self, point: Sequence[int]) -> tuple[BlattnerSum, Offset]:
        """Return a point as a sum, whose base is lambda, and an offset."""
        base = tuple(dot(mirror.coroot, point[: self.rank]) for mirror in self.mirrors)
        return BlattnerSum(self.frame, base), tuple(point[self.rank :])

    def by_position(self, point: Sequence[int]) -> Point:
        """Return a point as the sweep takes it."""
        total, offset = self.pair(point)
        return self.frame.positions(total.base, offset)

    def density(self, cell: Vector, point: Vector) -> SageRational:
        """Return the density's polynomial on the cell of the generic point ``cell``, at ``point``."""
        return planner.density(*self.pair(cell), self.pair(point))

    def is_inside(self, point: Vector) -> bool:
        """Tell whether a generic point of the chambers is in the Kirwan cone."""
        return planner.has_density(*self.pair(point))


def crossings(start: Vector, direction: Vector, walls: Iterable[Form]) -> list[tuple[Fraction, int]]:
    """Return, in order, each time t > 0 at which ``start + t * direction`` meets a wall, with that wall's index."""
    lines = ((dot(wall, start), dot(wall, direction)) for wall in walls)
    return sorted((Fraction(-value, speed), index) for index, (value, speed) in enumerate(lines) if value * speed < 0)


def point_at(start: Vector, direction: Vector, time: Fraction) -> Vector:
    """Return a positive multiple of ``start + time * direction``."""
    return plus(scaled(start, time.denominator), direction, time.numerator)


space_of = lru_cache(maxsize=128)(Space)
