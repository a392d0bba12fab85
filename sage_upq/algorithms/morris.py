"""
Lusztig's q-analogue in type A, which is a Kostka-Foulkes polynomial, by Morris's recurrence.

Write the point and the base by their entries, rho included. The roots e_1 - e_j are the only ones that reach the first
entry. If a permutation puts the i-th entry of the point there, they must take off its excess k over the first of the
base. They are then the k-th symmetric power of the standard module of the other entries, which by Pieri's rule adds a
horizontal strip::

    m(point, base) = sum over i of (-1)^i q^k * sum of m(the other entries plus a strip of size k, the rest of base).

So a state is one dominant weight, however the permutation began. Its polynomial is kept as its value at a power of 2.
"""

from collections import defaultdict
from functools import lru_cache
from itertools import accumulate, pairwise
from math import comb, factorial, prod

from sage_upq.algorithms import set_up
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.blattner.frames import Frame
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.runtime.attempt import Attempt, Declined, as_float
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import MemoryWatch
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Offset, Root, Vector, plus, unit

#: The seconds of one transition, and of adding one bit of a polynomial; and the bytes of a state beside that.
#: They are on the low side of Kostka-Foulkes polynomials with 5 to 8 rows.
_TRANSITION_TIME = 1.5e-6
_BIT_TIME = 5e-11
_STATE_BYTES = 300
#: A list of strips passes checkpoints once it is this long, which takes a millisecond.
_MANY_STRIPS = 1000
#: Past this height one polynomial has tens of kilobytes, and the expansion or the vertex sum does better.
_MOST_HEIGHT = 2000


@lru_cache(maxsize=128)
def _is_graded_type_a(frame: Frame) -> bool:
    """Tell whether the frame is the positive roots of a chain, with its simple ones as mirrors, and the degree."""
    rank = frame.size - 1
    if rank < 1 or len(frame.vectors) != comb(rank + 1, 2) or len(frame.mirrors) != rank:
        return False
    roots = {(i, j): (*(int(i <= k < j) for k in range(rank)), 1) for j in range(rank + 1) for i in range(j)}
    cartan_by_distance = {0: 2, 1: -1}
    coroots = [(*(cartan_by_distance.get(abs(i - k), 0) for k in range(rank)), 0) for i in range(rank)]
    mirrors = tuple(Root((*roots[i, i + 1][:-1], 0), coroot) for i, coroot in enumerate(coroots))
    return frame.mirrors == mirrors and set(frame.vectors) == set(roots.values())


def _with_strips(entries: Vector, size: int, watch: MemoryWatch) -> list[Vector]:
    """List the ways to add ``size`` to some falling entries, so that each stays below the old one before it."""
    first = entries[0]
    found = [(first + size, *entries[1:])]  # the first entry has what the others have not taken yet
    for j in range(1, len(entries)):
        if room := entries[j - 1] - entries[j] - 1:
            for rows in found[:]:
                top, between, own, below = rows[0], rows[1:j], rows[j], rows[j + 1 :]
                moved = range(1, min(room, top - first) + 1)
                found += [(top - x, *between, own + x, *below) for x in moved]
                if len(found) > _MANY_STRIPS:
                    checkpoint(len(moved) * _TRANSITION_TIME)
                    watch.count(len(moved), len(found))
    return found


def _after(
    states: dict[Vector, int], target: int, bits: int, watch: MemoryWatch, step_time: float
) -> dict[Vector, int]:
    """Take the entry ``target`` of the base. Here q is 2 to the power ``bits``."""
    following: dict[Vector, int] = defaultdict(int)
    for point, polynomial in states.items():
        for i, entry in enumerate(point):
            if entry < target:
                break
            term = (-polynomial if i % 2 else polynomial) << bits * (entry - target)
            shorter = _with_strips(point[:i] + point[i + 1 :], entry - target, watch)
            for state in shorter:
                following[state] += term
            checkpoint(len(shorter) * step_time)
            watch.count(len(shorter), len(following))
    return {state: polynomial for state, polynomial in following.items() if polynomial}


def _least_transitions(point: Vector, base: Vector) -> float:
    """Return a floor: the ways to take two steps from one state, along a way through the middle of the strips."""
    work, last_ways = 0.0, 1.0
    for target in base[:-1]:
        size, (first, *lower) = point[0] - target, point[1:]
        if size < 0:
            break
        shares = [min(above - entry - 1, size // len(lower)) for above, entry in pairwise(point[1:])]
        ways, halves = as_float(prod(share + 1 for share in shares)), [share // 2 for share in shares]
        work, last_ways = work + last_ways * ways, ways
        point = (first + size - sum(halves), *plus(lower, halves))
    return work


def _digits(number: int, bits: int, count: int) -> list[int]:
    """Return the lowest digits of least absolute value, to the base 2^bits."""
    digits, half = [], 1 << (bits - 1)
    for _ in range(count):
        checkpoint()
        digits.append(((number + half) & (2 * half - 1)) - half)
        number = (number - digits[-1]) >> bits
    return digits


def takes(total: BlattnerSum, line: Stretch) -> bool:
    """Tell whether the sum is of this kind, and the offset of its line is low enough."""
    return _is_graded_type_a(total.frame) and sum(line.offset) <= _MOST_HEIGHT


def _by_degree(total: BlattnerSum, line: Stretch, attempt: Attempt) -> list[int]:
    if not takes(total, line):
        raise Declined
    offset, height, count = line.offset[:-1], sum(line.offset), len(total.frame.vectors)
    base = tuple(accumulate((-label for label in total.base), initial=0))
    point = plus(base, plus((*offset, 0), (0, *offset), -1))
    # Each permutation counts some multisets of vectors, which have no more members than the height.
    # One more bit is for the sign.
    bits = (factorial(len(base)) * comb(height + count, count)).bit_length() + 1
    step_time, state_bytes = _TRANSITION_TIME + bits * height * _BIT_TIME, _STATE_BYTES + bits * height // 8
    attempt.expect(_least_transitions(point, base) * step_time)
    states, watch = {point: 1}, MemoryWatch("Morris's recurrence", state_bytes)
    with unlocked():
        for target in tracked(base[:-1], "counting"):
            states = _after(states, target, bits, watch, step_time)
    degrees = line.times()
    return _digits(sum(states.values()), bits, degrees.stop)[degrees.start :]


def _value(total: BlattnerSum, point: Offset, attempt: Attempt) -> int:
    """One coefficient takes as long as all. Each vector has a height, so no degree is past that of the offset."""
    *offset, degree = point
    if not 0 <= degree <= sum(offset):
        return 0
    return _by_degree(total, Stretch((*offset, 0), unit(len(offset), len(point)), (degree, degree)), attempt)[0]


ALGORITHM = Algorithm(
    name="enumerate",
    title="Morris's recurrence",
    set_up=set_up.MORRIS,
    is_direct=True,
    value=_value,
    by_degree=_by_degree,
    applies=lambda total: _is_graded_type_a(total.frame),
)
