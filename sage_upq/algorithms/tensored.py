"""
A sum that has both vectors and a small module: an algorithm for the sum alone, and Klimyk's rule for the module.

The module's character is symmetric under the mirrors. So the value is the total, over its weights, of the sum alone at
the point less the weight. A table is the sum's own, times the weights, folded.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from sage_upq.algorithms import characters, set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.parts import with_attempts
from sage_upq.arrays import WORD_LIMIT, exact_sum, largest_entry
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch, dominant_stretches
from sage_upq.blattner.two_sides import without_module
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import Cut, Terms
from sage_upq.pieces.lines import Summand
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Offset, plus


def _value(algorithm: Algorithm, total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    assert total.module is not None
    assert algorithm.value is not None
    alone, frame = without_module(total), total.frame
    offsets, counts = characters.weights(total.module, attempt, Cut(sum(offset), offset))
    # The offset may be huge, so each point is folded as its step from there.
    steps, counts = series.folded(Terms(-offsets, counts), (frame.mirrors, alone.pairings(offset)))
    points = exact_sum(steps, offset)
    kept = (points >= 0).all(axis=1)
    listed = zip(map(tuple, points[kept].tolist()), counts[kept].tolist())
    pairs = [(point, count) for point, count in listed if frame.mirrors or frame.has_in_lattice(point)]
    return sum(count * algorithm.value(alone, point, own) for (point, count), own in with_attempts(pairs, attempt))


def _summands(algorithm: Algorithm, total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    assert total.module is not None
    assert algorithm.summands is not None
    alone, (offsets, counts) = without_module(total), characters.weights(total.module, attempt)
    for (step, count), own in with_attempts(list(zip(offsets.tolist(), counts.tolist())), attempt):
        for part in dominant_stretches(alone, plus(stretch.offset, step, -1), stretch.velocity, stretch.span):
            for summand in algorithm.summands(alone, part, own):
                yield summand._replace(table=[stretch.sign * count * x for x in summand.table])


def _table(algorithm: Algorithm, total: BlattnerSum, cut: Cut, attempt: Attempt) -> Terms:
    assert total.module is not None
    assert algorithm.table is not None
    weights = characters.weights(total.module, attempt, cut)
    if largest_entry(weights.counts) >= WORD_LIMIT:
        raise TooLargeError("the multiplicities of the weights are too large for a table")
    types = algorithm.table(without_module(total), cut, attempt)
    if not len(types.counts):
        return types
    attempt.commit(len(types.counts) * len(weights.counts) * characters.WEIGHT_TIME)
    return cut.below_ceiling(series.folded(types, total.chamber(), cut.height, factor=weights))


def _value_by_table(algorithm: Algorithm, total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    return _table(algorithm, total, Cut(sum(offset), offset), attempt).count_at(offset)


def tensored(algorithm: Algorithm) -> Algorithm:
    """Return the same algorithm for the sums that have a module. A direct count gets a value from one table."""
    value = _value_by_table if algorithm.is_direct else _value
    return replace(
        algorithm,
        title=f"{algorithm.title} with the module's weights",
        set_up=algorithm.set_up + set_up.FREUDENTHAL,
        has_two_sides=True,
        value=partial(value, algorithm) if algorithm.value or algorithm.is_direct else None,
        summands=algorithm.summands and partial(_summands, algorithm),
        table=algorithm.table and partial(_table, algorithm),
        by_degree=None,
        density=None,
        has_density=None,
        shared_value=None,
        shared_table=None,
        applies=lambda total: bool(total.frame.vectors) and algorithm.applies(without_module(total)),
        by_default=lambda total: not algorithm.is_direct or algorithm.by_default(without_module(total)),
    )
