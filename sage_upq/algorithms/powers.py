"""
Tables where the vectors are the weights of the standard representation of a unitary or symplectic group M of mirrors.

Each symmetric power is then irreducible, with a multiple of the highest vector as its highest weight. That is so in
SO(n,1) and in the quaternionic series of Sp(1,n). Their types lie on one ray, where the Levi recursion is at its worst.
"""

from functools import lru_cache
from itertools import pairwise

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.schmid import tensor_table, weights_of_base
from sage_upq.blattner.frames import Frame, frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.symmetry import symmetry
from sage_upq.kernels.expansion.terms import Cut, Terms
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import dot, plus


@lru_cache(maxsize=128)
def _moving_mirrors(frame: Frame) -> list[int] | None:
    """
    Return the mirrors of M, by index, if the vectors are of this kind.

    They are if each is the one before it plus a simple root of M, and pairs to at most 1 with every simple coroot.
    Then they are the weights of a minuscule representation, and only the standard ones have their weights in a chain.
    """
    chain = sorted(frame.vectors, key=sum)
    steps = {plus(later, earlier, -1) for earlier, later in pairwise(chain)}
    moving = [i for i, mirror in enumerate(frame.mirrors) if mirror.vector in steps]
    if not steps or len(moving) < len(steps) or any(sum(step) != 1 for step in steps):
        return None
    if not set(moving) <= set(symmetry(frame).mirrors):
        return None
    is_minuscule = all(abs(dot(frame.mirrors[i].coroot, vector)) <= 1 for i in moving for vector in chain)
    return moving if is_minuscule else None


def _applies(total: BlattnerSum) -> bool:
    moving = _moving_mirrors(total.frame)
    return moving is not None and all(total.base[i] > 0 for i in moving)


def _table(total: BlattnerSum, cut: Cut, attempt: Attempt) -> Terms:
    frame, moving = total.frame, _moving_mirrors(total.frame) or []
    levi_frame = frame_of(frame.vectors, tuple(frame.mirrors[i] for i in moving), frame.size)
    levi = BlattnerSum(levi_frame, tuple(total.base[i] for i in moving))
    return tensor_table(total, weights_of_base(levi, attempt), [max(frame.vectors, key=sum)], cut, attempt)


ALGORITHM = Algorithm(
    name="levi", title="the sum of symmetric powers", set_up=set_up.SYMMETRIC_POWERS, table=_table, applies=_applies
)
