"""
The Blattner sum, of which every count in the package is a value::

    m(x) = sum over w in a reflection group of sign(w) N(w(base + x) - base)

The point x is an offset. A partition function is the sum with no mirrors.

A sum may have a second side, a *module* of another reflection group. Then each weight of the module, at the offset y,
adds its multiplicity times the sum with N(... - y) in the place of N. The character of the module is symmetric under
the mirrors, so this is a tensor product with it. ``two_sides.py`` has its terms, in which both groups move.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sage_upq.blattner.frames import Frame
from sage_upq.kernels.expansion.terms import Orbit
from sage_upq.kernels.sweep.network import Point
from sage_upq.vectors import Offset, Root, Vector, dot, negated, plus


class BlattnerSum(NamedTuple):
    """A frame, and the pairings of the base point with its mirrors. The base need not be dominant."""

    frame: Frame
    base: Vector = ()
    #: The offsets count up from its extreme weight, so it is the dual of the module that is tensored with.
    module: Orbit | None = None

    def chamber(self) -> tuple[tuple[Root, ...], Vector]:
        """Return the mirrors and the base, as the kernels take them."""
        return self.frame.mirrors, self.base

    def orbit(self, offset: Offset) -> Orbit:
        """Return the orbit of ``base + offset`` under the mirrors."""
        frame = self.frame
        return Orbit(frame.cartan, tuple([mirror.vector for mirror in frame.mirrors]), tuple(self.pairings(offset)))

    def pairings(self, offset: Offset) -> list[int]:
        """Pair ``base + offset`` with the mirrors."""
        return [b + dot(coroot, offset) for b, (_, coroot) in zip(self.base, self.frame.mirrors)]

    def moved(self, offset: Offset, word: Sequence[int]) -> Offset:
        """Apply a word of simple reflections, from its left on."""
        for index in word:
            vector, coroot = self.frame.mirrors[index]
            offset = plus(offset, vector, -self.base[index] - dot(coroot, offset))
        return offset

    def folded(self, offset: Offset, velocity: Offset = (), t: int = 0) -> tuple[Offset, Offset, int]:
        """Move a line so that just after time ``t`` it is dominant. Also return the sign of the move."""
        sign, moved = 1, True
        while moved:
            moved = False
            for b, (vector, coroot) in zip(self.base, self.frame.mirrors):
                height, speed = b + dot(coroot, offset), dot(coroot, velocity)
                if (height + t * speed, speed) < (0, 0):
                    offset, velocity = plus(offset, vector, -height), plus(velocity, vector, -speed)
                    sign, moved = -sign, True
        return offset, velocity, sign

    def point(self, offset: Offset) -> Point:
        """Return twice lambda and twice mu by position, as the sweep takes them."""
        assert self.frame.network is not None
        base, mu = self.frame.positions(self.base, offset)
        return Point([2 * x - r for x, r in zip(base, self.frame.network.root_sum)], [2 * x for x in mu])


class Part(NamedTuple):
    """
    A multiple of a sum whose base is ``step`` above a common point.

    The parts of one list share their frame, and either all of them have a module or none has.
    """

    coefficient: int
    total: BlattnerSum
    step: Offset


def whole(total: BlattnerSum) -> list[Part]:
    """Return one sum as a list of parts."""
    return [Part(1, total, (0,) * total.frame.size)]


def common_sum(parts: Sequence[Part]) -> BlattnerSum:
    """Return the sum whose base is the common point of some parts."""
    _, total, step = parts[0]
    return BlattnerSum(total.frame, tuple(total.pairings(negated(step)))) if any(step) else total
