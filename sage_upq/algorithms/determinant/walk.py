"""
A walk of fermions from the vacuum to the vacuum, with a sparse Laurent polynomial for each set of occupied modes.

A polynomial is a sorted array of exponents, each packed into one integer, and an array of coefficients. Both are in
64 bits while a bound shows that they fit.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from math import prod
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_type, largest_entry
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.runtime.budget import Budget
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Vector, dot, plus

Polynomial = list[tuple[Vector, int]]
#: Exponents and coefficients, then the exponent and the coefficient of a factor.
_Part = tuple[NDArray, NDArray, int, int]

#: The microseconds for one term on its way through a step, in 64 bits.
TERM_TIME = 0.04
_TERM_BYTES = 20
_CHUNK = 10**6


class Move(NamedTuple):
    """Create or destroy the particle in one place of a state, and multiply by a polynomial."""

    place: int
    creates: bool
    factor: Polynomial


class Step(NamedTuple):
    """A sum of moves. A ``parity`` (n, r) admits only the states with r particles, modulo 2, from place n on."""

    moves: list[Move]
    parity: tuple[int, int] | None = None

    def leaving(self, state: int) -> Iterator[tuple[Move, int, int]]:
        """Yield each move that a state allows, the state that it leads to, and its sign."""
        if self.parity is None or (state >> self.parity[0]).bit_count() % 2 == self.parity[1]:
            for move in self.moves:
                if (state >> move.place & 1) != move.creates:
                    yield move, state ^ 1 << move.place, (-1) ** (state % (1 << move.place)).bit_count()


def _extreme(choose: Callable[..., int], vectors: Iterable[Vector]) -> Vector:
    return tuple(map(choose, zip(*vectors)))


class Walk:
    """The part of the result of some steps whose exponents are at most ``ceiling``."""

    def __init__(self, steps: list[Step], ceiling: Vector) -> None:
        self._steps = steps
        reached = [{0}]
        for step in steps:
            reached.append({target for state in reached[-1] for _, target, _ in step.leaving(state)})
        #: After each number of steps, the states that lead to the vacuum, with the ceiling on their exponents.
        self._ceilings = [{0: ceiling}]
        for step, states in zip(steps[::-1], reached[-2::-1]):
            after, least = self._ceilings[0], {move.place: _extreme(min, dict(move.factor)) for move in step.moves}
            ways = {
                s: [plus(after[t], least[m.place], -1) for m, t, _ in step.leaving(s) if t in after] for s in states
            }
            self._ceilings.insert(0, {state: _extreme(max, found) for state, found in ways.items() if found})
        sizes = (max(abs(x) for move in step.moves for power, _ in move.factor for x in power) for step in steps)
        self._radix = 2 * (sum(sizes) + max(map(abs, ceiling))) + 1
        self._units = [self._radix**j for j in range(len(ceiling))]
        self._kind = integer_type(self._radix ** len(ceiling))

    def estimate(self) -> tuple[float, float, Vector]:
        """Estimate the microseconds, the terms of the result, and the least exponents there."""
        zero = (0,) * len(self._units)
        known, time, spread = {0: (1, zero, zero)} if self._ceilings[0] else {}, 0.0, zero
        terms = dict.fromkeys(known, 1)
        for step, after in zip(self._steps, self._ceilings[1:]):
            ranges = {m.place: (_extreme(min, dict(m.factor)), _extreme(max, dict(m.factor))) for m in step.moves}
            spread = plus(spread, _extreme(max, (plus(high, low, -1) for low, high in ranges.values())))
            arriving = defaultdict(list)
            for state, (paths, low, high) in known.items():
                for move, target, _ in step.leaving(state):
                    if target in after:
                        arriving[target].append((paths, *map(plus, (low, high), ranges[move.place])))
                        time += len(move.factor) * (3 + min(terms[state], 10**100) * TERM_TIME)
            known = {}
            for state, ways in arriving.items():
                counts, lows, highs = zip(*ways)
                known[state] = sum(counts), _extreme(min, lows), _extreme(min, (after[state], _extreme(max, highs)))
            blur = prod(width // 4 + 1 for width in spread)
            terms = {s: min(n * blur, prod(max(0, x + 1) for x in plus(b, a, -1))) for s, (n, a, b) in known.items()}
        return time * (1 if self._kind is numpy.int64 else 5), min(terms.get(0, 0), 10**100), known.get(0, (0, zero))[1]

    @unlocked()
    def result(self, budget: Budget) -> Terms:
        """Return the exponents and the coefficients."""
        states: dict[int, tuple[NDArray, NDArray]] = {
            0: (numpy.zeros(1, dtype=self._kind), numpy.ones(1, dtype=numpy.int64))
        }
        for step, after in tracked(list(zip(self._steps, self._ceilings[1:])), "determinant"):
            arriving: dict[int, list[_Part]] = defaultdict(list)
            for state, polynomial in states.items():
                for move, target, sign in step.leaving(state):
                    if target in after:
                        arriving[target] += [
                            (*polynomial, dot(power, self._units), sign * c) for power, c in move.factor
                        ]
            states = {state: self._combined(parts, after[state], budget) for state, parts in arriving.items()}
            states = {state: polynomial for state, polynomial in states.items() if len(polynomial[0])}
        keys, counts = states.get(0, (numpy.zeros(0, dtype=self._kind), numpy.zeros(0, dtype=numpy.int64)))
        return Terms(numpy.stack(list(self._exponents(keys)), axis=1), counts)

    def _exponents(self, keys: NDArray) -> Iterator[NDArray]:
        middle = self._radix // 2
        for _ in self._units[1:]:
            keys = keys + middle
            yield keys % self._radix - middle
            keys = keys // self._radix
        yield keys

    def _combined(self, parts: list[_Part], ceiling: Vector, budget: Budget) -> tuple[NDArray, NDArray]:
        """Add up polynomials, each times a monomial, a range of exponents at a time so that Ctrl-C is seen."""
        size = sum(len(keys) for keys, *_ in parts)
        budget.reserve(_TERM_BYTES * size * (1 if self._kind is numpy.int64 else 5), "the determinant")
        bound = sum(largest_entry(counts) * abs(c) for _, counts, _, c in parts)
        kind, cuts = integer_type(bound), [[0, len(keys)] for keys, *_ in parts]
        if size > _CHUNK:
            pivots = numpy.sort(numpy.concatenate([keys[::1000] + shift for keys, _, shift, _ in parts]))[
                :: _CHUNK // 1000
            ]
            cuts = [[0, *keys.searchsorted(pivots - shift), len(keys)] for keys, _, shift, _ in parts]
        chunks = []
        for ranges in zip(*map(pairwise, cuts)):
            keys = numpy.concatenate([own[a:b] + shift for (own, _, shift, _), (a, b) in zip(parts, ranges)])
            counts = numpy.concatenate([own[a:b].astype(kind) * c for (_, own, _, c), (a, b) in zip(parts, ranges)])
            within = [x <= min(top, self._radix) for x, top in zip(self._exponents(keys), ceiling)]
            chunks.append(_collected(keys[kept := numpy.logical_and.reduce(within)], counts[kept]))
        keys, counts = chunks[0] if len(chunks) == 1 else map(numpy.concatenate, zip(*chunks))
        return keys, counts


def _collected(keys: NDArray, counts: NDArray) -> tuple[NDArray, NDArray]:
    """Sort the keys, add up the counts of equal ones, and drop the zeros. Sorted runs are merged, not sorted again."""
    if len(keys):
        keys, counts = keys[order := keys.argsort(kind="stable")], counts[order]
        firsts = numpy.flatnonzero(numpy.concatenate([[True], keys[1:] != keys[:-1]]))
        keys, counts = keys[firsts], numpy.add.reduceat(counts, firsts)
    return keys[counts != 0], counts[counts != 0]
