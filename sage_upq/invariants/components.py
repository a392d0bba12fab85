"""The questions about the components of a restriction. A component is told by its parameter, doubled."""

from collections.abc import Iterator
from functools import partial
from math import lcm

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import exact_product, exact_sum, exact_values, lexicographic_order
from sage_upq.blattner.terms import Growth
from sage_upq.counting import planner, rays
from sage_upq.counting.race import refusing
from sage_upq.formulas.quotients import Quotients
from sage_upq.formulas.restriction import Restriction
from sage_upq.kernels.expansion.terms import Terms, added
from sage_upq.pieces.lines import Summand, on_lattice
from sage_upq.pieces.ray import Ray
from sage_upq.pieces.spans import Span
from sage_upq.reading.values import brief
from sage_upq.runtime.workers import Workers
from sage_upq.tables.columns import Columns, as_column, as_doubled, as_rows
from sage_upq.tables.listing import check_room_for_rows
from sage_upq.vectors import (
    Doubled,
    Offset,
    combination,
    denominator_of,
    dot,
    integer_multiple,
    plus,
    reflected,
    scaled,
    way_to_dominant,
)

_NEGATIVE = "a multiplicity came out negative, so the matrix of this Embedding is that of no subgroup"


def _coefficient(restriction: Restriction, nu: Doubled, algorithm: str | None, workers: Workers) -> int:
    """Return that of the Blattner sum of H at a parameter that is dominant for the mirrors."""
    if (offset := restriction.offset(nu)) is None:
        return 0
    level = dot(restriction.levels, offset)
    with refusing(lambda: f"this component of {restriction.group.name()}, at level {brief(level)},"):
        return sum(planner.value_of_parts(parts, offset, algorithm, workers) for parts in restriction.blocks)


def multiplicity(restriction: Restriction, algorithm: str | None, nu: Doubled, workers: Workers) -> int:
    """Return the multiplicity at any parameter."""
    if restriction.offset(nu) is None or min(restriction.mirror_pairings(nu), default=1) <= 0:
        return 0
    still = scaled(nu, 0)
    terms = Quotients(restriction).combination(nu, still) if restriction.has_quotients else [(1, nu, still)]
    found = sum(times * _coefficient(restriction, point, algorithm, workers) for times, point, _ in terms)
    if found < 0:
        raise ValueError(_NEGATIVE)
    return found


def _coefficients(restriction: Restriction, level: int, algorithm: str | None) -> Terms:
    """Return the offsets of the Blattner sums of H up to a level, with their coefficients."""
    cut, size = restriction.cut(level), len(restriction.levels)
    subject = f"this table of components of {restriction.group.name()}"
    with refusing(lambda: subject):
        offsets, counts = added([planner.table_of_parts(parts, cut, algorithm) for parts in restriction.blocks], size)
    check_room_for_rows(len(counts), size, subject)
    if not any(restriction.levels):
        return Terms(offsets, counts)
    kept = numpy.flatnonzero(exact_values(offsets, restriction.levels) <= level)
    return Terms(offsets.take(kept, axis=0), counts[kept])


def _levels(restriction: Restriction, parameters: NDArray, denominator: int) -> NDArray:
    """Apply the level form to each parameter less the origin. Both are doubled, so the difference is halved."""
    scale = denominator_of(restriction.level_form)
    form = integer_multiple(restriction.level_form, scale)
    at_origin = int(dot(form, restriction.origin) * denominator)
    return exact_values(parameters, form, -at_origin) // (2 * scale * denominator)


