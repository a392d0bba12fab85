"""
The tables of a step of the sweep: two Pieri rules, written as a program of additions and products.

A state's polynomial is stored by its coefficients on ``s_alpha(1/X) s_beta(1/Y)``. A step removes a
horizontal strip from one partition and adds one to the other:

    new[alpha', beta'] += binomial(e, pole - 1 + removed - added) * old[alpha, beta]

The binomial depends on ``old[alpha, beta]`` only through its degree. So the old coefficients of each degree
are first summed over the strips, which needs no ``e`` and is shared by all the entries that the step can take.
Interlacing bounds each row of a partition separately, so these are running sums, one row at a time.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from sage_upq.runtime.checkpoints import checkpoint

Rows = tuple[int, ...]
Counts = tuple[int, int]

#: The longest sum of products that ``lanes.h`` can reduce at once.
_ROW_LENGTH = 16

#: The table from a state with no more coefficients than this takes a few milliseconds, and is kept for later sweeps.
#: So it is made without a checkpoint, where a rival would be started for nothing.
_SMALL_STATE = 300


class Shape(NamedTuple):
    """The most rows that alpha and beta can have in a state, and the largest total degree."""

    rows: Counts
    degree: int


class StepTable(NamedTuple):
    """A step's program, as 32-bit words in the formats of ``sums`` and ``products`` in ``loops.h``."""

    source_size: int
    target_size: int
    sums: bytes
    products: bytes


def shape(counts: Counts, used: Counts) -> Shape:
    """Return the shape of the states that have used ``used`` out of ``counts`` positions of each type."""
    (p, q), (a, b) = counts, used
    if q == 0:
        return Shape((min(p - a, a - 1), 0), (a - 1) * (a - 2) // 2)
    return Shape((min(p - a, b), min(q - b, a - 1)), (a - 1) * max(b - 1, 0))


@lru_cache(maxsize=4096)
def dimension(form: Shape) -> int:
    """Return the number of coefficients in a state, without listing them."""
    by_degree = [1] + [0] * form.degree
    for rows in form.rows:
        for column in range(1, rows + 1):
            for degree in range(column, form.degree + 1):
                by_degree[degree] += by_degree[degree - column]
    return sum(by_degree)


def _partitions(rows: int, total: int, largest: int) -> Iterator[Rows]:
    """Yield the partitions of size at most ``total``, padded with zeros to ``rows`` parts."""
    if rows == 0:
        yield ()
        return
    for first in range(min(total, largest) + 1):
        for rest in _partitions(rows - 1, total - first, first):
            yield (first, *rest)


def _basis(form: Shape) -> list[Rows]:
    """List the pairs of partitions of a state, each as the rows of alpha followed by those of beta."""
    return [
        alpha + beta
        for alpha in _partitions(form.rows[0], form.degree, form.degree)
        for beta in _partitions(form.rows[1], form.degree - sum(alpha), form.degree)
    ]


class _StripSums:
    """Sums of old coefficients, keyed by their degree and the rows reached so far, and the additions made."""

    def __init__(self, source: Shape) -> None:
        basis = _basis(source)
        self.rows = list(source.rows)
        self.slots = {(sum(rows), rows): slot for slot, rows in enumerate(basis)}
        self.inputs = len(basis)
        self.additions = array("I")

    def remove_strip(self, side: int, rows_after: int) -> None:
        """Shorten each row of one partition, from the top, down to the row below it."""
        start, length = side * self.rows[0], self.rows[side]
        for row in range(length):
            last = row == length - 1
            for (degree, left, right), line in self._lines(start + row):
                lengths = range(max(line), (0 if last else right[0]) - 1, -1)
                for x, slot in self._running_sums(line, lengths):
                    if row < rows_after:
                        self.slots[degree, (*left, x, *right)] = slot
                    elif x == 0:
                        self.slots[degree, left + right] = slot
        self.rows[side] = min(length, rows_after)

    def add_strip(self, side: int, rows_after: int, pole: int) -> None:
        """Lengthen each row of one partition, from the bottom, while the binomial is not zero."""
        start = side * self.rows[0]
        end = start + self.rows[side]
        padding = (0,) * (rows_after - self.rows[side])
        self.slots = {(d, rows[:end] + padding + rows[end:]): slot for (d, rows), slot in self.slots.items()}
        for row in reversed(range(rows_after)):
            for (degree, left, right), line in self._lines(start + row):
                room = degree + pole - 1 - sum(left) - sum(right)
                lengths = range(min(line), (min(room, left[-1]) if row else room) + 1)
                for x, slot in self._running_sums(line, lengths):
                    self.slots[degree, (*left, x, *right)] = slot
        self.rows[side] = rows_after

    def _lines(self, index: int) -> list[tuple[tuple[int, Rows, Rows], dict[int, int]]]:
        """Take out the slots, grouped into lines along which only row ``index`` varies."""
        lines: dict[tuple[int, Rows, Rows], dict[int, int]] = defaultdict(dict)
        for (degree, rows), slot in self.slots.items():
            lines[degree, rows[:index], rows[index + 1 :]][rows[index]] = slot
        self.slots = {}
        return list(lines.items())

    def _running_sums(self, line: dict[int, int], lengths: range) -> Iterator[tuple[int, int]]:
        """Yield each length with the slot that holds the sum of the line up to it."""
        if self.inputs > _SMALL_STATE:
            checkpoint()
        total = line[lengths.start]
        for x in lengths:
            if x != lengths.start and x in line:
                self.additions.extend((total, line[x]))
                total = self.inputs + len(self.additions) // 2 - 1
            yield x, total


@lru_cache(maxsize=1024)
def step_table(counts: Counts, used: Counts, kind: int) -> StepTable:
    """Return the table for taking a position of type ``kind`` after ``used`` positions of each type."""
    neighbour = 1 - kind if counts[1] else 0
    pole = used[neighbour]
    target = shape(counts, (used[0] + 1 - kind, used[1] + kind))
    strips = _StripSums(shape(counts, used))
    strips.remove_strip(kind, counts[kind] - used[kind] - 1)
    strips.add_strip(neighbour, target.rows[neighbour], pole)

    terms: dict[Rows, list[int]] = {rows: [] for rows in _basis(target)}
    for (degree, rows), slot in strips.slots.items():
        terms[rows] += slot, degree + pole - 1 - sum(rows)
    program_rows = [
        (index, pairs[start : start + 2 * _ROW_LENGTH])
        for index, pairs in enumerate(terms.values())
        for start in range(0, len(pairs), 2 * _ROW_LENGTH)
    ]
    products = array("I")
    for index, pairs in sorted(program_rows, key=lambda row: len(row[1])):  # equal lengths predict well
        products.extend((index, len(pairs) // 2, *pairs))
    return StepTable(strips.inputs, len(terms), strips.additions.tobytes(), products.tobytes())
