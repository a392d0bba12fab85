"""
Recognising the frame of A_q(lambda) in U(p,q): a whole pattern, less a rectangle of roots for each Levi factor.

Positions are numbered from 0, and the root (i, j) is e_i - e_j. A factor U(p_i,q_i) takes consecutive positions, first
all those of one type and then those of the other. Its noncompact roots join each of the first to each of the second.
"""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from sage_upq.blattner.frames import Frame, frame_of
from sage_upq.residues.arrangement import Edge
from sage_upq.vectors import Offset


class Rectangle(NamedTuple):
    """The roots from each position of ``rows`` to each of ``columns``, which come right after them."""

    rows: range
    columns: range


class Completion(NamedTuple):
    """The whole pattern, the missing rectangles, and the mirrors that permute their sides, by index."""

    frame: Frame
    rectangles: list[Rectangle]
    inner_mirrors: list[int]


def root(edge: Edge, size: int) -> Offset:
    """Return e_i - e_j in simple roots."""
    i, j = edge
    return (0,) * i + (1,) * (j - i) + (0,) * (size - j)


@lru_cache(maxsize=128)
def completion_of(frame: Frame) -> Completion | None:
    """Return the completion of a frame, if it is of this kind and not whole already."""
    size, swaps = frame.size, [swap for swap in frame.swaps if swap]
    is_unitary = len(swaps) == len(frame.mirrors) == size - 1  # U(p) x U(q) has p + q - 2 mirrors, all exchanges
    if frame.network or not swaps or not is_unitary:
        return None
    edges, own = _noncompact_edges(swaps, size), set(frame.vectors)
    whole = frame_of(tuple(root(edge, size) for edge in edges), frame.mirrors, size)
    if not whole.network or not own.issubset(whole.vectors):
        return None
    rectangles = _rectangles({edge for edge in edges if root(edge, size) not in own})
    if rectangles is None:
        return None
    sides = (side for rectangle in rectangles for side in rectangle)
    return Completion(whole, rectangles, [swaps.index((i, i + 1)) for side in sides for i in side[:-1]])


def _noncompact_edges(swaps: list[Edge], size: int) -> list[Edge]:
    """Return, by height, the roots between the two types. Each mirror exchanges two positions of one type."""
    first_type = {0}
    for i, j in sorted(swaps):
        if i in first_type:
            first_type.add(j)
    by_height = ((i, i + height) for height in range(1, size + 1) for i in range(size + 1 - height))
    return [(i, j) for i, j in by_height if (i in first_type) != (j in first_type)]


def _rectangles(missing: set[Edge]) -> list[Rectangle] | None:
    """Return the missing roots as disjoint rectangles, if they are. Each has one simple root, at its corner."""
    rectangles = []
    for last_row, first_column in sorted(edge for edge in missing if edge[1] == edge[0] + 1):
        first_row = min(i for i, j in missing if j == first_column)
        last_column = max(j for i, j in missing if i == last_row)
        rectangles.append(Rectangle(range(first_row, first_column), range(first_column, last_column + 1)))
    positions = [i for rectangle in rectangles for side in rectangle for i in side]
    covered = {edge for rectangle in rectangles for edge in product(*rectangle)}
    return rectangles if covered == missing and len(set(positions)) == len(positions) else None
