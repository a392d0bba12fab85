"""The weights of a finite-dimensional module. All are doubled, and on a datum whose roots are all compact."""

from math import prod

from sage_upq.aliases import SagePolynomial
from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Growth
from sage_upq.counting import planner, rays
from sage_upq.counting.race import refusing
from sage_upq.formulas.gradings import ByPowers
from sage_upq.groups.roots.positive_system import dominant, system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.invariants import degrees
from sage_upq.kernels.expansion.terms import Orbit
from sage_upq.pieces.ray import Ray
from sage_upq.reading.values import brief
from sage_upq.runtime.workers import Workers
from sage_upq.vectors import Doubled, Offset, Root, Vector, dot, plus, unit


def _labels(datum: RootDatum, twice: Doubled) -> Vector:
    return tuple(x // 2 for x in datum.labels_of(twice))


def dimension(datum: RootDatum, highest: Doubled) -> int:
    """Apply Weyl's dimension formula."""
    labels, coroots = _labels(datum, highest), [coroot for _, coroot in datum.table]
    return prod(dot(coroot, labels) + sum(coroot) for coroot in coroots) // prod(map(sum, coroots))


def kostant_sum(datum: RootDatum, highest: Doubled, weight: Doubled) -> tuple[BlattnerSum, Offset | None]:
    """
    Return Kostant's formula for the multiplicity of a weight, and the offset, if the two differ by roots.

    It is the Blattner sum on all the positive roots, with the highest weight as the point and the weight as the base.
    """
    mirrors = tuple(Root(unit(i, datum.rank), row) for i, row in enumerate(datum.cartan))
    frame = frame_of(tuple(root for root, _ in datum.table), mirrors, datum.rank)
    base = tuple(label + 1 for label in _labels(datum, weight))
    return BlattnerSum(frame, base), system_of(datum).offset(plus(highest, weight, -1))


def multiplicity(datum: RootDatum, highest: Doubled, weight: Doubled, algorithm: str | None, workers: Workers) -> int:
    """Return the multiplicity of any weight. Its dominant conjugate is the nearest to the highest."""
    total, offset = kostant_sum(datum, highest, dominant(datum, weight))
    algorithm = planner.read_algorithm(algorithm, [total])
    if offset is None:
        return 0
    with refusing(lambda: f"this weight, {brief(sum(offset))} simple roots below the highest,"):
        return planner.value(total, offset, algorithm, workers)


def stretched(datum: RootDatum, highest: Doubled, weight: Doubled, workers: Workers) -> Ray:
    """Return the multiplicity of t times the weight, in the module of t times the highest. That module grows from 0."""
    rank = datum.rank
    module = Orbit(datum.cartan, tuple(unit(i, rank) for i in range(rank)), (0,) * rank)
    velocity = system_of(datum).split(plus(highest, dominant(datum, weight), -1))
    total, growth = BlattnerSum(frame_of((), (), rank), (), module), Growth((), _labels(datum, highest))
    with refusing(lambda: "this stretched multiplicity"):
        return rays.stretched(total, growth, velocity, None, workers)


def graded_multiplicity(
    datum: RootDatum, highest: Doubled, weight: Doubled, degree: int | None, algorithm: str | None, workers: Workers
) -> SagePolynomial:
    """Return Lusztig's q-analogue at the dominant conjugate of a weight, or one coefficient of it."""
    total, offset = kostant_sum(datum, highest, dominant(datum, weight))
    if offset is None:
        return degrees.zero(degree)
    question = degrees.of_sum(ByPowers(total, is_acyclic=True), offset, algorithm, workers)
    return degrees.answer(question, degree, "this weight")
