"""Multiplicities along a half-line of K-types."""

from collections.abc import Iterator
from typing import NamedTuple

from sage_upq.groups.root_datum import RootDatum
from sage_upq.kernels.sweep.line import beyond_all_walls, sample_line
from sage_upq.partitions.noncompact import by_position
from sage_upq.pieces.lines import Summand, ray_on_lattice, summed
from sage_upq.pieces.merging import Piece, sampled_piece
from sage_upq.pieces.ray import Ray
from sage_upq.pieces.spans import Span
from sage_upq.runtime.progress import tracked
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.series.multiplicity import affordable_terms, multiplicity
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import Vector, dot, plus


class _Stretch(NamedTuple):
    """Part of a line, moved into K's chamber by an element of the given sign; in simple roots."""

    offset: Vector
    velocity: Vector
    span: Span
    sign: int


def _k_chamber_along(datum: RootDatum, start: Vector, velocity: Vector, t: int) -> tuple[Vector, Vector, int]:
    """Move a line so that just after time ``t`` it is in K's chamber. Also return the sign of the move."""
    sign, moved = 1, True
    while moved:
        moved = False
        for root in datum.compact_simple:
            speed = dot(velocity, root.coroot)
            if (dot(start, root.coroot) + t * speed, speed) < (0, 0):
                start, velocity, sign, moved = root.reflect(start), root.reflect(velocity), -sign, True
    return start, velocity, sign


def _stretches(parameter: Parameter, start: Vector, velocity: Vector) -> Iterator[_Stretch]:
    """Cut a line, which differs from the lowest K-type by roots, where it crosses the walls of K."""
    datum = parameter.datum
    first: int | None = 0
    while first is not None:
        mu, v, sign = _k_chamber_along(datum, start, velocity, first)
        pairings = ((dot(mu, root.coroot), dot(v, root.coroot)) for root in datum.compact_simple)
        last = min((height // -speed for height, speed in pairings if speed < 0), default=None)
        offset, step = parameter.offset(mu), parameter.offset(plus(parameter.lowest, v))
        assert offset is not None and step is not None
        yield _Stretch(offset, step, (first, last), sign)
        first = None if last is None else last + 1


def _swept(parameter: Parameter, stretch: _Stretch, workers: Workers) -> Iterator[Piece]:
    assert parameter.network is not None
    velocity = [2 * x for x in by_position(stretch.velocity)]
    for first, last, values in sample_line(
        parameter.network, parameter.point(stretch.offset), velocity, *stretch.span, workers
    ):
        yield sampled_piece(first, last, [stretch.sign * value for value in values])


def _by_residues(parameter: Parameter, stretch: _Stretch) -> Iterator[Summand]:
    terms = affordable_terms(parameter, parameter.valid(stretch.offset, stretch.velocity, stretch.span), "residue")
    system = parameter.vectors
    for term in tracked(terms, "terms"):
        h, v = (system.lattice.split(parameter.embedded(x)) for x in (term.offset, term.velocity))
        span: Span | None = term.span
        if any(v.residual):  # with a compact factor, the line may only cross the span of the roots
            time = next(-x / speed for x, speed in zip(h.residual, v.residual) if speed)
            inside = time.denominator() == 1 and term.span[0] <= time and (term.span[1] is None or time <= term.span[1])
            span = (int(time), int(time)) if inside and not any(plus(h.residual, v.residual, time)) else None
        elif any(h.residual):
            span = None
        if span:
            point, velocity = (tuple(map(int, x.coordinates)) for x in (h, v))
            yield from system.residues.along(point, velocity, *span, stretch.sign * term.sign)


def ray(parameter: Parameter, start: Vector, direction: Vector, algorithm: str | None, workers: Workers) -> Ray:
    """Return the signed multiplicity at ``start + t * direction``."""

    def value_at(t: int) -> int:
        mu, sign = parameter.datum.k_chamber(plus(start, direction, t))
        return sign and sign * multiplicity(parameter, mu, algorithm, workers)

    def pieces_along(origin: int, stride: int) -> list[Piece]:
        stretches = _stretches(parameter, plus(start, direction, origin), tuple(stride * x for x in direction))
        if parameter.network and algorithm != "residue":
            return [piece for stretch in stretches for piece in _swept(parameter, stretch, workers)]
        return summed(summand for stretch in stretches for summand in _by_residues(parameter, stretch))

    degree = parameter.network.degree if parameter.network else parameter.vectors.degree
    line = parameter.system.split(plus(start, parameter.lowest, -1)), parameter.system.split(direction)
    return ray_on_lattice(*line, degree, value_at, pieces_along)


def is_asymptotic_direction(parameter: Parameter, direction: Vector) -> bool:
    """Tell whether the last piece of the ray from the lowest K-type is not zero. The sweep needs no other piece."""
    if parameter.network is None or parameter.offset(plus(parameter.lowest, direction)) is None:
        return bool(ray(parameter, parameter.lowest, direction, None, EVERY_CORE).polynomials()[-1])
    *_, stretch = _stretches(parameter, parameter.lowest, direction)
    first = beyond_all_walls(parameter.point(stretch.offset))
    span = first, first + parameter.network.degree
    return any(piece.polynomial for piece in _swept(parameter, stretch._replace(span=span), EVERY_CORE))
