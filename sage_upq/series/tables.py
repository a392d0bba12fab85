"""All the K-types of a series up to a height."""

import numpy

from sage_upq.counting import planner
from sage_upq.kernels.expansion.terms import Terms, exact_product
from sage_upq.reading.values import brief
from sage_upq.series.atlas_height import atlas_heights
from sage_upq.series.k_type_table import KTypeTable
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import scaled

_ROW_BYTES = 400  # in a finished table, beside its coordinates


def table(
    parameter: Parameter, height: int | None, atlas_height: int | None, algorithm: str | None = None
) -> KTypeTable:
    """Return the K-types within the bounds that are given."""
    extent = parameter.lam, parameter.lowest, height, atlas_height
    if atlas_height is not None:
        origin = numpy.zeros((1, parameter.datum.rank), dtype=numpy.int64)
        lowest = int(atlas_heights(parameter.system, parameter.lowest, origin)[0])
        reach = (atlas_height - lowest) // 2  # each simple root adds at least 2
        height = reach if height is None else min(height, reach)
    assert height is not None
    offsets, counts = _terms(parameter, height, algorithm)
    heights = offsets.sum(axis=1)
    order, atlas = numpy.lexsort([*-offsets.T[::-1], heights]), None
    if atlas_height is not None:
        above = (atlas_heights(parameter.system, parameter.lowest, offsets[order]) - lowest).astype(numpy.int64)
        kept = numpy.flatnonzero(above <= min(atlas_height - lowest, 2**62))
        kept = kept[numpy.argsort(above[kept], kind="stable")]
        order, atlas = order[kept], [lowest + rise for rise in above[kept].tolist()]
    steps = [scaled(root.vector, 2) for root in parameter.system.simple]
    parameters = zip(*exact_product(offsets[order], steps, parameter.lowest).T.tolist())
    return KTypeTable(parameter.group, parameters, counts[order].tolist(), heights[order].tolist(), atlas, extent)


def _terms(parameter: Parameter, height: int, algorithm: str | None) -> Terms:
    rank = parameter.datum.rank
    if height < 0:
        return Terms(numpy.zeros((0, rank), dtype=numpy.int64), numpy.zeros(0, dtype=numpy.int64))
    try:  # a compact group has one K-type
        return planner.table(
            parameter.total, height * bool(parameter.system.noncompact), _ROW_BYTES + 50 * rank, algorithm
        )
    except planner.Refusal as refusal:
        subject = f"this table of {parameter.group.name()}, to height {brief(height)},"
        raise refusal.explained(subject, height, "Heights") from None