def table(restriction: Restriction, level: int, algorithm: str | None) -> Columns:
    """Return the components up to a level, by their lowest K-types. Levels stand in the place of heights."""
    offsets, counts = _coefficients(restriction, level, algorithm)
    origin, steps = restriction.origin, [scaled(step, 2) for step in restriction.basis.steps]
    denominator = lcm(*map(denominator_of, (origin, *steps)))
    start = integer_multiple(origin, denominator)
    if steps:
        parameters = exact_product(offsets, [integer_multiple(step, denominator) for step in steps], start)
    else:
        parameters = as_column([start] * len(counts))
    if restriction.has_quotients:
        coefficients = dict(zip(as_doubled(parameters, denominator), counts.tolist()))
        found = Quotients(restriction).peeled(coefficients, dot(restriction.level_form, origin) + 2 * level)
        (parameters, denominator), counts = as_rows(found), as_column(found.values())
    if (counts < 0).any():
        raise ValueError(_NEGATIVE)
    levels, twice_rho_n = _levels(restriction, parameters, denominator), restriction.system.twice_rho_n
    order = lexicographic_order([levels, *-parameters.T])
    k_types = exact_sum(parameters.take(order, axis=0), scaled(twice_rho_n, denominator))
    return Columns(restriction.group, k_types, counts[order], levels[order], None, denominator, twice_rho_n)


def _lines(restriction: Restriction, nu: Doubled, velocity: Doubled, times: int, span: Span) -> list[rays.Line]:
    """Outside K's chamber it is the lowest K-type that is folded, which is rho_n above the parameter."""
    start, step = restriction.basis.split(plus(nu, restriction.origin, -1)), restriction.basis.split(velocity)
    shift = restriction.mirror_pairings(restriction.system.twice_rho_n)
    multiples = ([part._replace(coefficient=times * part.coefficient) for part in own] for own in restriction.blocks)
    return [rays.Line(parts, start, step, shift, span) for parts in multiples]


def _on_steady_span(quotients: Quotients, start: Doubled, velocity: Doubled, span: Span) -> Iterator[rays.Line]:
    """Yield the lines of the coefficients that make up the multiplicity. K fixes rho_n here, so it folds parameters."""
    restriction = quotients.restriction
    compact = restriction.system.datum.compact_simple
    nu, way = way_to_dominant(plus(start, velocity, span[0]), compact)
    if all(dot(nu, root.coroot) for root in compact):
        for times, point, own in quotients.combination(nu, reflected(velocity, way)):
            yield from _lines(restriction, plus(point, own, -span[0]), own, (-1) ** len(way) * times, span)


def _of_quotients(
    quotients: Quotients, algorithm: str | None, workers: Workers, offset: Offset, step: Offset, whole_span: Span
) -> Iterator[Summand]:
    """Yield the summands on a line of the lattice."""
    origin, steps = quotients.restriction.origin, quotients.restriction.basis.steps
    moved, velocity = (scaled(combination(own, steps), 2) or scaled(origin, 0) for own in (offset, step))
    start = plus(origin, moved)
    for span in quotients.steady_spans(start, velocity, whole_span):
        yield from rays.summands_of(list(_on_steady_span(quotients, start, velocity, span)), algorithm, workers)


def ray(restriction: Restriction, start: Doubled, direction: Doubled, algorithm: str | None, workers: Workers) -> Ray:
    """Return the signed multiplicity at the parameter ``start + t * direction``."""
    lines = _lines(restriction, start, direction, 1, (0, None))
    with refusing(lambda: f"this ray of components of {restriction.group.name()}"):
        if not restriction.has_quotients:
            return rays.total_ray(lines, algorithm, workers)
        line, along = lines[0], partial(_of_quotients, Quotients(restriction), algorithm, workers)
        summands = on_lattice(line.start, line.velocity, line.span, along)
        return rays.ray_of(summands, restriction.totals(), line.velocity.stride())


def stretched(restriction: Restriction, nu: Doubled, workers: Workers) -> Ray:
    """
    Return the multiplicity with every highest weight multiplied by t, in a compact group.

    At t = 0 the base is H's rho, which pairs to 1 with each mirror, and the module is trivial.
    """
    (total,) = restriction.totals()
    velocity = restriction.basis.split(plus(nu, restriction.origin, -1))
    module = total.module
    growth = Growth(tuple(x - 1 for x in total.base), () if module is None else module.labels)
    trivial = module and module._replace(labels=(0,) * len(module.labels))
    at_zero = total._replace(base=(1,) * len(total.base), module=trivial)
    with refusing(lambda: f"this stretched multiplicity of {restriction.group.name()}"):
        return rays.stretched(at_zero, growth, velocity, None, workers)
