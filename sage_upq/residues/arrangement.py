"""
The walls of a list of integer vectors that span, and the proper bases adapted to a point.

A set of vectors is a bit mask of their indices. The list is in increasing order: its last vector is the highest.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from sage_upq.caching import cached_property
from sage_upq.pieces.spans import Span, positive_part
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.progress import Progress
from sage_upq.vectors import Vector, dot, facing, negated, plus, unit, up_to_sign

#: Indices of vectors, in increasing order.
Basis = tuple[int, ...]
Edge = tuple[int, int]

_MAX_CACHED_FLATS = 100_000


class Wall(NamedTuple):
    """A hyperplane spanned by vectors of the list, and the vectors on each side of it."""

    normal: Vector
    positive: int
    negative: int


class _Flat(NamedTuple):
    """A complete subset, with what the recursion needs of it."""

    walls: list[Wall]  # one for each of its hyperplanes
    facets: list[Vector]  # inner normals of its cone
    descents: list[tuple[Vector, int, int]]  # walls that miss its highest vector: normal, value there, subset


def spanned_normals(vectors: Sequence[Vector], rank: int) -> Iterator[Vector]:
    """Yield the normal of each wall once, building its lexicographically first basis one vector at a time."""

    def extend(forms: list[Vector], start: int) -> Iterator[Vector]:
        # ``forms`` span the annihilator of the vectors chosen so far, all of which come before ``start``.
        if len(forms) == 1:
            yield forms[0]
            return
        seen = set()
        for index, vector in enumerate(vectors[: len(vectors) - len(forms) + 2]):
            image = [dot(form, vector) for form in forms]
            if any(image) and (direction := up_to_sign(image)) not in seen:
                seen.add(direction)
                if index >= start:
                    k = next(k for k, x in enumerate(image) if x)
                    rest = (j for j in range(len(forms)) if j != k)
                    kept = [up_to_sign(plus([image[k] * x for x in forms[j]], forms[k], -image[j])) for j in rest]
                    yield from extend(kept, index + 1)

    return extend([unit(i, rank) for i in range(rank)], 0) if rank else iter(())


def bipartite_cuts(kinds: Sequence[int]) -> Iterator[Vector]:
    """
    Yield the normals of the walls of Delta+(A,B), in the coordinates h_1, ..., h_r: the paper's shortcut.

    They are the cuts whose two sides are each a single position or hold both types.
    """
    positions = range(len(kinds))
    for size in range(1, len(kinds)):
        for side in combinations(positions[:-1], size):
            halves = ([kinds[i] for i in side], [kinds[i] for i in positions if i not in side])
            if all(len(half) == 1 or len(set(half)) == 2 for half in halves):
                yield tuple(int(i in side) for i in positions[:-1])


class Arrangement:
    """The walls of ``vectors``, which span ``ZZ^rank`` and lie in a pointed cone."""

    def __init__(self, vectors: Sequence[Vector], rank: int, normals: Iterable[Vector]) -> None:
        self.vectors = vectors
        self.rank = rank
        self.walls = []
        with Progress("walls") as progress:
            for normal in normals:
                values = [dot(normal, vector) for vector in vectors]
                sides = (sum(1 << i for i, x in enumerate(values) if sign * x > 0) for sign in (1, -1))
                self.walls.append(Wall(normal, *sides))
                progress.advance()
        self._flats: dict[int, _Flat] = {}

    def moved(self, point: Sequence[int], direction: Sequence[int]) -> Vector:
        """Return a point on the same side of each wall as ``point + epsilon * direction``, for epsilon near 0."""
        return plus(direction, point, self._outweighing(direction))

    def _outweighing(self, direction: Sequence[int]) -> int:
        return 1 + max((abs(dot(wall.normal, direction)) for wall in self.walls), default=0)

    @cached_property
    def _deformation(self) -> tuple[Vector, int]:
        """The direction: sum of the vectors, then e_1, e_2, ..., in lexicographic order; and a weight above it."""
        direction = (0,) * self.rank
        for i in reversed(range(self.rank)):
            direction = self.moved(unit(i, self.rank), direction)
        direction = self.moved(tuple(map(sum, zip(*self.vectors))), direction)
        return direction, self._outweighing(direction)

    def deformed(self, point: Sequence[int]) -> Vector:
        """Return a point off every wall whose closed tope holds ``point``. From the boundary it moves inwards."""
        direction, weight = self._deformation
        return plus(direction, point, weight)

    def _flat(self, subset: int, known: list[Wall]) -> _Flat:
        """Find the hyperplanes of a complete subset: its largest traces on the ``known`` walls of a larger one."""
        if (flat := self._flats.get(subset)) is not None:
            return flat
        traces = {subset & ~(wall.positive | wall.negative): wall for wall in known}
        traces.pop(subset, None)
        if known is not self.walls or subset + 1 != 1 << len(self.vectors):
            largest: list[int] = []
            for trace in sorted(traces, key=int.bit_count, reverse=True):
                if all(trace & ~other for other in largest):
                    largest.append(trace)
            traces = {trace: traces[trace] for trace in largest}
        flat = _Flat(list(traces.values()), [], [])
        highest = self.vectors[subset.bit_length() - 1]
        for trace, (normal, positive, negative) in traces.items():
            opposite = negated(normal)
            if not (subset & positive and subset & negative):
                flat.facets.append(normal if subset & positive else opposite)
            if value := dot(normal, highest):
                flat.descents.append((normal if value > 0 else opposite, abs(value), trace))
        if len(self._flats) >= _MAX_CACHED_FLATS:
            self._flats.clear()
        self._flats[subset] = flat
        return flat

    def chamber_normals(self, point: Sequence[int]) -> frozenset[Vector] | None:
        """
        Return inequalities for the chamber of the deformed ``point``, or None for the exterior.

        They are the facets of all the bases whose cone holds the point. A wall is one of them if the point
        projects, along some vector on its own side, into the cone of the vectors in the wall.
        """
        x, everything = self.deformed(point), (1 << len(self.vectors)) - 1
        if self.rank and any(dot(facet, x) < 0 for facet in self._flat(everything, self.walls).facets):
            return None
        normals = set()
        for normal, positive, negative in self.walls:
            inward = facing(normal, x)
            trace, height = everything & ~(positive | negative), dot(inward, x)
            facets = [(facet, dot(facet, x)) for facet in self._flat(trace, self.walls).facets] if trace else []
            steps = ((vector, step) for vector in self.vectors if (step := dot(inward, vector)) > 0)
            if any(all(step * at_x > height * dot(f, vector) for f, at_x in facets) for vector, step in steps):
                normals.add(inward)
        return frozenset(normals)

    def adapted_bases(self, point: Sequence[int]) -> list[Basis]:
        """Return the ordered bases of the maximal proper nested sets adapted to the deformed ``point``."""
        return [basis for basis, _, _ in self.adapted_along(point, (), 0, 0)]

    def adapted_along(
        self, point: Sequence[int], velocity: Sequence[int], first: int, last: int | None
    ) -> list[tuple[Basis, int, int | None]]:
        """
        Return the bases adapted to ``point + t * velocity``, each with its range of t within ``[first, last]``.

        This is the paper's recursion. For each wall with the highest vector and the point on the same side,
        project the point onto the wall along that vector, and go on there.
        """
        found = []

        def descend(subset: int, known: list[Wall], x: Vector, v: Vector, span: Span, above: Basis) -> None:
            if not subset:
                found.append((above, *span))
                return
            checkpoint()
            flat = self._flat(subset, known)
            for normal in flat.facets:
                if not (inside := positive_part(dot(normal, x), dot(normal, v), span)):
                    return
                span = inside
            index = subset.bit_length() - 1
            highest = self.vectors[index]
            for normal, value, trace in flat.descents:
                a, b = dot(normal, x), dot(normal, v)
                if part := positive_part(a, b, span):
                    x_on_wall = tuple([value * y - a * h for y, h in zip(x, highest)])
                    v_on_wall = tuple([value * y - b * h for y, h in zip(v, highest)])
                    descend(trace, flat.walls, x_on_wall, v_on_wall, part, (index, *above))

        scaled = tuple(self._deformation[1] * x for x in velocity)
        descend((1 << len(self.vectors)) - 1, self.walls, self.deformed(point), scaled, (first, last), ())
        return found
