"""
Holomorphic series, by Schmid's theorem.

The symmetric algebra on the vectors holds once each K-type whose highest weight is a sum of the strongly orthogonal
cascade. So a multiplicity is the number of those in the K-type tensored with the dual of the lowest one.
"""

from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, compress
from math import exp, log

import numpy
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.levi import symmetry
from sage_upq.arrays import exact_product
from sage_upq.blattner.sums import BlattnerSum, Frame
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.limits import check_memory
from sage_upq.vectors import Offset, Vector, combination, dot, plus


@lru_cache(maxsize=128)
def _cascades(frame: Frame) -> list[list[Offset]] | None:
    """Return the strongly orthogonal roots of each factor, from the highest down, if the frame is holomorphic."""
    if any(sum(root) != 1 for root, _ in frame.mirrors) or len(set(frame.vectors)) < len(frame.vectors):
        return None
    coroots = {root.index(1): coroot for root, coroot in frame.mirrors}
    noncompact = [j not in coroots for j in range(frame.size)]
    if any(sum(compress(v, noncompact)) != 1 or min(v) < 0 for v in frame.vectors):
        return None
    if not frame.vectors or len(symmetry(frame).mirrors) < len(coroots):
        return None
    found: list[list[Offset]] = []
    for j in compress(range(frame.size), noncompact):
        left = [vector for vector in frame.vectors if vector[j]]
        if len(heights := set(map(sum, left))) < max(heights, default=0):  # only some of the roots
            return None
        found.append([])
        while left:  # the pairing with the highest falls by 1 with each simple root that is not orthogonal to it
            found[-1].append(top := max(left, key=sum))
            touching = [i for i, coroot in coroots.items() if dot(coroot, top) > 0]
            left = [vector for vector in left if sum(top[i] - vector[i] for i in touching) == 2]
    return found


@lru_cache(maxsize=128)
def _membership(frame: Frame) -> tuple[list[Vector], int, int]:
    """Return columns for the coefficients on the cascade and for its span; the number of the former; their scale."""
    cascade = matrix(ZZ, [root for roots in _cascades(frame) or [] for root in roots])
    forms = cascade.solve_right(matrix.identity(cascade.nrows()))
    both = forms.augment(1 - forms * cascade) * forms.denominator()
    return [tuple(map(int, row)) for row in both], cascade.nrows(), int(forms.denominator())


@lru_cache(maxsize=32)
def _needs(total: BlattnerSum) -> tuple[float, float]:
    """Estimate the time and the memory for the weights of the lowest K-type, from its dimension and their box."""
    mirrors = total.frame.mirrors
    columns = [[(j, x) for j, (_, coroot) in enumerate(mirrors) if (x := coroot[root.index(1)])] for root, _ in mirrors]
    labels, ones, sides = list(total.base), [1] * len(mirrors), [1] * len(mirrors)
    dimension, roots = 0.0, 0
    while (i := next((i for i, label in enumerate(ones) if label > 0), None)) is not None:
        label, one = labels[i], ones[i]  # on the way to the lowest weight, each positive root is met once
        dimension, roots, sides[i] = dimension + log(label) - log(one), roots + 1, sides[i] + label - one
        for j, x in columns[i]:
            labels[j], ones[j] = labels[j] - label * x, ones[j] - one * x
    links = sum(len(column) - 1 for column in columns) / 2  # each about halves the share of the box that is filled
    weights = exp(min(dimension, max(0, sum(map(log, sides)) - links * log(2)), 500))
    return weights * (roots + 5) * (0.02 + 0.002 * total.frame.size), weights * (10 * total.frame.size + 100)


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    frame = total.frame
    check_memory(int(_needs(total)[1]), "the list of weights of the lowest K-type")
    weights = series.weights(total.chamber(), frame.size, budget)
    steps, counts = series.folded(weights, (frame.mirrors, [1 + dot(c, offset) for _, c in frame.mirrors]), budget)
    forms, rank, multiple = _membership(frame)
    found = exact_product(steps, forms, combination(offset, forms))
    coefficients, equations = found[:, :rank], found[:, rank:]
    is_sum = (coefficients >= 0).all(axis=1) & (coefficients % multiple == 0).all(axis=1) & (equations == 0).all(axis=1)
    return sum(counts[is_sum].tolist())


def _table(total: BlattnerSum, height: int, budget: Budget) -> Terms:
    """Tensor the K-types of the symmetric algebra with the lowest one."""
    size = total.frame.size
    depths, multiplicities = series.weights(total.chamber(), size, budget)
    generators = [partial_sum for roots in _cascades(total.frame) or [] for partial_sum in accumulate(roots, plus)]
    highest = series.by_weights(generators, ((), ()), size, height + int(depths.sum(axis=1).max()), budget).offsets
    budget.spend(len(highest) * len(depths) * size * 0.01)
    budget.reserve(len(highest) * len(depths) * (size + 2) * 16, "this table")
    sums = Terms((highest[:, None] - depths).reshape(-1, size), numpy.tile(multiplicities, len(highest)))
    return series.folded(sums, total.chamber(), budget, height)


ALGORITHM = Algorithm(
    "schmid",
    lambda total, offset: 300 + _needs(total)[0],
    _value,
    applies=lambda total: min(total.base, default=1) > 0 and _cascades(total.frame) is not None,
    needs="a holomorphic or antiholomorphic series",
    least=lambda total: 1000,
)
TABLES = replace(ALGORITHM, cost=lambda total, offset: 0, value=None, table=_table, foreseen=False)
