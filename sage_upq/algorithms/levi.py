"""The Levi recursion: the expansion, kept as types of the group M of those mirrors that permute the vectors."""

from dataclasses import replace
from functools import lru_cache

import numpy
from numpy.typing import NDArray

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.floors import distinct_sums, fits_within
from sage_upq.arrays import zero_rows
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.symmetry import symmetry
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Cut, Terms
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import Offset

#: The seconds to add a vector to a type and fold it, and the bytes of a type beside its 4 for each coordinate.
_STEP_TIME = 5e-8
_TYPE_BYTES = 40

#: The search for highest weights ends with this many, which takes a few milliseconds; or at this multiple of the
#: greatest height of a vector, since few symmetric algebras need generators of a higher degree than that.
_ENOUGH_TYPES = 100
_HIGHEST_DEGREE = 5
#: Its heights grow by this factor, which is small since the number of types grows as a high power.
_SEARCH_GROWTH = 1.33

#: No root pairs with a coroot to more than this.
_LARGEST_LABEL = 3


def _terms(total: BlattnerSum, cut: Cut) -> Terms:
    frame, (kept, degrees) = total.frame, symmetry(total.frame)
    levi = [frame.mirrors[i] for i in kept], [total.base[i] for i in kept]
    return cut.below_ceiling(series.by_types(frame.vectors, degrees, levi, total.chamber(), cut.ceiling, cut.height))


@lru_cache(maxsize=128)
def _highest_weights(frame: Frame) -> NDArray:
    """Return the first few highest weights of M in the symmetric algebra on the vectors, other than 0."""
    kept, degrees = symmetry(frame)
    trivial = [frame.mirrors[i] for i in kept], [1] * len(kept)
    last_height = min(_HIGHEST_DEGREE * max(map(sum, frame.vectors)), MAX_HEIGHT)
    height = min(*map(sum, frame.vectors), last_height)
    while True:
        found = series.by_types(frame.vectors, degrees, trivial, trivial, (height,) * frame.size, height).offsets
        if len(found) >= _ENOUGH_TYPES or height >= last_height:
            return found[~zero_rows(found)]
        height = min(int(height * _SEARCH_GROWTH) + 1, last_height)


def _expect(total: BlattnerSum, cut: Cut, attempt: Attempt) -> None:
    """
    Give a floor, from the number of times that each vector fits below the ceiling.

    The base plus any sum of highest weights is a type, their Cartan product. So is the base plus any sum of vectors
    that is too short to reach a wall of M.
    """
    frame = total.frame
    if not frame.vectors:
        return
    highest, vectors = _highest_weights(frame), frame.vector_rows
    vector_fits = fits_within(vectors, cut)
    nearest_wall = min([MAX_HEIGHT, *(total.base[i] for i in symmetry(frame).mirrors)])
    clear_of_walls = max(0, nearest_wall - 1) // _LARGEST_LABEL
    types = max(
        distinct_sums(highest, fits_within(highest, cut)),
        distinct_sums(vectors, numpy.minimum(vector_fits, clear_of_walls)),
    )
    steps = int(numpy.count_nonzero(vector_fits))  # each type takes one for each vector
    attempt.expect(types * steps * _STEP_TIME, types * (_TYPE_BYTES + 4 * frame.size))


def _table(total: BlattnerSum, cut: Cut, attempt: Attempt) -> Terms:
    series.check_height(cut.height)
    _expect(total, cut, attempt)
    return _terms(total, cut)


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    if min(offset) < 0:  # no vector has a negative coordinate
        return 0
    return _table(total, Cut(sum(offset), offset), attempt).count_at(offset)


def _applies(total: BlattnerSum) -> bool:
    return bool(total.base) or all(0 <= x < MAX_HEIGHT for vector in total.frame.vectors for x in vector)


def _has_symmetry(total: BlattnerSum) -> bool:
    """With none, the types are the weights, which the expansion lists faster."""
    return bool(total.base) and bool(symmetry(total.frame).mirrors)


def _has_ample_symmetry(total: BlattnerSum) -> bool:
    """One mirror saves half of the weights. In a table that only draws level with the expansion, so a race loses."""
    return bool(total.base) and len(symmetry(total.frame).mirrors) > 1


ALGORITHM = Algorithm(
    name="levi",
    title="the Levi recursion",
    set_up=set_up.LEVI,
    is_direct=True,
    value=_value,
    applies=_applies,
    needs="vectors of small natural numbers",
    by_default=_has_symmetry,
)
TABLES = replace(ALGORITHM, value=None, table=_table, by_default=_has_ample_symmetry)
