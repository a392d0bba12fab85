"""
Recognising the frame of a holomorphic series, and its strongly orthogonal roots.

There every mirror is a simple root, and each simple factor has one more simple root, which is noncompact. The vectors
are the roots that hold one of those exactly once. Harish-Chandra's *cascade* of a factor starts with its highest
vector, and goes on with the highest that is orthogonal to all before it.
"""

from collections.abc import Sequence
from functools import lru_cache

from sage_upq.blattner.frames import Frame
from sage_upq.blattner.symmetry import symmetry
from sage_upq.vectors import Form, Offset, dot


@lru_cache(maxsize=128)
def cascades(frame: Frame) -> list[list[Offset]] | None:
    """Return the cascade of each noncompact factor, or None if the frame is not holomorphic."""
    mirrors_are_simple = all(sum(root) == 1 for root, _ in frame.mirrors)
    if not mirrors_are_simple or not frame.vectors or len(set(frame.vectors)) < len(frame.vectors):
        return None
    coroots = {root.index(1): coroot for root, coroot in frame.mirrors}
    noncompact = [j for j in range(frame.size) if j not in coroots]
    if any(min(vector) < 0 or sum(vector[j] for j in noncompact) != 1 for vector in frame.vectors):
        return None
    if len(symmetry(frame).mirrors) < len(frame.mirrors):
        return None
    factors = [[vector for vector in frame.vectors if vector[j]] for j in noncompact]
    if not all(map(_has_every_height, factors)):
        return None
    return [cascade(vectors, coroots) for vectors in factors]


def _has_every_height(vectors: list[Offset]) -> bool:
    """The mirrors also permute the long roots alone, or the short ones. Such a part leaves out some heights."""
    heights = set(map(sum, vectors))
    return len(heights) == max(heights, default=0)


def cascade(vectors: Sequence[Offset], coroots: dict[int, Form]) -> list[Offset]:
    """
    Return the cascade of one factor, given the coroot of each compact simple root by its index.

    The highest vector is long. So its coroot is 2 on itself, and falls by 1 for each simple root that is taken off and
    is not orthogonal to it. The vectors orthogonal to it are those where two such have been taken off.
    """
    found = []
    while vectors:
        highest = max(vectors, key=sum)
        found.append(highest)
        touching = [i for i, coroot in coroots.items() if dot(coroot, highest) > 0]
        vectors = [vector for vector in vectors if sum(highest[i] - vector[i] for i in touching) == 2]
    return found
