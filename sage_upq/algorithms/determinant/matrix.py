"""
The determinant over the long factor, written as the steps of a walk.

Let z_s be the m weights of the short factor's standard representation, in decreasing order; these are the *modes*.
For the j-th long coordinate, let U_j hold the u_j modes above it, and let a_j be its entry of the base plus u_j. By
partial fractions, the roots that involve that coordinate give it the entry x with the coefficient::

    (-1)^u_j / prod(z_t for t in U_j) * sum over s of c_s z_s^(a_j - x) ([x >= a_j] - [s in U_j]),

where c_s is the product of 1 / (1 - z_s / z_t) over the other t. The determinant of these at the entries mu_k is, by
Wick's theorem, an expectation of fermions that are created and destroyed in the order of the a_j and the mu_k. A change
of sign of mu_k creates a second copy of a mode, which only the last steps destroy.

An exponent of the short factor is kept by its partial sums, so that positive roots have no negative coordinate.
"""

from collections import Counter
from functools import reduce
from itertools import accumulate, combinations
from math import inf
from operator import itemgetter, or_
from typing import NamedTuple

from sage_upq.algorithms.determinant.blocks import Blocks
from sage_upq.algorithms.determinant.walk import Move, Polynomial, Step
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.vectors import Offset, Vector, combination, negated, plus, scaled, unit


class Determinant(NamedTuple):
    """The long factor's sum is the result of the ``steps``, times ``sign / z^shift``, over the ``vectors``."""

    steps: list[Step]
    vectors: list[Vector]
    shift: Vector
    sign: int


def exponent(blocks: Blocks, entries: list[int]) -> Vector:
    """Return the partial sums of a short weight. In U(p,q) the whole sum follows from the long block."""
    return tuple(accumulate(entries))[: max(1, len(entries) - (blocks.short_type == "A"))] or (0,)


def twice_long_base(blocks: Blocks, base: Vector) -> list[int]:
    """Return twice the long block of the base. Where it has a centre, its last entry is taken to be 0."""
    pairings = [base[i] for i in blocks.long_mirrors]
    if len(pairings) < len(blocks.long):
        last = 0
    elif blocks.long_type == "D":
        last = pairings.pop() - pairings[-1]
    else:
        last = pairings.pop() * (1 + (blocks.long_type == "C"))
    return list(accumulate((2 * pairing for pairing in reversed(pairings)), initial=last))[::-1]


def is_reflected(blocks: Blocks) -> bool:
    """Tell whether the long factor's Weyl group changes signs."""
    return len(blocks.long_mirrors) == len(blocks.long)


def modes_above(blocks: Blocks) -> list[int]:
    """Return the u_j."""
    return [sum(i < j for i in blocks.short) for j in blocks.long]


def twice_levels(blocks: Blocks, base: Vector) -> list[int] | None:
    """Return twice the a_j, if they are in the order that the walk needs, as they are for a representation."""
    entries = twice_long_base(blocks, base)
    if blocks.long_type == "D" and blocks.long[-1] == len(blocks.forms) - 1:
        entries[-1] = abs(entries[-1])
    levels = [entry + 2 * above for entry, above in zip(entries, modes_above(blocks))]
    return levels if levels == sorted(levels, reverse=True) and (levels[-1] > 0 or not is_reflected(blocks)) else None


def _fractions(modes: list[Vector]) -> tuple[list[Polynomial], list[Vector]]:
    """Return the numerators of the c_s over their common denominator, and the roots in that."""
    roots = [
        Counter(plus(z, y, -1) if s < t else plus(y, z, -1) for t, y in enumerate(modes) if t != s)
        for s, z in enumerate(modes)
    ]
    common = reduce(or_, roots)
    numerators = []
    for s, own in enumerate(roots):
        numerator = Counter({combination([*[1] * s, -s], modes[: s + 1]): (-1) ** s})
        for root in (common - own).elements():
            numerator.subtract({plus(power, root): c for power, c in numerator.items()})
        numerators.append([(power, c) for power, c in numerator.items() if c])
    return numerators, list(common.elements())


def determinant(blocks: Blocks, total: BlattnerSum, offset: Offset) -> Determinant:
    """Return the determinant at a dominant offset."""
    upper = [exponent(blocks, list(unit(i, len(blocks.short)))) for i in range(len(blocks.short))]
    zero = exponent(blocks, [0] * len(blocks.short))
    modes = (
        upper
        if blocks.short_type == "A"
        else [*upper, *[zero] * (blocks.short_type == "B"), *map(negated, upper[::-1])]
    )
    numerators, roots = _fractions(modes)
    m, q, above = len(modes), len(blocks.long), modes_above(blocks)

    base, levels = twice_long_base(blocks, total.base), twice_levels(blocks, total.base)
    assert levels is not None
    mus, half = list(plus(base, blocks.coordinates(offset, blocks.long), 2)), base[0] % 2
    changes = None  # the parity of the number of changes of sign, where the Weyl group fixes it
    if blocks.long_type == "D" and is_reflected(blocks):
        changes, mus[-1] = int((mus[-1] < 0) != (levels[-1] != base[-1] + 2 * above[-1])), abs(mus[-1])

    def monomial(mode: Vector, power: int, sign: int = 1) -> Polynomial:
        return [(scaled(mode, power), sign)]

    def entry(mu: int) -> Step:
        moves = [Move(s, True, monomial(z, (half - mu) // 2)) for s, z in enumerate(modes)]
        if is_reflected(blocks):
            sign = -1 if changes is None else 1
            moves += [Move(m + s, True, monomial(z, (half + mu) // 2, sign)) for s, z in enumerate(modes[: above[-1]])]
        return Step(moves)

    def level(a: int) -> Step:
        shifts = (scaled(z, (a - half) // 2) for z in modes)
        products = ([(plus(power, shift), c) for power, c in numerator] for numerator, shift in zip(numerators, shifts))
        return Step([Move(s, False, product) for s, product in enumerate(products)])

    # Each step has a place in time, and a place in the matrix: even for a row, odd for a column.
    one = monomial(zero, 0)
    events: list[tuple[tuple[float, int, int], int, Step]] = [
        ((-mu, 0, 0), 2 * k + 1, entry(mu)) for k, mu in enumerate(mus)
    ]
    events += [((-a, 1, 2 * j + 1), 2 * j, level(a)) for j, a in enumerate(levels)]
    for s in range(m):
        first = next((j for j in range(q) if s < above[j]), None)
        time = (inf, 0, s) if first is None else (-levels[first], 1, 2 * first)
        events.append((time, 2 * (q + s) + 1, Step([Move(s, True, one)])))
        copies = Step([Move(s, False, one), Move(m + s, False, one)], None if s or changes is None else (m, changes))
        events.append(((inf, 1, s), 2 * (q + s), copies))
    events.sort(key=itemgetter(0))
    inversions = sum(early[1] < late[1] for early, late in combinations(events, 2))
    vectors = roots * q + (upper if blocks.long_type == "B" else [])
    shift = combination([sum(s < u for u in above) for s in range(m)], modes)
    return Determinant([step for *_, step in events], vectors, shift, (-1) ** (inversions + sum(above)))
