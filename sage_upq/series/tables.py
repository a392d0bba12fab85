"""All the K-types of a series up to a height."""

import numpy

from sage_upq.counting import planner
from sage_upq.reading.values import brief
from sage_upq.series.atlas_height import atlas_heights, exact_product
from sage_upq.series.k_type_table import KTypeTable
from sage_upq.series.parameter import Parameter

_ROW_BYTES = 400  # in a finished table, beside its coordinates


def table(parameter: Parameter, height: int | None, atlas_height: int | None) -> KTypeTable:
    """Return the K-types within the bounds that are given."""
    rank, extent = parameter.datum.rank, (parameter.lam, parameter.lowest, height, atlas_height)
    if atlas_height is not None:
        lowest = int(atlas_heights(parameter.system, parameter.lowest, numpy.zeros((1, rank), dtype=numpy.int64))[0])
        reach = (atlas_height - lowest) // 2  # each simple root adds at least 2
        height = reach if height is None else min(height, reach)
    assert height is not None
    rows = _rows(parameter, height)
    rows = rows[numpy.lexsort([*-rows[:, rank:0:-1].T, rows[:, 0]])]
    atlas = None
    if atlas_height is not None:
        above = (atlas_heights(parameter.system, parameter.lowest, rows[:, 1:-1]) - lowest).astype(numpy.int64)
        kept = numpy.flatnonzero(above <= min(atlas_height - lowest, 2**62))
        kept = kept[numpy.argsort(above[kept], kind="stable")]
        rows, atlas = rows[kept], [lowest + rise for rise in above[kept].tolist()]
    steps = [tuple(2 * x for x in root.vector) for root in parameter.system.simple]
    parameters = exact_product(rows[:, 1:-1], steps, parameter.lowest)
    columns = zip(*parameters.T.tolist()), rows[:, -1].tolist(), rows[:, 0].tolist(), atlas
    return KTypeTable(parameter.group, *columns, extent)


def _rows(parameter: Parameter, height: int) -> numpy.ndarray:
    rank = parameter.datum.rank
    if height < 0:
        return numpy.zeros((0, rank + 2), dtype=numpy.int64)
    try:  # a compact group has one K-type
        return planner.table(parameter.total, height if parameter.system.noncompact else 0, _ROW_BYTES + 50 * rank)
    except planner.Refusal as refusal:
        subject = f"this table of {parameter.group.name()}, to height {brief(height)},"
        raise refusal.explained(subject, height, "Heights") from None
