"""Listing the partitions of a point, one at a time."""

from collections.abc import Iterator, Sequence
from functools import cache

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import SageInteger, SageRational, SageVector
from sage_upq.pieces.lines import lattice_times
from sage_upq.residues.system import VectorSystem
from sage_upq.vectors import dot, plus


def partitions(system: VectorSystem, h: Sequence[SageRational]) -> Iterator[tuple[SageInteger, ...]]:
    """Yield the coefficients in lexicographic order, keeping the remainder in the cone of the later vectors."""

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

    if not system.contains(h):
        return
    if not system.vectors:
        yield ()
        return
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
