"""The volume of a flow polytope at a small point, from its counts: they are a polynomial along the ray."""

from math import comb, factorial

from sage.rings.rational_field import QQ

from sage_upq.algorithms import expansion
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.runtime.budget import Budget
from sage_upq.vectors import Offset, scaled


def _density(total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None, budget: Budget) -> SageRational:
    assert at is None  # only regions ask that, and their graphs have no cycles
    degree = len(total.frame.vectors) - total.frame.rank
    counts = (expansion.value(total, scaled(offset, t + 1), budget) for t in range(degree + 1))
    return QQ((sum((-1) ** (degree - t) * comb(degree, t) * n for t, n in enumerate(counts)), factorial(degree)))


ALGORITHM = Algorithm(
    "enumerate",
    lambda total, offset: 0,
    None,
    density=_density,
    applies=lambda total: total.frame.graph is not None and len(total.frame.vectors) > total.frame.rank,
    foreseen=False,
)
