"""The volume of a flow polytope at a small point, from its counts: they are a polynomial along the ray."""

from math import comb, factorial

from sage.rings.rational_field import QQ

from sage_upq.algorithms import expansion, set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.aliases import SageRational
from sage_upq.blattner.graphs import graph_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import Offset, scaled


def _density(
    total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None, attempt: Attempt
) -> SageRational:
    assert at is None  # only regions ask that, and their graphs have no cycles
    degree = len(total.frame.vectors) - total.frame.rank
    # The highest point comes first, since its floor is that of the whole.
    counts = [expansion.value(total, scaled(offset, t + 1), attempt) for t in reversed(range(degree + 1))]
    return QQ((sum((-1) ** j * comb(degree, j) * n for j, n in enumerate(counts)), factorial(degree)))


def _applies(total: BlattnerSum) -> bool:
    """Tell whether the vectors are the edges of a graph that has a cycle."""
    frame = total.frame
    return not frame.mirrors and graph_of(frame.vectors) is not None and len(frame.vectors) > frame.rank


ALGORITHM = Algorithm(
    name="enumerate",
    title="the expansion",
    set_up=set_up.EXPANSION,
    density=_density,
    applies=_applies,
)
