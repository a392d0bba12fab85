"""All the K-types of a signed list of sums up to a height."""

from math import floor

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import as_fractions, exact_product, lexicographic_order
from sage_upq.blattner.sums import Part
from sage_upq.counting import planner
from sage_upq.counting.race import refusing
from sage_upq.formulas.signed_list import Block, SignedList
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.atlas_height import (
    atlas_ceiling,
    twice_atlas_floor,
    twice_atlas_heights,
    twice_atlas_heights_of,
)
from sage_upq.groups.roots.modules import reach
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.kernels.expansion.terms import Cut, Terms, added, no_terms
from sage_upq.reading.values import brief
from sage_upq.runtime.limits import check_memory
from sage_upq.runtime.progress import tracked
from sage_upq.tables.extent import TWICE_ATLAS_STEP, AtlasExtent, Extent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled, integer_multiple, scaled

#: While a table is sorted and its Atlas heights are found, the bytes of a row and of each of its coordinates.
_ROW_BYTES = 80
_COORDINATE_BYTES = 40


def atlas_cut(block: Block, twice_bound: int) -> Cut:
    """Return a cut of a block that holds every K-type up to a doubled Atlas height."""
    height = (twice_bound - twice_atlas_floor(block.system, block.origin)) // TWICE_ATLAS_STEP
    return Cut(height, atlas_ceiling(block.system, block.origin, twice_bound))


def _highest_without_vectors(part: Part) -> int:
    """Such a sum is a module, or one K-type that K's Weyl group may have to move."""
    _, total, step = part
    return sum(step) + sum(total.folded((0,) * len(step))[0] if total.module is None else reach(total.module))


def check_room_for_rows(rows: int, coordinates: int, subject: str) -> None:
    """Refuse a table that could not be sorted in the free memory."""
    check_memory(rows * (_ROW_BYTES + _COORDINATE_BYTES * coordinates), subject)


def offsets_within(sums: SignedList, block: Block, cut: Cut, algorithm: str | None) -> Terms:
    """Return the dominant offsets of one block within a cut, with their values."""
    if not cut.holds_zero():
        return no_terms(len(cut.ceiling))
    subject, height = f"this table of {sums.group.name()}, to height {brief(cut.height)},", cut.height
    if not block.parts[0].total.frame.vectors:
        height = min(height, max(map(_highest_without_vectors, block.parts)))
    with refusing(lambda: subject):
        terms = planner.table_of_parts(block.parts, Cut(height, tuple(min(x, height) for x in cut.ceiling)), algorithm)
    check_room_for_rows(len(terms.counts), len(cut.ceiling), subject)
    return terms


def parameters_at(system: PositiveSystem, origin: Doubled, offsets: NDArray, denominator: int) -> NDArray:
    """Return the doubled parameters at some offsets, over a multiple of the origin's denominator."""
    steps = [scaled(root.vector, 2 * denominator) for root in system.simple]
    return exact_product(offsets, steps, integer_multiple(origin, denominator))


def up_to_atlas_height(sums: SignedList, twice_bound: int, algorithm: str | None = None) -> tuple[Terms, NDArray]:
    """
    Return the doubled parameters of the K-types with their multiplicities, and twice their Atlas heights.

    The parameters and the heights are over the list's denominator.
    """
    datum, found = sums.group.root_datum(), []
    for block in tracked(sums.blocks, "chambers"):
        offsets, counts = offsets_within(sums, block, atlas_cut(block, twice_bound), algorithm)
        found.append(Terms(parameters_at(block.system, block.origin, offsets, sums.denominator), counts))
    parameters, counts = added(found, datum.dimension)  # above the bound, some blocks may be missing from a total
    heights = twice_atlas_heights_of(datum, parameters, sums.denominator)
    kept = numpy.flatnonzero(heights <= floor(twice_bound * sums.denominator))
    return Terms(parameters.take(kept, axis=0), counts[kept]), heights[kept]


def by_atlas_height(
    sums: SignedList, extent: AtlasExtent, algorithm: str | None, twice_end: int | None = None
) -> KTypeTable:
    """Return the table of a representation that has no one chamber. A finite one has no K-type above ``twice_end``."""
    if extent.twice_lowest is None:
        sums = SignedList(sums.group, ())
    bound = min((x for x in (extent.twice_bound(), twice_end) if x is not None), default=0)
    (parameters, counts), twice = up_to_atlas_height(sums, bound, algorithm)
    order = lexicographic_order([twice, *-parameters.T])
    twice = as_fractions(twice[order], sums.denominator)
    heights = extent.height_at(twice) if len(twice) else twice
    atlas = None if extent.atlas_height is None else twice // 2
    parameters = parameters.take(order, axis=0)
    return KTypeTable(sums.group, parameters, counts[order], heights, atlas, extent, sums.denominator)


def of_lowest(group: RealForm, lowest: list[Doubled], extent: AtlasExtent) -> KTypeTable:
    """Return the same for a bound that only the ``lowest`` K-types are within, if each of them occurs once."""
    assert extent.twice_lowest is not None
    count = len(lowest)
    atlas = None if extent.atlas_height is None else [extent.twice_lowest // 2] * count
    return KTypeTable(group, sorted(lowest, reverse=True), [1] * count, [0] * count, atlas, extent)


def in_one_chamber(sums: SignedList, extent: Extent, algorithm: str | None) -> KTypeTable:
    """Return the table of one block, whose heights count simple roots from its origin."""
    (block,), rank = sums.blocks, sums.group.root_datum().rank
    if extent.atlas_height is None:
        assert extent.height is not None
        cut = Cut.at_height(extent.height, rank)
    else:
        cut = atlas_cut(block, 2 * extent.atlas_height)
        if extent.height is not None:
            cut = cut._replace(height=min(cut.height, extent.height))
    offsets, counts = offsets_within(sums, block, cut, algorithm)
    atlas = None
    if extent.atlas_height is not None:
        atlas = twice_atlas_heights(block.system, block.origin, offsets) // 2
        kept = numpy.flatnonzero(atlas <= extent.atlas_height)
        offsets, counts, atlas = offsets.take(kept, axis=0), counts[kept], atlas[kept]
    heights = sum(offsets.T, numpy.zeros(len(offsets), dtype=offsets.dtype))
    order = lexicographic_order([*([] if atlas is None else [atlas]), heights, *-offsets.T])
    atlas = None if atlas is None else atlas[order]
    parameters = parameters_at(block.system, block.origin, offsets.take(order, axis=0), sums.denominator)
    return KTypeTable(sums.group, parameters, counts[order], heights[order], atlas, extent, sums.denominator)
