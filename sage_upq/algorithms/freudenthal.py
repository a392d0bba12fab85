"""
Small modules of large groups, from their weights.

If the vectors are all the positive roots of the mirrors, the sum is Kostant's formula for the multiplicity of a weight:
the highest weight is the point less rho, and the weight is the base less rho. If there is a module and no vector, the
sum counts the types in a tensor product, which by Klimyk's rule are the module's weights, folded.
"""

from collections.abc import Iterator

from sage_upq.algorithms import characters, set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.blattner.frames import has_all_roots
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.groups.roots.modules import reach
from sage_upq.kernels.expansion.terms import Cut, Terms
from sage_upq.pieces.lines import Summand
from sage_upq.pieces.piece import LINE_RING
from sage_upq.pieces.spans import within_box
from sage_upq.runtime.attempt import Attempt, Declined
from sage_upq.vectors import Offset, plus


def _weight_multiplicity(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    highest = tuple(pairing - 1 for pairing in total.pairings(offset))
    return characters.multiplicity(total.frame.cartan, highest, offset, attempt)


ALGORITHM = Algorithm(
    name="freudenthal",
    title="Freudenthal's recursion",
    set_up=set_up.FREUDENTHAL,
    is_direct=True,
    value=_weight_multiplicity,
    applies=lambda total: has_all_roots(total.frame),
    needs="a weight multiplicity, a principal series of a simple complex group, or a finite-dimensional module",
)


def _table(total: BlattnerSum, cut: Cut, attempt: Attempt) -> Terms:
    assert total.module is not None
    return cut.below_ceiling(characters.weights(total.module, attempt, cut, total.chamber()))


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    assert total.module is not None
    if not within_box(offset, (), reach(total.module), (0, 0)):
        return 0
    return _table(total, Cut(sum(offset), offset), attempt).count_at(offset)


def _summands(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    """A line meets the module at finitely many points, which are looked up in its table."""
    assert total.module is not None
    if stretch.growth is not None:
        raise Declined
    if (span := within_box(stretch.offset, stretch.velocity, reach(total.module), stretch.span)) is None:
        return
    first, last = span
    assert last is not None
    ceiling = tuple(map(max, *(plus(stretch.offset, stretch.velocity, t) for t in (first, last))))
    offsets, counts = _table(total, Cut(sum(ceiling), ceiling), attempt)
    table = dict(zip(map(tuple, offsets.tolist()), counts.tolist()))
    for t in range(first, last + 1):
        if count := table.get(plus(stretch.offset, stretch.velocity, t)):
            yield Summand(t, t, [LINE_RING(stretch.sign * count)])


OF_A_MODULE = Algorithm(
    name="freudenthal",
    title="Freudenthal's recursion",
    set_up=set_up.FREUDENTHAL,
    is_direct=True,
    has_two_sides=True,
    value=_value,
    summands=_summands,
    table=_table,
    applies=lambda total: not total.frame.vectors,
)
