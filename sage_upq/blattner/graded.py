"""
A Blattner sum that also counts how many vectors a partition uses. That number is its *degree*.

Give each vector one more coordinate, equal to 1, and each mirror a 0 there. The result is a Blattner sum again. Its
values at one offset, for all the degrees, lie on a line that no mirror sees.

The vectors may now have negative entries, since the degree keeps their cone pointed. The kernels take none, so one
*lift* is added to each vector, and a point of degree d gets d lifts. The coroots are extended so as to vanish on it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.vectors import Offset, Root, dot, plus


class GradedSum(NamedTuple):
    """The sum with the further coordinate, and the lift."""

    total: BlattnerSum
    lift: Offset

    def line(self, offset: Offset, degrees: range) -> Stretch:
        """Return the points of some degrees at an offset that is regular and dominant."""
        return Stretch((*offset, 0), (*self.lift, 1), (degrees.start, degrees.stop - 1))


def with_degree(total: BlattnerSum, more_vectors: Sequence[Offset] = ()) -> GradedSum:
    """Grade a sum, after adding some vectors of any signs to it."""
    frame = total.frame
    lift = tuple(max([0, *(-vector[j] for vector in more_vectors)]) for j in range(frame.size))
    vectors = sorted(((*plus(vector, lift), 1) for vector in (*frame.vectors, *more_vectors)), key=sum)
    mirrors = tuple(Root((*root, 0), (*coroot, -dot(coroot, lift))) for root, coroot in frame.mirrors)
    return GradedSum(BlattnerSum(frame_of(tuple(vectors), mirrors, frame.size + 1), total.base), lift)


def is_lifted(line: Stretch) -> bool:
    """Tell whether the degree is not the only coordinate that moves on such a line."""
    return any(line.velocity[:-1])
