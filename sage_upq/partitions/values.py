"""The questions about a list of vectors that the planner answers. An offset is a point, scaled to integers."""

from collections.abc import Sequence
from functools import lru_cache
from math import lcm

from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageRational
from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.counting import planner, rays
from sage_upq.counting.race import refusing
from sage_upq.pieces.lines import Split
from sage_upq.pieces.ray import Ray
from sage_upq.reading.values import brief
from sage_upq.residues.lattice import cleared
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.workers import Workers


@lru_cache(maxsize=128)
def sum_of(system: VectorSystem) -> tuple[BlattnerSum, int]:
    """Return the sum with no mirrors, and the factor that makes the vectors integral."""
    scale = lcm(*(x.denominator() for vector in system.vectors for x in vector))
    vectors = tuple(tuple(int(scale * x) for x in vector) for vector in system.vectors)
    return BlattnerSum(frame_of(vectors, (), system.dimension)), scale


def count(system: VectorSystem, h: Sequence[SageRational], algorithm: Input, workers: Workers) -> int:
    """Return the number of partitions of ``h``."""
    total, scale = sum_of(system)
    name = planner.read_algorithm(algorithm, [total])
    offset = Split([scale * x for x in h], []).integers()
    with refusing(lambda: f"this point, with the entry {brief(int(max(map(abs, h))))},"):
        return 0 if offset is None else planner.value(total, offset, name, workers)


def volume(system: VectorSystem, h: Sequence[SageRational]) -> SageRational:
    """Return the spline at ``h``; on the boundary of the cone, its limit from inside."""
    total, scale = sum_of(system)
    point, denominator = cleared([scale * x for x in h])
    return QQ.zero() if any(system.residual(h)) else planner.density(total, point) / denominator**system.degree


def ray(system: VectorSystem, h: Sequence[SageRational], v: Sequence[SageRational], algorithm: Input) -> Ray:
    """Return the count at ``h + t v``."""
    total, scale = sum_of(system)
    start, velocity = (Split([scale * x for x in point], []) for point in (h, v))
    return rays.ray(total, start, velocity, planner.read_algorithm(algorithm, [total], "summands"))
