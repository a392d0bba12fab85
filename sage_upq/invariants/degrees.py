"""
The multiplicity of one K-type by degree: a polynomial in q, or one coefficient of it.

Its possible degrees are a range that may be too long for ``len``. So ``degrees[n:]`` asks whether it has more than n.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import SagePolynomial
from sage_upq.blattner.factors import factors_of
from sage_upq.counting import planner
from sage_upq.counting.degrees import has_quick_ray, on_the_ray
from sage_upq.counting.race import refusing
from sage_upq.formulas.gradings import ByPowers, Grading
from sage_upq.formulas.harmonics import Harmonic
from sage_upq.pieces.hilbert_series import Q_RING
from sage_upq.pieces.sparse import sparse_polynomial
from sage_upq.reading.values import brief
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.workers import Workers
from sage_upq.vectors import Offset, dot

#: The most degrees, from the lowest of a polynomial to its highest. So many take 5 s in rank 2.
MAX_COEFFICIENTS = 10**6

#: A harmonic polynomial is first tried on so many degrees. A table costs a high power of the degree, so they grow
#: slowly. One that starts above the second number is a ray, which gives all its degrees about as quickly as a few.
_WIDTHS = (1, 2, 3, 4, 6, 8, 11, 14, 18, 23, 30, 40, 55, 75, 100)
_HIGHEST_FOR_TABLES = 100


class Question(NamedTuple):
    """A regular dominant offset, what gives its whole multiplicity, and the choices for the planner."""

    grading: Grading
    offset: Offset
    multiplicity: Callable[[], int]
    algorithm: str | None
    workers: Workers


class _Shifted(NamedTuple):
    """A power of q, which may be huge, times a dense polynomial."""

    power: int
    dense: SagePolynomial


_ZERO = _Shifted(0, Q_RING.zero())


def of_sum(grading: ByPowers, offset: Offset, algorithm: str | None, workers: Workers) -> Question:
    """Return the question for a grading that is all of one sum."""
    multiplicity = partial(planner.value, grading.total, offset, algorithm, workers)
    return Question(grading, offset, multiplicity, algorithm, workers)


def _values(question: Question, degrees: range) -> list[int]:
    """Return the graded sum at some degrees, before it is multiplied by the numerator."""
    grading, offset, _, algorithm, workers = question
    assert isinstance(grading, ByPowers)  # any other has one degree at each offset
    return planner.values_by_degree(
        grading.graded_sum.total, grading.graded_sum.line(offset, degrees), algorithm, workers
    )


def _coefficient(question: Question, degree: int) -> int:
    degrees, numerator = question.grading.degrees(question.offset), question.grading.numerator
    if degree not in degrees:
        return 0
    if not degrees[1:]:
        return question.multiplicity()
    needed = range(degrees.start, degree + 1)[-len(numerator) :]
    return dot(numerator, reversed(_values(question, needed)))


def _check_length(degrees: range) -> None:
    if degrees[MAX_COEFFICIENTS:]:
        raise TooLargeError(
            f"this polynomial is too large: its degrees may run from {brief(degrees[0])} to {brief(degrees[-1])}, and "
            f"the limit is {MAX_COEFFICIENTS:,} coefficients. Ask for one of them with degree="
        )


def _first_widths(question: Question, grading: Harmonic, degrees: range) -> tuple[int, ...]:
    """Return the numbers of degrees to try before all of them. Where all are too many, a few may still be quick."""
    if degrees[MAX_COEFFICIENTS:]:
        return _WIDTHS[-1:] if has_quick_ray(grading.graded_sum, question.offset, degrees) else ()
    return _WIDTHS if degrees.start <= _HIGHEST_FOR_TABLES else ()


def _harmonic(question: Question, grading: Harmonic, degrees: range) -> _Shifted:
    """The last degree is often far too high. No coefficient is negative, so all are found once they add up."""
    widths = _first_widths(question, grading, degrees)
    values: list[int] = []

    def up_to(some: range) -> SagePolynomial:
        _check_length(some)
        if missing := some[len(values) :]:
            values.extend(_values(question, missing))
        return (Q_RING(values) * Q_RING(grading.numerator)).truncate(len(values))

    if widths:
        multiplicity = question.multiplicity()
        for width in (0, *widths):
            if (found := up_to(degrees[:width]))(1) == multiplicity:
                return _Shifted(degrees.start, found)
    return _Shifted(degrees.start, up_to(degrees))


def _of_product(question: Question, grading: ByPowers) -> _Shifted:
    power, dense = 0, Q_RING.one()
    for factor in factors_of(grading.total.frame):
        own = ByPowers(factor.total(grading.total), grading.is_acyclic)
        found = _shifted(of_sum(own, factor.offset(question.offset), question.algorithm, question.workers))
        if not found.dense:
            return _ZERO
        power, dense = power + found.power, dense * found.dense
    return _Shifted(power, dense)


def _shifted(question: Question) -> _Shifted:
    grading, offset = question.grading, question.offset
    if not (degrees := grading.degrees(offset)):
        return _ZERO
    if not degrees[1:]:
        return _Shifted(degrees.start, Q_RING(question.multiplicity()))
    if isinstance(grading, Harmonic):
        return _harmonic(question, grading, degrees)
    assert isinstance(grading, ByPowers)
    if factors_of(grading.total.frame):
        return _of_product(question, grading)
    # Near a wall of K, the terms can cancel at all but a few of very many degrees.
    if degrees[MAX_COEFFICIENTS:] and has_quick_ray(grading.graded_sum, offset, degrees):
        degrees = on_the_ray(grading.graded_sum, offset, degrees, question.workers)
    _check_length(degrees)
    return _Shifted(degrees.start, Q_RING(_values(question, degrees))) if degrees else _ZERO


def _polynomial(question: Question) -> SagePolynomial:
    """Return the sum of the multiplicities, each times q to its degree. If those are all high, it is sparse."""
    power, dense = _shifted(question)
    if not dense or power <= MAX_COEFFICIENTS:
        return dense and dense.shift(power)
    return sparse_polynomial({power + k: x for k, x in enumerate(dense) if x})


def answer(question: Question, degree: int | None, subject: str) -> SagePolynomial:
    """Return the polynomial, or its coefficient at a degree."""
    with refusing(lambda: f"{subject}, by degree,"):
        return _polynomial(question) if degree is None else ZZ(_coefficient(question, degree))


def zero(degree: int | None) -> SagePolynomial:
    """Return the same for a weight that has no offset."""
    return Q_RING.zero() if degree is None else ZZ.zero()
