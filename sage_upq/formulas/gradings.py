"""
The gradings of a representation, on the offsets of its K-types.

What is induced from a parabolic subalgebra l + u is graded by the symmetric powers of u in p. Each degree is an
alternating sum, over the cohomology of one vector bundle on a flag variety of K. It is *acyclic* if only the sections
remain. That is so whenever the infinitesimal character is dominant, by Davis and Vilonen (arXiv 2309.13215); for a
dominant weight of a complex group it is the positivity of Lusztig's q-analogue. Then no coefficient is negative, and
none exceeds the term of the identity, since the bundle is filtered by one line bundle for each partition.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from numpy.typing import NDArray

from sage_upq.arrays import exact_product, exact_values
from sage_upq.blattner.graded import GradedSum, with_degree
from sage_upq.blattner.sums import BlattnerSum, Part, whole
from sage_upq.caching import cached_property
from sage_upq.counting.degrees import of_first_term
from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.kernels.expansion.terms import Cut
from sage_upq.vectors import Doubled, Offset, dot, plus, scaled


class Grading:
    """What every grading tells: the degrees of one offset, and how to list all offsets up to a degree."""

    #: The sum whose vectors each have the degree 1.
    total: BlattnerSum
    #: The coefficients of a polynomial in q by which the sum is to be multiplied.
    numerator: Sequence[int] = (1,)

    def degrees(self, offset: Offset) -> range:
        """Return a range that holds every degree of a regular dominant offset."""
        raise NotImplementedError

    def table_up_to(self, degree: int) -> tuple[list[Part], Cut]:
        """Return a list of sums, and a cut of its table that holds all these degrees."""
        raise NotImplementedError

    def split(self, rows: NDArray) -> tuple[NDArray, NDArray]:
        """Return the offsets and the degrees of some rows of that table."""
        raise NotImplementedError


class KTypeGrading(NamedTuple):
    """A grading of offsets, with the system and the origin that make them K-types."""

    of_offsets: Grading
    system: PositiveSystem
    origin: Doubled

    def offset(self, mu: Doubled) -> Offset | None:
        """Return the offset of ``mu``, or None if it does not differ from the origin by roots."""
        return self.system.offset(plus(mu, self.origin, -1))


def _cut_for(total: BlattnerSum, count: int) -> Cut:
    """The base plus so many vectors folds to no more than the folded base plus their dominant conjugates."""
    zero = (0,) * total.frame.size
    base, linear = total.folded(zero)[0], total._replace(base=scaled(total.base, 0))
    highest = [zero, *(linear.folded(vector)[0] for vector in total.frame.vectors)]
    return Cut(sum(base) + count * max(map(sum, highest)), plus(base, tuple(map(max, zip(*highest))), count))


class ByLevel(Grading):
    """
    A quotient of the sum of ``top``, whose vectors each hold one noncompact simple root, and whose mirrors hold none.

    The degree is then a coordinate already: the *level*, which is the number of those roots in the offset. The
    ``parts`` of the quotient can be very many, so they are listed only for a table.
    """

    def __init__(self, top: Parameter, parts: Callable[[], list[Part]]) -> None:
        self.total, self._parts, self._levels = top.total, parts, tuple(map(int, top.system.odd))

    def degrees(self, offset: Offset) -> range:
        """Return the level."""
        level = dot(self._levels, offset)
        return range(max(0, level), level + 1)

    def table_up_to(self, degree: int) -> tuple[list[Part], Cut]:
        """Return the sums as they are."""
        return self._parts(), _cut_for(self.total, degree)

    def split(self, rows: NDArray) -> tuple[NDArray, NDArray]:
        """The rows are the offsets."""
        return rows, exact_values(rows, self._levels)


class ByPowers(Grading):
    """A sum that is graded by the number of its vectors."""

    def __init__(self, total: BlattnerSum, is_acyclic: bool) -> None:
        self.total, self.is_acyclic = total, is_acyclic

    @cached_property
    def graded_sum(self) -> GradedSum:
        """The sum with the degree as one more coordinate."""
        return with_degree(self.total)

    def degrees(self, offset: Offset) -> range:
        """Each vector adds at least 1 to the height, and every other term is lower than that of the identity."""
        up_to_height = range(sum(offset) + 1 if min(offset, default=0) >= 0 else 0)
        return of_first_term(self.graded_sum, offset, up_to_height) if self.is_acyclic else up_to_height

    def table_up_to(self, degree: int) -> tuple[list[Part], Cut]:
        """Return the graded sum."""
        return whole(self.graded_sum.total), _cut_for(self.graded_sum.total, degree)

    def split(self, rows: NDArray) -> tuple[NDArray, NDArray]:
        """The last coordinate is the degree, and the others hold so many lifts."""
        lift = self.graded_sum.lift
        return rows[:, :-1] - exact_product(rows[:, -1:], [lift], scaled(lift, 0)), rows[:, -1]


def of_induced(parameter: Parameter) -> KTypeGrading:
    """Return the grading of what is cohomologically induced."""
    total, levels = parameter.total, parameter.system.odd
    has_levels = all(dot(levels, x) == 1 for x in parameter.vectors)
    if has_levels and not any(dot(levels, mirror.vector) for mirror in total.frame.mirrors):
        return KTypeGrading(ByLevel(parameter, partial(whole, total)), parameter.system, parameter.origin)
    return KTypeGrading(ByPowers(total, parameter.is_weakly_good()), parameter.system, parameter.origin)
