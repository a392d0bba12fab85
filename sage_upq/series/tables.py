"""All the K-types of a series up to a height."""

from math import factorial, prod

import numpy
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_upq.counting.enumeration import over_budget
from sage_upq.kernels.expansion.weights import Expansion
from sage_upq.runtime.limits import TooLargeError, check_memory
from sage_upq.runtime.progress import tracked
from sage_upq.series.atlas_height import atlas_heights, exact_product
from sage_upq.series.k_type_table import KTypeTable
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import Vector

MAX_HEIGHT = 10**9

_WEIGHT_BYTES = 40  # in the old series and the new
_ROW_BYTES = 400  # in a finished table, beside its coordinates


def table(parameter: Parameter, height: int | None, atlas_height: int | None) -> KTypeTable:
    """Return the K-types within the bounds that are given."""
    rank = parameter.datum.rank
    if atlas_height is not None:
        lowest = int(atlas_heights(parameter, numpy.zeros((1, rank), dtype=numpy.int64))[0])
        reach = (atlas_height - lowest) // 2  # each simple root adds at least 2
        height = reach if height is None else min(height, reach)
    assert height is not None
    rows = _folded(parameter, height) if height >= 0 else numpy.zeros((0, rank + 2), dtype=numpy.int64)
    check_memory(len(rows) * (_ROW_BYTES + 50 * rank), "this table")

    rows = rows[numpy.lexsort([*-rows[:, rank:0:-1].T, rows[:, 0]])]
    atlas = None
    if atlas_height is not None:
        above = (atlas_heights(parameter, rows[:, 1:-1]) - lowest).astype(numpy.int64)
        kept = numpy.flatnonzero(above <= min(atlas_height - lowest, 2**62))
        kept = kept[numpy.argsort(above[kept], kind="stable")]
        rows, atlas = rows[kept], [lowest + rise for rise in above[kept].tolist()]
    steps = [tuple(2 * x for x in root.vector) for root in parameter.system.simple]
    parameters = exact_product(rows[:, 1:-1], steps, parameter.lowest)
    return KTypeTable(parameter.group, zip(*parameters.T.tolist()), rows[:, -1].tolist(), rows[:, 0].tolist(), atlas)


def _folded(parameter: Parameter, height: int) -> numpy.ndarray:
    roots, rank = parameter.system.noncompact, parameter.datum.rank
    if not roots:  # a compact group has one K-type
        height = 0
    if height > MAX_HEIGHT:
        raise TooLargeError(f"this table is too large: the limit on its height is {MAX_HEIGHT:,}")
    roots = tuple(root for root in roots if sum(root) <= height)
    independent = matrix(QQ, len(roots), rank, roots).pivot_rows()  # over ZZ this would call PARI
    check_memory(_WEIGHT_BYTES * _sums_up_to([sum(roots[i]) for i in independent], height), "this table")
    expansion = Expansion(rank, height)
    for root in tracked(roots[::-1], "table"):
        expansion.divide(root)
    expansion.fold(parameter.system.compact_simple, parameter.lowest_pairings)
    return expansion.rows()


def multiplicity_by_folding(parameter: Parameter, offset: Vector, budget: int) -> int:
    """Return one entry of a table, from the weights that are below it in every coefficient."""
    if sum(offset) > min(budget, MAX_HEIGHT):
        raise over_budget(budget)
    expansion = Expansion(len(offset), sum(offset), offset)
    for root in tracked(parameter.system.noncompact[::-1], "counting"):
        try:
            expansion.divide(root, budget // 4)
        except OverflowError:
            raise over_budget(budget) from None
    expansion.fold(parameter.system.compact_simple, parameter.lowest_pairings)
    rows = expansion.rows()
    return int(rows[rows[:, 0] == sum(offset), -1].sum())  # only the offset itself is that high


def _sums_up_to(heights: list[int], bound: int) -> int:
    """Count, from below, the sums of independent roots of these ``heights``, which are all different weights."""
    if bound > 1000:
        return bound ** len(heights) // (factorial(len(heights)) * prod(heights))
    counts = [1] + [0] * bound
    for height in heights:
        for total in range(height, bound + 1):
            counts[total] += counts[total - height]
    return sum(counts)
