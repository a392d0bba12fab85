"""Many offsets with their counts, as arrays in 64 bits or of Python's integers; and the bounds on them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import exact_values, integer_array, integer_type, largest_entry, lexicographic_order, zero_rows
from sage_upq.vectors import Offset, Root, Vector, plus

#: The kernels keep a coordinate in 32 bits.
MAX_HEIGHT = 2**30
#: Freudenthal's recursion multiplies a label by a depth, in 64 bits. Up to rank 200 this leaves room for the sums.
MAX_LABEL = 2**22

#: Mirrors, and the pairings of a base with them.
Chamber = tuple[Sequence[Root], Sequence[int]]
NO_MIRRORS: Chamber = ((), ())


class Terms(NamedTuple):
    """An offset in each row, and its count."""

    offsets: NDArray
    counts: NDArray

    def count_at(self, offset: Offset) -> int:
        """Return the total count of one offset."""
        return sum(self.counts[zero_rows(self.offsets - integer_array(offset))].tolist())

    def times(self, factor: int) -> "Terms":
        """Return the same offsets, with each count multiplied."""
        return self._replace(counts=exact_values(self.counts[:, None], [factor]))


def no_terms(size: int) -> Terms:
    """Return an empty list of offsets with so many coordinates."""
    return Terms(numpy.zeros((0, size), dtype=numpy.int64), numpy.zeros(0, dtype=numpy.int64))


def one_term(size: int) -> Terms:
    """Return the offset 0, once."""
    return Terms(numpy.zeros((1, size), dtype=numpy.int64), numpy.ones(1, dtype=numpy.int64))


class Orbit(NamedTuple):
    """
    The conjugates of a dominant weight, which has these ``labels``, under the Weyl group of a Cartan matrix.

    Each simple root has a *step*: the offset that it stands for, which has no negative coordinate.
    """

    cartan: tuple[Vector, ...]
    steps: tuple[Offset, ...]
    labels: Vector

    def joined(self, other: "Orbit") -> "Orbit":
        """Return the product of two orbits."""
        zeros, other_zeros = (0,) * len(self.labels), (0,) * len(other.labels)
        cartan = (*(row + other_zeros for row in self.cartan), *(zeros + row for row in other.cartan))
        return Orbit(cartan, self.steps + other.steps, self.labels + other.labels)


def added(lists: Sequence[Terms], size: int) -> Terms:
    """Return the sum of some lists, each of distinct offsets. Those whose counts cancel are left out."""
    lists = [terms for terms in lists if len(terms.counts)]
    if len(lists) <= 1:
        return lists[0] if lists else no_terms(size)
    kind = integer_type(sum(largest_entry(terms.counts) for terms in lists))
    offsets = numpy.concatenate([terms.offsets for terms in lists])
    order = lexicographic_order(list(offsets.T))
    offsets, counts = (
        offsets.take(order, axis=0),
        numpy.concatenate([terms.counts.astype(kind) for terms in lists])[order],
    )
    starts = numpy.flatnonzero(numpy.concatenate([numpy.ones(1, dtype=bool), ~zero_rows(offsets[1:] - offsets[:-1])]))
    totals = numpy.add.reduceat(counts, starts)
    return Terms(offsets.take(starts[totals != 0], axis=0), totals[totals != 0])


class Cut(NamedTuple):
    """Bounds on offsets: on their height, and on each coordinate."""

    height: int
    ceiling: Offset

    @staticmethod
    def at_height(height: int, size: int) -> "Cut":
        """Return the cut by a height alone."""
        return Cut(height, (height,) * size)

    def above(self, step: Offset) -> "Cut":
        """Return the same bounds for offsets that count from ``step``."""
        return Cut(self.height - sum(step), plus(self.ceiling, step, -1))

    def holds_zero(self) -> bool:
        """Tell whether any offset without a negative coordinate is within the bounds."""
        return min((self.height, *self.ceiling)) >= 0

    def below_ceiling(self, terms: Terms) -> Terms:
        """Drop the terms that are above the ceiling."""
        if min(self.ceiling, default=self.height) >= self.height:
            return terms
        kept = (terms.offsets <= integer_array(self.ceiling)).all(axis=1)
        return Terms(terms.offsets[kept], terms.counts[kept])
