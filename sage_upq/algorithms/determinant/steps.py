"""
The steps of a walk of fermions, and the states that matter after each.

A *state* is a set of occupied places, as a bit mask; 0 is the vacuum. A step moves each state to others, and multiplies
its Laurent polynomial on the way.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import factorial, isqrt
from typing import NamedTuple

from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Vector, plus

State = int
VACUUM = 0


class Factor(NamedTuple):
    """The polynomial ``sign * z^power`` times the product of 1 - z^r over ``roots``, which have no negative entry."""

    power: Vector
    sign: int = 1
    roots: tuple[Vector, ...] = ()

    def highest_power(self) -> Vector:
        """Return the greatest exponents. The least are ``power``."""
        return tuple(map(sum, zip(self.power, *self.roots)))

    def rough_length(self) -> int:
        """Estimate the number of terms without expanding. The product over all the roots of A_n has (n + 1)! terms."""
        n = (isqrt(8 * len(self.roots) + 1) - 1) // 2  # the greatest with n (n + 1) / 2 roots at most
        return factorial(n + 1) * 2 ** (len(self.roots) - n * (n + 1) // 2)


@lru_cache(maxsize=32)
def product_of_binomials(roots: tuple[Vector, ...], size: int) -> list[tuple[Vector, int]]:
    """Return the exponents and the coefficients of the product of 1 - z^r, in ``size`` variables."""
    terms = Counter({(0,) * size: 1})
    for root in roots:
        checkpoint()
        terms.subtract({plus(power, root): c for power, c in terms.items() if c})
    return [(power, c) for power, c in terms.items() if c]


class Move(NamedTuple):
    """Create or destroy the particle in one place of a state, and multiply by a factor."""

    place: int
    creates: bool
    factor: Factor


class Parity(NamedTuple):
    """The condition that the number of particles from ``first_place`` on has this ``remainder`` modulo 2."""

    first_place: int
    remainder: int

    def holds(self, state: State) -> bool:
        """Tell whether a state meets it."""
        return (state >> self.first_place).bit_count() % 2 == self.remainder


class Step(NamedTuple):
    """A sum of moves, from the states that have the ``parity``, if one is given."""

    moves: list[Move]
    parity: Parity | None = None

    def leaving(self, state: State) -> Iterator[tuple[Move, State]]:
        """Yield each move that a state allows, with the state that it leads to. A place holds one particle at most."""
        if self.parity is None or self.parity.holds(state):
            for move in self.moves:
                bit = 1 << move.place
                if bool(state & bit) != move.creates:
                    yield move, state ^ bit


def fermion_sign(state: State, place: int) -> int:
    """Return the sign of a move at ``place``: the operator passes each particle in an earlier place."""
    earlier = state & ((1 << place) - 1)
    return -1 if earlier.bit_count() % 2 else 1


def least(vectors: Iterable[Vector]) -> Vector:
    """Return the minimum in each coordinate."""
    return tuple(map(min, zip(*vectors)))


def greatest(vectors: Iterable[Vector]) -> Vector:
    """Return the maximum in each coordinate."""
    return tuple(map(max, zip(*vectors)))


def reachable_states(steps: list[Step]) -> list[set[State]]:
    """Return, after each number of steps, the states that can be reached from the vacuum."""
    reached = [{VACUUM}]
    for step in steps:
        checkpoint()
        reached.append({target for state in reached[-1] for _, target in step.leaving(state)})
    return reached


def live_states(steps: list[Step], reached: list[set[State]], ceiling: Vector) -> list[dict[State, Vector]]:
    """
    Return, after each number of steps, the ``reached`` states that have a way on to the vacuum, with their ceilings.

    A term above its state's ceiling in some coordinate ends above ``ceiling``, whichever way it goes.
    """
    backwards = [{VACUUM: ceiling}]
    for step, states in zip(reversed(steps), reversed(reached[:-1])):
        checkpoint()
        after, before = backwards[-1], {}
        for state in states:
            ways = [
                plus(after[target], move.factor.power, -1) for move, target in step.leaving(state) if target in after
            ]
            if ways:
                before[state] = greatest(ways)
        backwards.append(before)
    return backwards[::-1]
