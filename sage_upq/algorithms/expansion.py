"""Expanding the product of 1/(1 - e^a) over the vectors, weight by weight."""

from sage_upq.algorithms.algorithm import Algorithm, box_floor
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.runtime.budget import Budget
from sage_upq.vectors import Offset


def _table(total: BlattnerSum, height: int, budget: Budget) -> Terms:
    return series.by_weights(total.frame.vectors, total.chamber(), total.frame.size, height, budget)


def value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    """Return the sum at a dominant offset, starting from all the valid terms at once."""
    if min(target := total.frame.heights(offset), default=0) < 0:
        return 0
    budget.spend(50 + len(total.frame.vectors) * len(target) / 20)
    return series.signed_count(total.frame.vector_heights, series.valid_terms(total.chamber(), target, budget), budget)


ALGORITHM = Algorithm("enumerate", lambda *question: box_floor(*question) / 50, value, table=_table, foreseen=False)
