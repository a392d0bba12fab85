"""What is left after the walk: a signed sum of values of a partition function, in the short factor's rank."""

from math import comb, inf, prod

from sage_upq.arrays import zero_rows
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, Terms
from sage_upq.residues.system import vector_system
from sage_upq.runtime.attempt import as_float
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Vector

#: The seconds, in an expansion, to take in one point and to pass one vector over one point of the box.
_LOAD_TIME = 2e-7
_BOX_TIME = 2e-8
#: The largest box that is expanded, in points. It may take some gigabytes.
_LARGEST_BOX = 2 * 10**8
#: The seconds for one binomial coefficient, and more for each of its factors.
_BINOMIAL_TIME = 1e-6
_FACTOR_TIME = 1e-7
#: The seconds, for residues, to set up; for a product of two monomials; and for a monomial at a point.
_SET_UP_TIME = 0.03
_PRODUCT_TIME = 1e-6
_MONOMIAL_TIME = 1.5e-8

#: Formulas take this many points at a time, so that Ctrl-C is seen.
_CHUNK = 2**14


def _expansion_time(vectors: list[Vector], box: Vector, points: float) -> float:
    volume = prod(max(0, side + 1) for side in box)
    if sum(box) > MAX_HEIGHT or volume > _LARGEST_BOX:
        return inf
    return points * _LOAD_TIME + volume * len(vectors) * _BOX_TIME


def _formula_time(vectors: list[Vector], box: Vector, points: float) -> float:
    if len(box) == 1:
        binomials = 1 + vectors.count((1,)) if (2,) in vectors else 1
        return points * binomials * (_BINOMIAL_TIME + len(vectors) * _FACTOR_TIME)
    # There are about as many bases as distinct vectors, each with a formula of so many monomials.
    monomials = as_float(comb(len(vectors), len(box)))
    return _SET_UP_TIME + len(set(vectors)) * monomials * (monomials * _PRODUCT_TIME + points * _MONOMIAL_TIME)


def estimated_time(vectors: list[Vector], box: Vector, points: float) -> float:
    """Estimate the seconds for so many points, whose coordinates are at most those of ``box``."""
    return min(_expansion_time(vectors, box, points), _formula_time(vectors, box, points))


def signed_count(vectors: list[Vector], terms: Terms) -> int:
    """Return the sum of the counts times the numbers of partitions of the points, which have no negative coordinate."""
    points, counts = terms
    if not len(counts) or not vectors:
        return sum(counts[zero_rows(points)].tolist())
    box = tuple(points.max(axis=0).tolist())
    if _expansion_time(vectors, box, len(counts)) < _formula_time(vectors, box, len(counts)):
        return series.signed_count(vectors, terms)
    checkpoint(_formula_time(vectors, box, len(counts)))  # formulas are kept, so they cannot count their own steps
    chunks = [Terms(points[j : j + _CHUNK], counts[j : j + _CHUNK]) for j in range(0, len(counts), _CHUNK)]
    if len(box) == 1:
        return sum(_by_binomials(vectors, chunk) for chunk in tracked(chunks, "terms"))
    system = vector_system(tuple(vectors), len(box))
    return sum(system.residues.signed_count(system.lattice.within(chunk)) for chunk in tracked(chunks, "terms"))


def _by_binomials(vectors: list[Vector], terms: Terms) -> int:
    """
    In one variable the vectors are 1 and 2, and the series is 1 / (1 - z^step)^N for the larger of them.

    If both occur, each 1 / (1 - z) is written as (1 + z) / (1 - z^2), which leaves a power of 1 + z above.
    """
    (step,), degree = max(vectors), len(vectors) - 1
    power = vectors.count((1,)) if step == 2 else 0
    numerator = [(k, comb(power, k)) for k in range(power + 1)]
    total = 0
    for n, count in zip(terms.offsets[:, 0].tolist(), terms.counts.tolist()):
        for k, coefficient in numerator[n % step : n + 1 : step]:  # those that leave a multiple of the step
            total += count * coefficient * comb((n - k) // step + degree, degree)
    return total
