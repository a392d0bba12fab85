"""Many offsets with their counts, as arrays in 64 bits or of Python's integers; and the bounds on them."""

from typing import NamedTuple

from numpy.typing import NDArray

from sage_upq.arrays import integer_array
from sage_upq.vectors import Offset

#: The kernels keep a coordinate in 32 bits.
MAX_HEIGHT = 2**30


class Terms(NamedTuple):
    """An offset in each row, and its count."""

    offsets: NDArray
    counts: NDArray


class Cut(NamedTuple):
    """Bounds on offsets: on their height, and on each coordinate."""

    height: int
    ceiling: Offset

    @staticmethod
    def at_height(height: int, size: int) -> "Cut":
        """Return the cut by a height alone."""
        return Cut(height, (height,) * size)

    def below_ceiling(self, terms: Terms) -> Terms:
        """Drop the terms that are above the ceiling."""
        if min(self.ceiling) >= self.height:
            return terms
        kept = (terms.offsets <= integer_array(self.ceiling)).all(axis=1)
        return Terms(terms.offsets[kept], terms.counts[kept])
