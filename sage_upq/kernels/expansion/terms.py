"""Many offsets with their counts, as arrays: in 64 bits where that is enough, else of Python's integers."""

from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.vectors import Vector

#: The kernels keep a coordinate in 32 bits.
MAX_HEIGHT = 2**30


class Terms(NamedTuple):
    """An offset in each row, and its count."""

    offsets: NDArray
    counts: NDArray


def exact_product(rows: NDArray, factor: list[Vector], shift: Vector) -> NDArray:
    """Return ``rows * factor + shift``: in 64 bits if a bound shows that it fits, else in Python's integers."""
    largest = int(abs(rows).max(initial=0)) + 1
    bound = largest * sum(max(map(abs, row)) for row in factor) + max(map(abs, shift))
    kind = numpy.int64 if bound < 2**62 else object
    return rows.astype(kind) @ numpy.array(factor, dtype=kind) + numpy.array(shift, dtype=kind)
