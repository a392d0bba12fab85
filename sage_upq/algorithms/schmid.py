"""
Holomorphic series, by Schmid's theorem.

The series is S(V) x W as a representation of K, where V has the vectors as its weights and W is the lowest K-type.
By Schmid, S(V) holds once each K-type whose highest weight is a sum of roots of the cascade, and no other. So::

    m(mu) = the number of such K-types in mu x W*.

Klimyk's rule decomposes that product: add each weight of W* to mu, and fold the sum into K's chamber with its sign. A
weight of W is kept as its *depth* below the highest, so that those sums are the offset of mu plus each depth.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from numpy.typing import NDArray

from sage_upq.algorithms import characters, set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.parts import of_part
from sage_upq.aliases import SagePolynomial
from sage_upq.arrays import exact_product, zero_rows
from sage_upq.blattner.cascades import cascades
from sage_upq.blattner.coefficients import Coefficients, coefficients_on
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum, Part, common_sum
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import NO_MIRRORS, Cut, Terms, added, one_term
from sage_upq.pieces.lines import Summand
from sage_upq.pieces.piece import LINE_RING
from sage_upq.pieces.spans import Span
from sage_upq.runtime.attempt import Attempt
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Offset, combination, dot, plus

#: The seconds for one weight in one step, and its bytes beside 10 for each coordinate.
_WEIGHT_TIME = 3e-8
_WEIGHT_BYTES = 100
#: The seconds for one point of a line, beside those for its weights.
_POINT_TIME = 1e-4
#: A floor is this part of the estimate.
_FLOOR_SHARE = 0.3

#: Below this rank the other algorithms take a ray within a second, and they see the long periodic pieces whole.
_LEAST_RANK_FOR_RAYS = 7


def _cascade_forms(frame: Frame) -> Coefficients:
    return coefficients_on(tuple(root for cascade in cascades(frame) or [] for root in cascade))


def _is_in_schmids_list(frame: Frame, offset: Offset, steps: NDArray) -> NDArray:
    """Tell, for each step, whether the dominant weight ``offset + step`` is a sum of roots of the cascade."""
    forms = _cascade_forms(frame)
    found = exact_product(steps, forms.rows, combination(offset, forms.rows))
    coefficients, remainders = found[:, : forms.length], found[:, forms.length :]
    return (coefficients >= 0).all(axis=1) & zero_rows(coefficients % forms.scale) & zero_rows(remainders)


def _depths(total: BlattnerSum, attempt: Attempt) -> Terms:
    """Return the weights of the lowest K-type. Their estimate is seldom far too high, so it bounds the memory."""
    size, orbit = total.frame.size, total.orbit((0,) * total.frame.size)
    if all(label == 1 for label in orbit.labels):
        return one_term(size)
    module = orbit._replace(labels=tuple(label - 1 for label in orbit.labels))
    weights = characters.estimated_weights(module)
    attempt.expect(weights * _FLOOR_SHARE * _WEIGHT_TIME, weights * (_WEIGHT_BYTES + 10 * size))
    return characters.weights(module, Attempt(attempt.workers))


def _count(frame: Frame, depths: Terms, offset: Offset) -> int:
    # Folding is about -rho_c. Offsets may be huge, so each sum is kept as its step from this one.
    shifted_labels = [1 + dot(coroot, offset) for _, coroot in frame.mirrors]
    steps, counts = series.folded(depths, (frame.mirrors, shifted_labels))
    return sum(counts[_is_in_schmids_list(frame, offset, steps)].tolist())


def _value(total: BlattnerSum, offset: Offset, attempt: Attempt) -> int:
    return _count(total.frame, _depths(total, attempt), offset)


def _unsteady_spans(frame: Frame, depths: Terms, stretch: Stretch) -> list[tuple[int, int]]:
    """
    Return the spans of t, in order of their starts, outside which the multiplicity on a line is periodic.

    The K-types of the product are the offset plus some of the depths. Their multiplicities are constant while no mirror
    that the line moves across is within reach of a depth. Whether one is in Schmid's list is periodic while none of the
    cascade's forms changes sign on it. So each form that varies on the line gives a span.
    """
    forms = [*(coroot for _, coroot in frame.mirrors), *zip(*_cascade_forms(frame).rows)]
    on_depths = exact_product(depths.offsets, list(zip(*forms)), (0,) * len(forms))
    spans = []
    for form, least, most in zip(forms, on_depths.min(axis=0).tolist(), on_depths.max(axis=0).tolist()):
        if speed := dot(form, stretch.velocity):
            # Rho_c moves a mirror by 1, so the range is widened by that.
            ends = [(bound - dot(form, stretch.offset)) // speed for bound in (-most - 1, -least + 1)]
            spans.append((min(ends), max(ends) + 1))
    return sorted(spans)


def _steady_parts(span: Span, unsteady: list[tuple[int, int]], period: int) -> Iterator[Span]:
    """Cut a span into the gaps between the ``unsteady`` spans that hold over a period, and single points."""
    first, last = span
    while last is None or first <= last:
        ends = [max(start, first) - 1 for start, end in unsteady if end >= first]
        end = min(ends if last is None else [*ends, last], default=None)
        if end is None:
            yield first, None
            return
        if end < first + period:
            end = first
        yield first, end
        first = end + 1


def _summands(total: BlattnerSum, stretch: Stretch, attempt: Attempt) -> Iterator[Summand]:
    """Count at each unsteady point, and at one period of each steady part."""
    frame, depths = total.frame, _depths(total, attempt)
    period, unsteady = _cascade_forms(frame).scale, _unsteady_spans(frame, depths, stretch)
    points = max((end - start for start, end in unsteady), default=0) + period
    attempt.expect(points * (_POINT_TIME + len(depths.counts) * _WEIGHT_TIME))

    def at(t: int) -> SagePolynomial:
        checkpoint(_POINT_TIME)
        return LINE_RING(stretch.sign * _count(frame, depths, plus(stretch.offset, stretch.velocity, t)))

    for first, last in _steady_parts(stretch.span, unsteady, period):
        times = [first] if last == first else [first + (residue - first) % period for residue in range(period)]
        yield Summand(first, last, list(map(at, times)))


def weights_of_base(total: BlattnerSum, attempt: Attempt) -> Terms:
    """Return the weights of the type of the base, as offsets."""
    depths, multiplicities = _depths(total, attempt)
    return Terms(-depths, multiplicities)


def tensor_table(total: BlattnerSum, weights: Terms, generators: list[Offset], cut: Cut, attempt: Attempt) -> Terms:
    """
    Return the table of a sum whose symmetric algebra holds, once each, the types that ``generators`` make.

    They are tensored with a character that has these ``weights``, by Klimyk's rule. The types and the character are
    those of some or all of the mirrors.
    """
    size = total.frame.size
    reach = cut.height - int(weights.offsets.sum(axis=1).min(initial=0))  # a higher type has no effect
    highest = series.by_weights(generators, NO_MIRRORS, size, reach)
    attempt.commit(len(highest.counts) * len(weights.counts) * _WEIGHT_TIME)
    return cut.below_ceiling(series.folded(weights, total.chamber(), cut.height, factor=highest))


def _generators(frame: Frame) -> list[Offset]:
    """The dominant sums of a cascade are the sums of its partial sums."""
    return [top for cascade in cascades(frame) or [] for top in accumulate(cascade, plus)]


def _table(total: BlattnerSum, cut: Cut, attempt: Attempt) -> Terms:
    return tensor_table(total, weights_of_base(total, attempt), _generators(total.frame), cut, attempt)


def _shared_table(parts: Sequence[Part], cut: Cut, attempt: Attempt) -> Terms:
    """The types of the bases add up to one character."""
    common = common_sum(parts)
    weights = added([of_part(part, weights_of_base(part.total, attempt)) for part in parts], common.frame.size)
    return tensor_table(common, weights, _generators(common.frame), cut, attempt)


ALGORITHM = Algorithm(
    name="schmid",
    title="Schmid's formula",
    set_up=set_up.SCHMID,
    value=_value,
    applies=lambda total: min(total.base, default=1) > 0 and cascades(total.frame) is not None,
    needs="a holomorphic or antiholomorphic series",
)
TABLES = replace(ALGORITHM, set_up=set_up.SCHMIDS_TABLE, value=None, table=_table, shared_table=_shared_table)


RAYS = replace(
    ALGORITHM, value=None, summands=_summands, by_default=lambda total: total.frame.size >= _LEAST_RANK_FOR_RAYS
)
