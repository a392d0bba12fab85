"""The mirrors that permute the vectors of a frame. For a discrete series they are the compact simple roots."""

from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_array
from sage_upq.blattner.frames import Frame
from sage_upq.vectors import Offset, Root


class Symmetry(NamedTuple):
    """Those mirrors, by index, and the values on the vectors of a positive linear form that they fix."""

    mirrors: list[int]
    degrees: list[int]


def _moves(vectors: NDArray, mirror: Root) -> list[tuple[Offset, Offset]]:
    """Return each vector that a mirror moves, with its image."""
    coroot = integer_array(mirror.coroot)
    support = numpy.flatnonzero(coroot)
    labels = vectors[:, support] @ coroot[support]
    moved = vectors[labels != 0]
    images = moved - numpy.outer(labels[labels != 0], integer_array(mirror.vector))
    return list(zip(map(tuple, moved.tolist()), map(tuple, images.tolist())))


@lru_cache(maxsize=128)
def symmetry(frame: Frame) -> Symmetry:
    """Find the symmetry. The form is a multiple of the mean height of an orbit, which no mirror changes."""
    neighbours: dict[Offset, list[Offset]] = {vector: [] for vector in frame.vectors}
    kept = []
    for index, mirror in enumerate(frame.mirrors):
        moves = _moves(frame.vector_rows, mirror)
        if all(image in neighbours for _, image in moves):
            kept.append(index)
            for vector, image in moves:
                neighbours[vector].append(image)
    means: dict[Offset, Fraction] = {}
    for vector in frame.vectors:
        if vector not in means:
            orbit = _connected(vector, neighbours)
            means.update(dict.fromkeys(orbit, Fraction(sum(map(sum, orbit)), len(orbit))))
    scale = lcm(*(mean.denominator for mean in means.values()))
    return Symmetry(kept, [int(scale * means[vector]) for vector in frame.vectors])


def _connected(start: Offset, neighbours: dict[Offset, list[Offset]]) -> set[Offset]:
    found, pending = {start}, [start]
    while pending:
        new = set(neighbours[pending.pop()]) - found
        found |= new
        pending += new
    return found
