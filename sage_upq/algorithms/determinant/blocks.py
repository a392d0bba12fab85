"""Recognising the two blocks of U(p,q), SO(p,q) and Sp(p,q) in a frame."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, permutations
from typing import NamedTuple

from sage_upq.arrays import integer_array
from sage_upq.blattner.sums import Frame
from sage_upq.vectors import Offset, Vector, combination, dot, plus, scaled, unit

#: The nonzero coordinates of a root, by place.
_Sparse = tuple[tuple[int, int], ...]

#: Up to this rank a group can have a second name, which numbers its simple roots in another order.
_MOST_RENUMBERED = 4


class Blocks(NamedTuple):
    """Coordinates e_i in which the positive system is Bourbaki's, and the places of each factor of K among them."""

    #: Each coordinate, as a form on offsets.
    forms: list[Vector]
    short: list[int]
    long: list[int]
    #: The types of the factors: A for U(n), B for SO(2n+1), C for Sp(n), D for SO(2n).
    short_type: str
    long_type: str
    #: The indices of each factor's mirrors, in Bourbaki's order.
    short_mirrors: list[int]
    long_mirrors: list[int]

    def coordinates(self, offset: Offset, places: Sequence[int]) -> list[int]:
        """Return some coordinates of an offset."""
        return [dot(self.forms[i], offset) for i in places]

    def modes(self) -> int:
        """Return the dimension of the short factor's standard representation."""
        return len(self.short) * (1 + (self.short_type != "A")) + (self.short_type == "B")


def _forms(letter: str, order: Sequence[int]) -> list[Vector]:
    """Return the coordinates as forms, if ``order`` lists the simple roots in Bourbaki's numbering."""
    units = [unit(i, len(order)) for i in order]
    zero = (0,) * len(order)
    forms = [plus(own, before, -1) for own, before in zip([*units, zero], [zero, *units])]
    if letter == "C":
        forms[-2] = plus(forms[-2], units[-1])
    elif letter == "D":
        forms[-3] = plus(forms[-3], units[-1])
    return forms if letter == "A" else forms[:-1]


def _simple_roots(letter: str, places: Sequence[int]) -> list[_Sparse]:
    roots: list[_Sparse] = [((i, 1), (j, -1)) for i, j in pairwise(places)]
    if letter in "BC" and places:
        roots.append(((places[-1], 1 + (letter == "C")),))
    elif letter == "D" and len(places) > 1:
        roots.append(((places[-2], 1), (places[-1], 1)))
    return roots


def _splittings(frame: Frame, letter: str, forms: list[Vector]) -> Iterator[Blocks]:
    """Yield both orders of the factors, if the frame is that of such a group in these coordinates."""
    columns = integer_array(forms).T

    def sparse(offsets: Sequence[Offset]) -> list[_Sparse]:
        rows = integer_array(offsets).reshape(-1, frame.size) @ columns
        return [tuple((i, x) for i, x in enumerate(row) if x) for row in rows.tolist()]

    vectors, mirrors = sparse(frame.vectors), sparse([root for root, _ in frame.mirrors])
    second = sorted(root[1][0] for root in set(vectors) if len(root) == 2 and root[0] == (0, 1) and root[1][1] < 0)
    places = [[i for i in range(len(forms)) if i not in second], second]
    is_even = ((0, 1),) in vectors
    types = ("DB" if is_even else "BD") if letter == "B" else 2 * letter
    signs = (-1,) if letter == "A" else (-1, 1)
    expected: list[_Sparse] = [((min(i, j), 1), (max(i, j), s)) for i in places[0] for j in second for s in signs]
    expected += [((i, 1),) for i in places[not is_even]] if letter == "B" else []
    simple = [_simple_roots(*factor) for factor in zip(types, places)]
    if not expected or sorted(vectors) != sorted(expected) or sorted(mirrors) != sorted(simple[0] + simple[1]):
        return
    for root, (_, coroot) in zip(mirrors, frame.mirrors):
        if scaled(coroot, sum(x * x for _, x in root)) != combination(
            [2 * x for _, x in root], [forms[i] for i, _ in root]
        ):
            return
    indices = [list(map(mirrors.index, roots)) for roots in simple]
    for short, long in ((0, 1), (1, 0)):
        if places[long]:
            yield Blocks(forms, places[short], places[long], types[short], types[long], indices[short], indices[long])


@lru_cache(maxsize=128)
def blocks_of(frame: Frame) -> Blocks | None:
    """Return the blocks with the fewest modes, if there are any."""
    size = frame.size
    if not all(0 <= x <= 2 for vector in frame.vectors for x in vector) or not frame.vectors:
        return None
    for order in permutations(range(size)) if size <= _MOST_RENUMBERED else [tuple(range(size))]:
        for letter in "ABCD"[: 3 + (size > 1)]:
            if found := list(_splittings(frame, letter, _forms(letter, order))):
                return min(found, key=Blocks.modes)
    return None
