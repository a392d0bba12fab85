"""A walk of fermions from the vacuum to the vacuum, with a sparse Laurent polynomial for each state."""

from collections import defaultdict
from math import prod
from typing import NamedTuple

import numpy

from sage_upq.algorithms.determinant.polynomials import MULTIPLE_TIME, TERM_TIME, Multiple, Packing, Polynomial
from sage_upq.algorithms.determinant.steps import (
    VACUUM,
    Factor,
    State,
    Step,
    fermion_sign,
    greatest,
    least,
    live_states,
    product_of_binomials,
)
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.runtime.attempt import as_float
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Vector, plus

#: The seconds to find one monomial of a product of binomials, and to pack it.
_MONOMIAL_TIME = 2e-6

#: The binomials of the steps so far spread a term over a box. About this part of each side is filled.
_FILLED_SIDE = 4


class Outline(NamedTuple):
    """What is known of a state's polynomial before the walk: the ways that lead to it, and a box for its exponents."""

    paths: int
    low: Vector
    high: Vector

    def terms(self, blur: int) -> float:
        """Estimate the number of terms, if each path leaves ``blur`` of them."""
        volume = prod(max(0, high - low + 1) for low, high in zip(self.low, self.high))
        return as_float(min(self.paths * blur, volume))


class Estimate(NamedTuple):
    """The seconds of a walk, the terms of its result, and the least exponents there. It sees no cancellation."""

    time: float
    terms: float
    low: Vector


class Walk:
    """The part of the result of some steps whose exponents are at most ``ceiling``. The steps must have a way."""

    def __init__(self, steps: list[Step], reached: list[set[State]], ceiling: Vector) -> None:
        self._zero = (0,) * len(ceiling)
        #: Each step with the ceilings of the live states after it.
        self._stages = list(zip(steps, live_states(steps, reached, ceiling)[1:]))
        self._packing = Packing(len(ceiling), sum(map(_largest_exponent, steps)) + max(map(abs, ceiling)))

    def estimate(self) -> Estimate:
        """Follow the outlines of the polynomials through the steps."""
        outlines = {VACUUM: Outline(1, self._zero, self._zero)}
        time, spread, blur = 0.0, self._zero, 1
        for step, ceilings in self._stages:
            checkpoint()
            highest = {move.place: move.factor.highest_power() for move in step.moves}
            lengths = {move.place: move.factor.rough_length() for move in step.moves}
            arriving: dict[State, list[Outline]] = defaultdict(list)
            for state, outline in outlines.items():
                time_of_multiple = MULTIPLE_TIME + outline.terms(blur) * TERM_TIME
                for move, target in step.leaving(state):
                    if target in ceilings:
                        low, high = plus(outline.low, move.factor.power), plus(outline.high, highest[move.place])
                        arriving[target].append(Outline(outline.paths, low, high))
                        time += lengths[move.place] * time_of_multiple
            outlines = {state: _merged(ways, ceilings[state]) for state, ways in arriving.items()}
            spread = plus(spread, greatest(plus(highest[move.place], move.factor.power, -1) for move in step.moves))
            blur = prod(width // _FILLED_SIDE + 1 for width in spread)
        return Estimate(time * self._packing.cost, outlines[VACUUM].terms(blur), outlines[VACUUM].low)

    def result(self) -> Terms:
        """Return the exponents and the coefficients."""
        polynomials = {VACUUM: self._packing.one()}
        with unlocked():
            for step, ceilings in tracked(self._stages, "determinant"):
                polynomials = self._after(step, polynomials, ceilings)
        keys, coefficients = polynomials.get(VACUUM, self._packing.zero())
        return Terms(numpy.stack(list(self._packing.exponents(keys)), axis=1), coefficients)

    def _after(
        self, step: Step, polynomials: dict[State, Polynomial], ceilings: dict[State, Vector]
    ) -> dict[State, Polynomial]:
        """Take one step, and return the polynomials that are not zero."""
        monomials = {move.place: self._monomials(move.factor) for move in step.moves}
        arriving: dict[State, list[Multiple]] = defaultdict(list)
        for state, polynomial in polynomials.items():
            for move, target in step.leaving(state):
                if target in ceilings:
                    sign = fermion_sign(state, move.place)
                    arriving[target] += [Multiple(polynomial, key, sign * c) for key, c in monomials[move.place]]
        sums = {state: self._packing.sum(multiples, ceilings[state]) for state, multiples in arriving.items()}
        return {state: polynomial for state, polynomial in sums.items() if len(polynomial.keys)}

    def _monomials(self, factor: Factor) -> list[tuple[int, int]]:
        """Return the keys and the coefficients of a factor."""
        checkpoint(factor.rough_length() * _MONOMIAL_TIME)  # products are kept, so they cannot count their own steps
        shift, binomials = self._packing.key(factor.power), product_of_binomials(factor.roots, len(self._zero))
        return [(shift + self._packing.key(power), factor.sign * c) for power, c in binomials]


def _largest_exponent(step: Step) -> int:
    return max(abs(x) for move in step.moves for x in (*move.factor.power, *move.factor.highest_power()))


def _merged(ways: list[Outline], ceiling: Vector) -> Outline:
    """Return the outline of a sum that is cut at a ceiling."""
    paths, lows, highs = zip(*ways)
    return Outline(sum(paths), least(lows), least((ceiling, greatest(highs))))
