"""Expanding the product of 1/(1 - e^a) over the vectors, weight by weight, and folding it into the chamber."""

from numpy.typing import NDArray

from sage_upq.counting.algorithm import Algorithm, box_floor
from sage_upq.counting.blattner import BlattnerSum
from sage_upq.kernels.expansion.weights import Expansion
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset


def _rows(total: BlattnerSum, height: int, budget: Budget, ceiling: Offset | None = None) -> NDArray:
    series = Expansion(total.frame.size, height, budget, ceiling)
    for vector in tracked(total.frame.vectors[::-1], "expanding"):
        series.divide(vector)
    series.fold(total.frame.mirrors, total.base)
    return series.rows()


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    rows = _rows(total, sum(offset), budget, offset)
    return int(rows[rows[:, 0] == sum(offset), -1].sum())  # only the offset itself is that high


def _applies(total: BlattnerSum) -> bool:
    return bool(total.frame.mirrors) or min(map(min, total.frame.vectors), default=0) >= 0


ALGORITHM = Algorithm("enumerate", box_floor, _value, table=_rows, applies=_applies, foreseen=False)
