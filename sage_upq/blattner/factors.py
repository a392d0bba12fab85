"""
The factors of a frame: the classes of coordinates that its vectors and mirrors link. Those of a product are its own.

A sum is the product of the sums of its factors. Each may have a structure, such as a network, that the whole lacks.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy

from sage_upq.arrays import integer_array
from sage_upq.blattner.frames import Frame, frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.vectors import Offset, Root


class Factor(NamedTuple):
    """A frame on some of the coordinates and some of the mirrors of a larger one, by index."""

    frame: Frame
    coordinates: tuple[int, ...]
    mirrors: tuple[int, ...]

    def offset(self, whole: Sequence[int]) -> Offset:
        """Return its part of an offset."""
        return tuple([whole[j] for j in self.coordinates])

    def total(self, whole: BlattnerSum) -> BlattnerSum:
        """Return its part of a sum."""
        return BlattnerSum(self.frame, tuple([whole.base[i] for i in self.mirrors]))


def _classes(frame: Frame) -> list[tuple[int, ...]]:
    """Return the classes of coordinates. A set of them is kept as the bits of an integer."""
    mirrors = [[bool(x or y) for x, y in zip(*mirror)] for mirror in frame.mirrors]
    supports = numpy.vstack([frame.vector_rows != 0, integer_array(mirrors).reshape(-1, frame.size) != 0])
    classes = [1 << j for j in range(frame.size)]
    for support in map(bytes, numpy.packbits(supports, axis=1, bitorder="little")):
        bits = int.from_bytes(support, "little")
        classes = [*(own for own in classes if not own & bits), sum(own for own in classes if own & bits)]
        if len(classes) == 1:
            break
    return [tuple(j for j in range(frame.size) if own >> j & 1) for own in classes]


def _factor(frame: Frame, coordinates: tuple[int, ...]) -> Factor:
    def cut(vector: Offset) -> Offset:
        return tuple(vector[j] for j in coordinates)

    indices = tuple(i for i, mirror in enumerate(frame.mirrors) if any(cut(mirror.vector)))
    mirrors = tuple(Root(*map(cut, frame.mirrors[i])) for i in indices)
    return Factor(
        frame_of(tuple(filter(any, map(cut, frame.vectors))), mirrors, len(coordinates)), coordinates, indices
    )


@lru_cache(maxsize=128)
def factors_of(frame: Frame) -> list[Factor]:
    """Return the factors, from the fewest vectors up; or none if there is only one."""
    if frame.network or not frame.vectors or len(classes := _classes(frame)) == 1:
        return []
    return sorted((_factor(frame, own) for own in classes), key=lambda factor: len(factor.frame.vectors))
