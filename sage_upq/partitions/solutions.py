"""Listing the partitions of a point, one at a time."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile
from math import prod

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import SageInteger, SageRational, SageVector
from sage_upq.partitions.values import sum_of
from sage_upq.pieces.lines import lattice_times
from sage_upq.residues.system import VectorSystem
from sage_upq.vectors import Vector, dot, plus

#: A point is near if its box has at most this many points and a partition this many parts, or if parts are few.
_NEAR_BOX, _NEAR_PARTS, _FEW_PARTS = 2 * 10**6, 100, 30


def partitions(system: VectorSystem, h: Sequence[SageRational]) -> Iterator[tuple[SageInteger, ...]]:
    """Yield the coefficients in lexicographic order."""
    if not system.contains(h):
        return
    if not system.vectors:
        yield ()
        return
    total, scale = sum_of(system)
    target, vectors = total.frame.heights(tuple(int(scale * x) for x in h)), total.frame.vector_heights
    parts = sum(target) // min(map(sum, vectors))
    if min(target) >= 0:
        is_near = parts <= _FEW_PARTS or (parts <= _NEAR_PARTS and prod(x + 1 for x in target) <= _NEAR_BOX)
        yield from _near(vectors, target) if is_near else _far(system, h)


def _near(vectors: Sequence[Vector], target: Vector) -> Iterator[tuple[SageInteger, ...]]:
    """
    Take one vector at a time, remembering for each remainder how late in the list a partition of it can begin.

    A remainder is packed in one integer, with a guard bit above each coordinate that a subtraction clears if it
    turns negative.
    """
    width = max(map(max, (target, *vectors))).bit_length() + 1
    guards, start, *steps = (
        sum(x << width * j for j, x in enumerate(own)) for own in ([1 << width - 1] * len(target), target, *vectors)
    )
    listed, coefficients = list(enumerate(steps))[::-1], [ZZ.zero()] * len(steps)

    def moves(remainder: int) -> Iterator[tuple[int, int]]:
        fitting = ((index, rest) for index, step in listed if (rest := remainder - step) & guards == guards)
        return ((index, rest) for index, rest in fitting if latest(rest) >= index)

    @cache
    def latest(remainder: int) -> int:
        return len(steps) if remainder == guards else next(moves(remainder), (-1,))[0]

    all_moves = cache(lambda remainder: list(moves(remainder)))

    def extend(remainder: int, first: int) -> Iterator[tuple[SageInteger, ...]]:
        if remainder == guards:
            yield tuple(coefficients)
        for index, rest in takewhile(lambda move: move[0] >= first, all_moves(remainder)):
            coefficients[index] += 1
            yield from extend(rest, index)
            coefficients[index] -= 1

    return extend(guards + start, 0)


def _far(system: VectorSystem, h: Sequence[SageRational]) -> Iterator[tuple[SageInteger, ...]]:
    """Choose one coefficient at a time, keeping the remainder in the cone and the lattice of the later vectors."""

    @cache
    def tail(index: int) -> tuple[VectorSystem, list[SageVector]]:
        later = VectorSystem(system.vectors[index:], system.dimension)
        normals = [facet.A() for facet in later.cone.Hrepresentation()]
        return later, normals + [-equation.A() for equation in later.cone.equations()]

    def choices(index: int, remainder: Sequence[SageRational]) -> Iterator[tuple[int, Sequence[SageRational]]]:
        vector = system.vectors[index]
        later, normals = tail(index + 1)
        bounds: list[tuple[SageRational, SageRational]] = [
            (dot(normal, remainder), dot(normal, vector)) for normal in normals
        ]
        if any(room < 0 and not cost for room, cost in bounds):
            return
        least = max([0, *((room / cost).ceil() for room, cost in bounds if cost < 0)])
        most = min((room / cost).floor() for room, cost in bounds if cost > 0)  # finite: the cone is pointed
        stride = 1
        if most > least:  # then the vector is in the span of the later ones, and its multiples meet their lattice
            line = (later.lattice.split(x).coordinates for x in (plus(remainder, vector, -least), [-x for x in vector]))
            origin, stride = lattice_times(*line) or (most + 1, 1)
            least += origin
        for times in range(least, most + 1, stride):
            if later.contains(rest := plus(remainder, vector, -times)):
                yield times, rest

    chosen: list[SageInteger] = []
    stack = [choices(0, h)]
    while stack:
        del chosen[len(stack) - 1 :]
        if (choice := next(stack[-1], None)) is None:
            stack.pop()
            continue
        chosen.append(ZZ(choice[0]))
        if len(chosen) == len(system.vectors):
            yield tuple(chosen)
        else:
            stack.append(choices(len(chosen), choice[1]))
