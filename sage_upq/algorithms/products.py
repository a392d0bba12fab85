"""
Sums whose base is regular and dominant, and whose vectors are dominant and independent.

The base plus any sum of vectors is then regular and dominant too, so only the identity counts. The sum is 1 at the sums
of the vectors, which are the Cartan products of their types, and 0 elsewhere. Wallach modules and ladders are so.
"""

from collections.abc import Iterator
from functools import lru_cache

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.floors import distinct_sums, fits_within
from sage_upq.blattner.coefficients import coefficients_on
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import NO_MIRRORS, Cut, Terms
from sage_upq.pieces.lines import Split, Summand, on_lattice
from sage_upq.pieces.piece import LINE_RING
from sage_upq.pieces.spans import Span, nonnegative_part
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import Offset, Vector, combination, dot

#: The seconds for one row of a table, and its bytes beside 4 for each coordinate.
_ROW_TIME = 3e-8
_ROW_BYTES = 16


@lru_cache(maxsize=128)
def _has_such_vectors(frame: Frame) -> bool:
    vectors, mirrors = frame.vectors, frame.mirrors
    if not mirrors or not vectors or any(dot(coroot, x) < 0 for x in vectors for _, coroot in mirrors):
        return False
    return matrix(vectors).rank() == len(vectors)


def _split(frame: Frame, offset: Offset) -> Split:
    rows, length, scale = coefficients_on(frame.vectors)
    found = [QQ(x) / scale for x in combination(offset, rows)]
    return Split(found[:length], found[length:])


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    coefficients = _split(total.frame, offset).integers()
    return int(coefficients is not None and min(coefficients) >= 0)


def _summands(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    def along(coefficients: Vector, speeds: Vector, span: Span) -> Iterator[Summand]:
        if part := nonnegative_part(coefficients, speeds, span):
            yield Summand(*part, [LINE_RING(stretch.sign)])

    start, velocity = _split(total.frame, stretch.offset), _split(total.frame, stretch.velocity)
    yield from on_lattice(start, velocity, stretch.span, along)


def _table(total: BlattnerSum, cut: Cut, attempt: Attempt) -> Terms:
    frame = total.frame
    series.check_height(cut.height)
    rows = distinct_sums(frame.vector_rows, fits_within(frame.vector_rows, cut))
    attempt.expect(rows * _ROW_TIME, rows * (_ROW_BYTES + 4 * frame.size))
    return cut.below_ceiling(series.by_weights(frame.vectors, NO_MIRRORS, frame.size, cut.height, cut.ceiling))


#: Its sums come from Schmid's list, so it has that name.
ALGORITHM = Algorithm(
    name="schmid",
    title="the list of Cartan products",
    set_up=set_up.CARTAN_PRODUCTS,
    value=_value,
    summands=_summands,
    table=_table,
    applies=lambda total: _has_such_vectors(total.frame) and min(total.base) > 0,
)
