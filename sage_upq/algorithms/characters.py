"""The weights of a module, by the compiled recursion of Freudenthal, with floors on its work."""

from math import exp, log

import numpy

from sage_upq.algorithms.floors import distinct_sums, fits_within
from sage_upq.arrays import integer_array, zero_rows
from sage_upq.groups.roots.modules import full_depth, reach, roots_of, weyl_dimension
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import MAX_HEIGHT, NO_MIRRORS, Chamber, Cut, Orbit, Terms
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import Offset, dot, unit

#: The seconds to visit a weight in an orbit; and for a dominant weight and a root, which also takes a word.
WEIGHT_TIME = 2e-8
_PAIR_TIME = 5e-9
_PAIR_BYTES = 8

#: A module with no more dimensions than this needs no floor, which would often take longer than its weights.
_SMALL_DIMENSION = 10**4

#: Estimates stop at the exponential of this, so that they stay within floats.
_LOG_OF_HOPELESS = 200


def estimated_weights(module: Orbit) -> float:
    """Estimate the number of distinct weights. They are no more than the dimension, and lie in a box."""
    links = sum(x < 0 for row in module.cartan for x in row) / 2
    # Each link of the diagram about halves the share of the box that is filled.
    log_filled = max(0, sum(log(side + 1) for side in full_depth(module)) - links * log(2))
    return exp(min(log(weyl_dimension(module.cartan, module.labels)), log_filled, _LOG_OF_HOPELESS))


def _clamped(module: Orbit, cut: Cut) -> Orbit:
    """A label that is past the depth that the cut allows at its node has no effect there, so it is lowered to that."""
    labels = []
    for label, step in zip(module.labels, module.steps):
        fits = [top // x for top, x in zip((*cut.ceiling, cut.height), (*step, sum(step))) if x]
        labels.append(min([label, *fits]))
    return module._replace(labels=tuple(labels))


def _expect(module: Orbit, cut: Cut, attempt: Attempt, needs_orbits: bool) -> None:
    """
    Give a floor. The weights are convex, and hold each string of a positive root down from the highest.

    The dominant ones are convex too. They hold a part of those strings, and at least one in |W| of all the weights.
    """
    system = roots_of(module.cartan)
    if weyl_dimension(module.cartan, module.labels) <= _SMALL_DIMENSION:
        return
    labels = integer_array([min(label, MAX_HEIGHT) for label in module.labels])
    strings, images = integer_array(system.coroots) @ labels, system.rows @ integer_array(module.steps)
    moves = ~zero_rows(images)
    if moves.any():
        strings[moves] = numpy.minimum(strings[moves], fits_within(images[moves], cut))
    weights = distinct_sums(system.rows, strings)
    root_labels = system.rows @ integer_array(module.cartan).T
    in_chamber = numpy.where(root_labels > 0, labels // numpy.maximum(root_labels, 1), MAX_HEIGHT).min(axis=1)
    log_order = sum(log(1 + 1 / sum(root)) for root in system.roots)
    dominant = max(distinct_sums(system.rows, numpy.minimum(strings, in_chamber)), weights * exp(-log_order))
    pairs = dominant * len(system.roots)
    attempt.expect(pairs * _PAIR_TIME + (weights * WEIGHT_TIME if needs_orbits else 0), pairs * _PAIR_BYTES)


def weights(module: Orbit, attempt: Attempt, cut: Cut | None = None, chamber: Chamber = NO_MIRRORS) -> Terms:
    """
    Return the offsets of the weights, each folded into a chamber with its sign. They are right within a cut.

    The chamber's base must be that of a tensor product with a type, so that nothing folds past the highest weight.
    """
    farthest = reach(module)
    height, ceiling = cut or (sum(farthest), farthest)
    cut = Cut(min(height, sum(farthest)), tuple(map(min, ceiling, farthest)))
    series.check_height(cut.height)
    module, system = _clamped(module, cut), roots_of(module.cartan)
    _expect(module, cut, attempt, needs_orbits=True)
    return series.weights(module, system.roots, system.lengths, cut, chamber)


def multiplicity(cartan: tuple[Offset, ...], labels: Offset, depth: Offset, attempt: Attempt) -> int:
    """Return the multiplicity of the weight at a depth. Only the dominant weights above its conjugate are needed."""
    rank = len(labels)
    labels, own = tuple(map(min, labels, depth)), list(depth)
    while behind := [i for i in range(rank) if labels[i] < dot(cartan[i], own)]:
        for i in behind:
            own[i] += min(0, labels[i] - dot(cartan[i], own))
        if min(own) < 0:
            return 0
    cut, system = Cut(sum(own), tuple(own)), roots_of(cartan)
    series.check_height(cut.height)
    module = Orbit(cartan, tuple(unit(i, rank) for i in range(rank)), labels)
    _expect(module, cut, attempt, needs_orbits=False)
    return series.dominant_weights(module, system.roots, system.lengths, cut).count_at(cut.ceiling)
