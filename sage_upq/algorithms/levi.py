"""The Levi recursion: the expansion, kept as types of the group of those mirrors that permute the vectors."""

from math import inf

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.arrays import integer_array, zero_rows
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.symmetry import symmetry
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Terms
from sage_upq.runtime.budget import Budget
from sage_upq.vectors import Offset


def _terms(total: BlattnerSum, ceiling: Offset, height: int, budget: Budget) -> Terms:
    frame, (kept, degrees) = total.frame, symmetry(total.frame)
    levi = [frame.mirrors[i] for i in kept], [total.base[i] for i in kept]
    budget.spend(50 + len(frame.vectors) * frame.size / 20)
    return series.by_types(frame.vectors, degrees, levi, total.chamber(), ceiling, height, budget)


def _table(total: BlattnerSum, height: int, budget: Budget) -> Terms:
    return _terms(total, (height,) * total.frame.size, height, budget)


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    if min(offset) < 0:  # no vector has a negative coordinate
        return 0
    found = _terms(total, offset, sum(offset), budget)
    return sum(found.counts[zero_rows(found.offsets - integer_array(offset))].tolist())


def _floor(total: BlattnerSum, offset: Offset) -> float:
    """With no symmetry, the expansion does the same work without a sum over the multiples of each vector."""
    return min(max(offset), 10**100) ** 2 / 50 if total.base and symmetry(total.frame).mirrors else inf


ALGORITHM = Algorithm(
    "levi",
    _floor,
    _value,
    table=_table,
    applies=lambda total: bool(total.base) or all(0 <= x < MAX_HEIGHT for v in total.frame.vectors for x in v),
    needs="vectors of small natural numbers",
    foreseen=False,
)
