"""Many offsets with their counts, as arrays: in 64 bits where that is enough, else of Python's integers."""

from typing import NamedTuple

from numpy.typing import NDArray

#: The kernels keep a coordinate in 32 bits.
MAX_HEIGHT = 2**30


class Terms(NamedTuple):
    """An offset in each row, and its count."""

    offsets: NDArray
    counts: NDArray
