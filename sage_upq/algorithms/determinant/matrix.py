"""
The sum over the long factor's Weyl group, as a determinant, and that determinant as the steps of a walk.

**The matrix.** Let z_1 > ... > z_m be the modes, U_j the u_j modes above the j-th long coordinate, and a_j its level.
With y for that coordinate, the noncompact roots that involve it contribute the product of 1 / (1 - z_t / y) over U_j
and of 1 / (1 - y / z_t) over the other modes. By partial fractions, they give it the entry x with the coefficient::

    (-1)^u_j / prod(z_t for t in U_j) * sum over s of c_s z_s^(a_j - x) ([x >= a_j] - [s in U_j]),

where c_s is the product of 1 / (1 - z_s / z_t) over the other t. The first two factors come from turning the u_j
fractions in 1 / y into fractions in y. The alternating sum over the permutations of the entries mu_k is the determinant
of these coefficients, with a row for each a_j and a column for each x = mu_k.

**The walk.** Let a column create a fermion in any mode s, with the factor z_s^-mu_k, and let a row destroy one, with
the factor c_s z_s^a_j. Take them in decreasing order of mu_k and a_j. By Wick's theorem the way from the vacuum to the
vacuum is the determinant of their contractions, and a row meets a column only if it comes later: that is [x >= a_j].

The term -[s in U_j] is a Schur complement. So the matrix gets a border: for each mode a column that creates it just
before the first row that has it above, and a row that destroys it at the very end.

**Changes of sign.** The entry -mu_k is below every level, so it has the second term only. It creates a *copy* of a
mode, which only the border destroys. In types B and C each change has the sign -1. In type D it has none, and their
number, which is that of the copies, has a fixed parity.

**Zeros.** The sum of c_s z_s^n vanishes for 0 < n < m. So a row may come up to m - 1 below its level, and the matrix is
the same. If either extreme order has no way from the vacuum to the vacuum, the determinant is zero. These are the
interlacing inequalities of the representation; the walk would find them only by cancellation, after all its work.

An exponent of the short factor is kept by its partial sums, so that positive roots have no negative coordinate.
"""

from collections import Counter
from functools import reduce
from itertools import accumulate, combinations
from operator import or_
from typing import NamedTuple

from sage_upq.algorithms.determinant.blocks import Blocks
from sage_upq.algorithms.determinant.levels import (
    changes_signs,
    flips_last_entry,
    modes_above,
    twice_levels,
    twice_long_base,
)
from sage_upq.algorithms.determinant.steps import VACUUM, Factor, Move, Parity, State, Step, reachable_states
from sage_upq.vectors import Offset, Vector, combination, negated, plus, scaled, unit


class Determinant(NamedTuple):
    """The long factor's sum is the result of the ``steps``, times ``sign / z^shift``, over the ``vectors``."""

    steps: list[Step]
    #: After each number of steps, the states that can be reached.
    reached: list[set[State]]
    #: The roots r in the denominator, which is the product of their 1 - z^r.
    vectors: list[Vector]
    shift: Vector
    sign: int


def exponent(blocks: Blocks, entries: list[int]) -> Vector:
    """Return the partial sums of a short weight. There is at least one, even for a short factor of rank 0."""
    sums = tuple(accumulate(entries))
    if blocks.short_type == "A" and len(sums) > 1:  # in U(p,q) the whole sum follows from the long block
        return sums[:-1]
    return sums or (0,)


def _short_units(blocks: Blocks) -> list[Vector]:
    """Return the exponents of the short coordinates e_i."""
    size = len(blocks.short)
    return [exponent(blocks, list(unit(i, size))) for i in range(size)]


def _modes(blocks: Blocks) -> list[Vector]:
    """Return the exponents of the modes, in decreasing order."""
    units = _short_units(blocks)
    if blocks.short_type == "A":
        return units
    middle = [exponent(blocks, [0] * len(units))] if blocks.short_type == "B" else []
    return [*units, *middle, *map(negated, reversed(units))]


def _partial_fractions(modes: list[Vector]) -> tuple[list[Factor], list[Vector]]:
    """
    Return the numerators of the c_s over their common denominator, and the roots in that denominator.

    For a later t, z_s / z_t is z^r for a positive root r. For an earlier t it is z^-r, and 1 / (1 - z^-r) is
    -z^r / (1 - z^r). So c_s is (-1)^s, times the product of z_t / z_s over the earlier t, over its own 1 - z^r.
    """
    denominators: list[Counter[Vector]] = [Counter() for _ in modes]
    for s, t in combinations(range(len(modes)), 2):
        root = plus(modes[s], modes[t], -1)
        denominators[s][root] += 1
        denominators[t][root] += 1
    common = reduce(or_, denominators)
    numerators = []
    for s, own in enumerate(denominators):
        power = combination([1] * s + [-s], modes)
        numerators.append(Factor(power, (-1) ** s, tuple((common - own).elements())))
    return numerators, list(common.elements())


