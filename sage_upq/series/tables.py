"""All the K-types of a series up to a height."""

import numpy

from sage_upq.arrays import exact_product, lexicographic_order
from sage_upq.blattner.sums import whole
from sage_upq.counting import planner
from sage_upq.kernels.expansion.terms import Cut, Terms
from sage_upq.reading.values import brief
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.series.atlas_height import atlas_ceiling, twice_atlas_floor, twice_atlas_heights, twice_height
from sage_upq.series.k_type_table import KTypeTable
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import Doubled, Offset, plus, scaled

#: While a table is sorted and its Atlas heights are found, the bytes of a row and of each of its coordinates.
_ROW_BYTES = 80
_COORDINATE_BYTES = 40


def table(
    parameter: Parameter, height: int | None, atlas_height: int | None, algorithm: str | None = None
) -> KTypeTable:
    """Return the K-types within the bounds that are given."""
    extent = parameter.chamber, parameter.origin, height, atlas_height
    ceiling = None
    if atlas_height is not None:
        if parameter.group.coordinates().is_metaplectic:
            raise ValueError("Atlas has no metaplectic groups, so there is no atlas_height: give height=")
        floor = twice_atlas_floor(parameter.system, parameter.origin)
        reach = (2 * atlas_height - floor) // 4
        height = reach if height is None else min(height, reach)
        ceiling = atlas_ceiling(parameter.system, parameter.origin, atlas_height)
    assert height is not None
    offsets, counts = _terms(parameter, height, algorithm, ceiling)
    atlas = None
    if atlas_height is not None:
        atlas = twice_atlas_heights(parameter.system, parameter.origin, offsets) // 2
        kept = numpy.flatnonzero(atlas <= atlas_height)
        offsets, counts, atlas = offsets.take(kept, axis=0), counts[kept], atlas[kept]
    heights = sum(offsets.T[1:], offsets.T[0])
    order = lexicographic_order([*([] if atlas is None else [atlas]), heights, *-offsets.T])
    steps = [scaled(root.vector, 2) for root in parameter.system.simple]
    parameters = exact_product(offsets.take(order, axis=0), steps, parameter.origin)
    atlas = None if atlas is None else atlas[order]
    return KTypeTable(parameter.group, parameters, counts[order], heights[order], atlas, extent)


def lowest_k_types(parameter: Parameter) -> list[Doubled]:
    """
    Return the K-types of least height, as Atlas measures it: Vogan's lowest K-types. There are none if the sum is zero.

    Make the highest weight plus 2 rho_c dominant for G, subtract rho, and take the nearest dominant point. Each step
    but the second adds positive roots. For a lowest K-type of an irreducible module, the result is a projection of a
    conjugate of the infinitesimal character, so it is below the dominant one. That bounds its offset in each
    coordinate.
    """
    system, origin = parameter.system, parameter.origin
    if min(parameter.twice_labels) > 0:
        return [origin]
    top = system.dominant(parameter.lam)
    ceiling = tuple(int(x.floor()) for x in system.split(plus(plus(top, system.twice_rho_n), origin, -1)).coordinates)
    most, floor, height = twice_height(system, top), twice_atlas_floor(system, origin), 0
    while True:
        height = min(2 * height + 4, sum(ceiling))
        offsets = _terms(parameter, height, None, ceiling).offsets
        heights = twice_atlas_heights(system, origin, offsets)
        least = heights.min(initial=most)
        if least < floor + 4 * (height + 1) or height == sum(ceiling):
            return sorted(plus(origin, system.vector(x), 2) for x in offsets[heights == least].tolist())


def _terms(parameter: Parameter, height: int, algorithm: str | None, ceiling: Offset | None = None) -> Terms:
    rank = parameter.datum.rank
    if ceiling is not None:
        ceiling = tuple(min(x, height) for x in ceiling)
    if min([height, *(ceiling or ())]) < 0:
        return Terms(numpy.zeros((0, rank), dtype=numpy.int64), numpy.zeros(0, dtype=numpy.int64))
    subject = f"this table of {parameter.group.name()}, to height {brief(height)},"
    try:  # without vectors there is at most one K-type
        cut = Cut(height if parameter.vectors else 0, ceiling or (height,) * rank)
        terms = planner.table_of_parts(whole(parameter.total), cut, algorithm)
    except planner.Refusal as refusal:
        raise TooLargeError(f"{subject} is too large. {refusal}") from None
    check_memory(len(terms.counts) * (_ROW_BYTES + _COORDINATE_BYTES * rank), subject)
    return terms
