"""The determinant as an algorithm: the walk, then the short factor's Blattner sum on its result."""

from dataclasses import replace

import numpy

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.determinant import rest
from sage_upq.algorithms.determinant.blocks import Blocks, blocks_of
from sage_upq.algorithms.determinant.levels import levels_are_in_order
from sage_upq.algorithms.determinant.matrix import Determinant, determinant, exponent
from sage_upq.algorithms.determinant.polynomials import TERM_BYTES, TERM_TIME
from sage_upq.algorithms.determinant.walk import Walk
from sage_upq.arrays import integer_array, largest_entry
from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch, valid_elements
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import MemoryWatch, TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, Vector, plus

MAX_MODES = 8

#: The estimates see no cancellation, so a floor is this part of one. On seeded K-types that occur, the true time was
#: seldom below half of that. It can be much less for one that does not occur.
_FLOOR_SHARE = 0.1

#: The seconds for a valid element of the short factor, beside those for the terms.
_ELEMENT_TIME = 1e-4

#: With two modes, the seconds to start and for each pair of coordinates; measured from rank 10 to 40.
_TWO_MODES_SET_UP = 0.003
_TWO_MODES_TIME = 5e-6
#: Below this rank the kernels take less than that start.
_LEAST_RANK = 7


def _applies(total: BlattnerSum) -> bool:
    blocks = blocks_of(total.frame)
    return blocks is not None and levels_are_in_order(blocks, total.base)


def _target(blocks: Blocks, matrix: Determinant, offset: Offset) -> Vector:
    """Return the exponent whose coefficient, in the walk's result over the vectors, is the long factor's sum."""
    return plus(exponent(blocks, blocks.coordinates(offset, blocks.short)), matrix.shift)


def _short_sum(total: BlattnerSum, blocks: Blocks) -> BlattnerSum:
    mirrors = tuple(total.frame.mirrors[i] for i in blocks.short_mirrors)
    return BlattnerSum(frame_of((), mirrors, total.frame.size), tuple(total.base[i] for i in blocks.short_mirrors))


def _points(total: BlattnerSum, offset: Offset, blocks: Blocks, matrix: Determinant, walked: Terms) -> Terms:
    """Return what the vectors must make up, for each term of the walk and each valid element of the short factor."""
    exponents, coefficients = walked
    parts, count, largest = [Terms(exponents[:0], coefficients[:0])], 0, largest_entry(exponents)
    watch = MemoryWatch("the determinant", exponents[:1].nbytes + coefficients[:1].nbytes)  # for joining the parts
    for element in tracked(valid_elements(_short_sum(total, blocks), Stretch(offset)), "terms"):
        checkpoint(_ELEMENT_TIME + len(coefficients) * TERM_TIME)
        target = _target(blocks, matrix, element.offset)
        points = integer_array(target, max(map(abs, target)) + largest) - exponents
        kept = (points >= 0).all(axis=1)
        parts.append(Terms(points[kept], matrix.sign * element.sign * coefficients[kept]))
        count += len(parts[-1].counts)
        watch.count(len(parts[-1].counts), count)
    return Terms(*map(numpy.concatenate, zip(*parts)))


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    blocks = blocks_of(total.frame)
    assert blocks is not None
    if blocks.modes() > MAX_MODES:
        raise TooLargeError(f"both factors of K are too large for the determinant: the limit is {MAX_MODES} dimensions")
    matrix = determinant(blocks, total.base, offset)
    if matrix is None:
        return 0
    # The short factor's reflections only lower a dominant offset, so no other target is above this one.
    ceiling = _target(blocks, matrix, offset)
    walk = Walk(matrix.steps, matrix.reached, ceiling)
    estimate = walk.estimate()
    time = estimate.time + rest.estimated_time(matrix.vectors, plus(ceiling, estimate.low, -1), estimate.terms)
    attempt.expect(_FLOOR_SHARE * time, TERM_BYTES * estimate.terms)
    walked = walk.result()
    if not len(walked.counts):
        return 0
    return rest.signed_count(matrix.vectors, _points(total, offset, blocks, matrix, walked))


ALGORITHM = Algorithm(
    name="determinant",
    title="the determinant",
    set_up=set_up.DETERMINANT,
    value=_value,
    applies=_applies,
    needs="the group U(p,q), SO(p,q) or Sp(p,q)",
    leeway=3,  # so that an estimate of three hours is still tried
)


def _has_two_modes(total: BlattnerSum) -> bool:
    """Each long coordinate has a vector for each mode, so counting the vectors spares most frames the recognition."""
    frame = total.frame
    if frame.size < _LEAST_RANK or len(frame.vectors) > 2 * frame.size + 1:
        return False
    blocks = blocks_of(frame)
    return blocks is not None and blocks.modes() <= 2


def _priced_value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    attempt.commit(_TWO_MODES_SET_UP + total.frame.size**2 * _TWO_MODES_TIME)
    return _value(total, offset, attempt)


#: With two modes a path is a pair of long coordinates, whatever the point. So the rank gives a price at once.
WITH_TWO_MODES = replace(ALGORITHM, name="", set_up=set_up.TWO_MODES, value=_priced_value, by_default=_has_two_modes)