class _Line(NamedTuple):
    """A row or a column of the bordered matrix, with its step."""

    index_in_matrix: int
    is_column: bool
    step: Step

    def place(self) -> int:
        """Return its place in the product row 0, column 0, row 1, ..., whose expectation is the determinant."""
        return 2 * self.index_in_matrix + int(self.is_column)


class _Matrix:
    """The rows and columns for a base and a dominant offset. The copy of the mode s has the place m + s in a state."""

    def __init__(self, blocks: Blocks, base: Vector, offset: Offset) -> None:
        self.modes = _modes(blocks)
        self.numerators, self.denominator = _partial_fractions(self.modes)
        self.above = modes_above(blocks)
        self._one = Factor((0,) * len(self.modes[0]))
        self._twice_levels = twice_levels(blocks, base)
        twice_base = twice_long_base(blocks, base)
        self._twice_entries = list(plus(twice_base, blocks.coordinates(offset, blocks.long), 2))
        #: 1 if the entries are half-integers. Rows then give half a power to columns, so that exponents are integers.
        self._half = twice_base[0] % 2
        #: Only a mode that is above some row has a second term, and so a copy.
        self._copies = self.above[-1] if changes_signs(blocks) else 0
        self._parity = None
        if blocks.long_type == "D" and changes_signs(blocks):
            # Making the last entry of mu or of the base positive uses up one change of sign.
            is_odd = (self._twice_entries[-1] < 0) != flips_last_entry(blocks, base)
            self._parity = Parity(first_place=len(self.modes), remainder=int(is_odd))
            self._twice_entries[-1] = abs(self._twice_entries[-1])

    def _column(self, k: int) -> _Line:
        """Create a mode with z_s^-mu_k, or a copy with z_s^mu_k."""
        twice_mu, sign_of_change = self._twice_entries[k], -1 if self._parity is None else 1
        moves = [Move(s, True, Factor(scaled(z, (self._half - twice_mu) // 2))) for s, z in enumerate(self.modes)]
        for s, z in enumerate(self.modes[: self._copies]):
            factor = Factor(scaled(z, (self._half + twice_mu) // 2), sign_of_change)
            moves.append(Move(len(self.modes) + s, True, factor))
        return _Line(k, True, Step(moves))

    def _row(self, j: int) -> _Line:
        """Destroy a mode with c_s z_s^a_j."""
        power = (self._twice_levels[j] - self._half) // 2
        factors = (c._replace(power=plus(c.power, z, power)) for c, z in zip(self.numerators, self.modes))
        return _Line(j, False, Step([Move(s, False, factor) for s, factor in enumerate(factors)]))

    def _border_column(self, s: int) -> _Line:
        return _Line(len(self.above) + s, True, Step([Move(s, True, self._one)]))

    def _border_row(self, s: int) -> _Line:
        """Destroy a mode or its copy. The first of these rows still sees all the copies, so it checks their parity."""
        moves = [Move(place, False, self._one) for place in (s, len(self.modes) + s)]
        return _Line(len(self.above) + s, False, Step(moves, self._parity if s == 0 else None))

    def lines(self, delay: int = 0) -> list[_Line]:
        """Return the rows and the columns in the order of the walk, with each row ``delay`` below its level."""
        entries = self._twice_entries
        columns_left = sorted(range(len(entries)), key=lambda k: -entries[k])
        lines, bordered = [], 0
        for j, (level, above) in enumerate(zip(self._twice_levels, self.above)):
            while columns_left and entries[columns_left[0]] >= level - 2 * delay:
                lines.append(self._column(columns_left.pop(0)))
            lines += map(self._border_column, range(bordered, above))
            lines.append(self._row(j))
            bordered = above
        lines += map(self._column, columns_left)
        lines += map(self._border_column, range(bordered, len(self.modes)))
        lines += map(self._border_row, range(len(self.modes)))
        return lines


def determinant(blocks: Blocks, base: Vector, offset: Offset) -> Determinant | None:
    """Return the determinant at a dominant offset, or None if the order of its lines shows that it is zero."""
    matrix = _Matrix(blocks, base, offset)
    lines, delayed = matrix.lines(), matrix.lines(delay=len(matrix.modes) - 1)
    steps = [line.step for line in lines]
    reached = reachable_states(steps)
    if VACUUM not in reached[-1] or VACUUM not in reachable_states([line.step for line in delayed])[-1]:
        return None
    # An earlier step stands further right in the product, and each exchange of two fermions costs a sign.
    exchanges = sum(earlier.place() < later.place() for earlier, later in combinations(lines, 2))
    # Each row brings the denominator of the c_s. With an odd orthogonal long factor, the short e_i are roots too.
    vectors = matrix.denominator * len(blocks.long)
    if blocks.long_type == "B":
        vectors += _short_units(blocks)
    rows_below = [sum(s < above for above in matrix.above) for s in range(len(matrix.modes))]
    shift = combination(rows_below, matrix.modes)
    return Determinant(steps, reached, vectors, shift, (-1) ** (exchanges + sum(matrix.above)))
