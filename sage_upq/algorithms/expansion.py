"""Expanding the product of 1/(1 - e^a) over the vectors, weight by weight."""

from collections.abc import Sequence
from math import prod

import numpy

from sage_upq.algorithms import morris, set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.by_degree import from_a_table
from sage_upq.algorithms.floors import best_independent, distinct_sums, fits_below, fits_within, simplex_points
from sage_upq.arrays import integer_array
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.graded import is_lifted
from sage_upq.blattner.sums import BlattnerSum, Part, common_sum
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import Cut, Terms
from sage_upq.runtime.attempt import Attempt, Declined
from sage_upq.vectors import Offset, Vector

#: For one weight of the series: the seconds to merge it once, and to fold it or clear a coordinate of it; and its
#: least bytes, which are a key and a count in the old series and in the new. Measured on tables of rank 4 to 8.
_MERGE_TIME = 5e-9
_FOLD_TIME = 6e-8
_WEIGHT_BYTES = 32
#: For one value, the seconds for each point of :func:`least_remainders`: about the least among 100 seeded K-types.
_REMAINDER_TIME = 5e-7
#: Clearing a coordinate also sorts the weights and hashes them, with 4 bytes for each coordinate and these beside.
_SORTED_WEIGHT_BYTES = 64

#: A simplex is a small part of the box below a ceiling. The benchmarks' tables took 5 to 90 times its time.
_BEYOND_SIMPLEX = 10

#: A box with no more points than this needs no floor, which would often take longer than the count.
_SMALL_BOX = 10**6
#: A floor looks at this many coordinates at most, which takes 5 ms in rank 30.
_SAMPLED_COORDINATES = 4


def least_remainders(frame: Frame, target: Vector) -> float:
    """
    Return a floor on the number of points that are held at once, when coordinates are cleared one at a time.

    By the time of a coordinate, the vectors that have begun were taken freely, and only what they add from there on
    tells two sums apart. The exception is the lowest that begins there, whose number is forced. Clearing the earlier
    coordinates may have forced one more.
    """
    vectors, most = frame.height_rows, 1.0
    if not vectors.size:
        return most
    fits, beginnings = fits_below(vectors, target), (vectors != 0).argmax(axis=1)
    coordinates = sorted(set(beginnings[fits > 0].tolist()))
    for coordinate in coordinates[:: len(coordinates) // _SAMPLED_COORDINATES + 1]:
        free_fits = numpy.where(beginnings <= coordinate, fits, 0)
        free_fits[numpy.where(beginnings == coordinate, fits, 0).argmax()] = 0
        chosen = best_independent(vectors[:, coordinate:], free_fits)
        if coordinate != coordinates[0]:
            chosen = chosen[1:]
        most = max(most, simplex_points(fits[chosen].tolist()))
    return most


def _table(total: BlattnerSum, cut: Cut, attempt: Attempt, numerator: Terms | None = None) -> Terms:
    frame = total.frame
    series.check_height(cut.height)
    least = likely = distinct_sums(frame.vector_rows, fits_within(frame.vector_rows, cut))
    if min(cut.ceiling) < cut.height:
        by_height = fits_within(frame.vector_rows, Cut.at_height(cut.height, frame.size))
        likely = min(_BEYOND_SIMPLEX * least, distinct_sums(frame.vector_rows, by_height))
    attempt.expect(likely * (_FOLD_TIME + _MERGE_TIME * frame.size), least * _WEIGHT_BYTES)
    return cut.below_ceiling(
        series.by_weights(frame.vectors, total.chamber(), frame.size, cut.height, cut.ceiling, numerator)
    )


def _shared_table(parts: Sequence[Part], cut: Cut, attempt: Attempt) -> Terms:
    """The series of all the parts is one numerator over the common product."""
    numerator = Terms(integer_array([part.step for part in parts]), integer_array([part.coefficient for part in parts]))
    return _table(common_sum(parts), cut, attempt, numerator)


def expect_count(frame: Frame, target: Vector, attempt: Attempt) -> None:
    """Give a floor for counting points below a nonnegative target, in the coordinates of ``Frame.heights``."""
    series.check_height(sum(target))
    if prod(x + 1 for x in target) > _SMALL_BOX:
        weights = least_remainders(frame, target)
        attempt.expect(weights * _REMAINDER_TIME, weights * (_SORTED_WEIGHT_BYTES + 4 * len(target)))


def value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    """Return the sum at a dominant offset, starting from all the valid terms at once."""
    target = total.frame.heights(offset)
    if min(target, default=0) < 0:
        return 0
    expect_count(total.frame, target, attempt)
    return series.signed_count(total.frame.vector_heights, series.valid_terms(total.orbit(offset), target))


def _by_degree(total: BlattnerSum, line: Stretch, attempt: Attempt) -> list[int]:
    """All the degrees share one series, in which theirs is the one coordinate that is never cleared."""
    if morris.takes(total, line):
        raise Declined  # that is this expansion, with its terms folded as it goes
    if is_lifted(line):
        return from_a_table(ALGORITHM, total, line, attempt)
    target = line.end()
    expect_count(total.frame, target, attempt)
    found = series.signed_counts_by_degree(total.frame.vectors, series.valid_terms(total.orbit(target), target))
    return [found.get(degree, 0) for degree in line.times()]


ALGORITHM = Algorithm(
    name="enumerate",
    title="the expansion",
    set_up=set_up.EXPANSION,
    is_direct=True,
    value=value,
    table=_table,
    by_degree=_by_degree,
    shared_table=_shared_table,
)
