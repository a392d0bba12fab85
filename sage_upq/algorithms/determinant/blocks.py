"""Recognising the two blocks of U(p,q), SO(p,q) and Sp(p,q) in a frame."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, permutations, product
from typing import NamedTuple

from sage_upq.arrays import integer_array
from sage_upq.blattner.frames import Frame
from sage_upq.vectors import Form, Offset, Vector, combination, dot, plus, scaled, unit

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
        n = len(self.short)
        return {"A": n, "B": 2 * n + 1, "C": 2 * n, "D": 2 * n}[self.short_type]


def _forms(letter: str, order: Sequence[int]) -> list[Vector]:
    """Return the coordinates as forms, if ``order`` lists the simple roots in Bourbaki's numbering."""
    units = [unit(i, len(order)) for i in order]
    zero = (0,) * len(order)
    forms = [plus(own, before, -1) for own, before in zip([*units, zero], [zero, *units])]
    if letter == "C":  # the last simple root is 2 e_n
        forms[-2] = plus(forms[-2], units[-1])
    elif letter == "D":  # it is e_(n-1) + e_n
        forms[-3] = plus(forms[-3], units[-1])
    return forms if letter == "A" else forms[:-1]


def _simple_roots(letter: str, places: Sequence[int]) -> list[_Sparse]:
    roots: list[_Sparse] = [((i, 1), (j, -1)) for i, j in pairwise(places)]
    if letter in "BC" and places:
        roots.append(((places[-1], 2 if letter == "C" else 1),))
    elif letter == "D" and len(places) > 1:
        roots.append(((places[-2], 1), (places[-1], 1)))
    return roots


def _sparse(offsets: Sequence[Offset], forms: list[Vector]) -> list[_Sparse]:
    rows = integer_array(offsets).reshape(-1, len(forms[0])) @ integer_array(forms).T
    return [tuple((i, x) for i, x in enumerate(row) if x) for row in rows.tolist()]


def _noncompact_roots(letter: str, places: tuple[list[int], list[int]], types: str) -> list[_Sparse]:
    """List the roots that join the two blocks; in type B, also the e_i of the even one."""
    signs = (-1,) if letter == "A" else (-1, 1)
    roots: list[_Sparse] = [((min(i, j), 1), (max(i, j), sign)) for i, j in product(*places) for sign in signs]
    if letter == "B":
        roots += [((i, 1),) for i in places[types.index("D")]]
    return roots


def _is_orthogonal_reflection(root: _Sparse, coroot: Form, forms: list[Vector]) -> bool:
    """Tell whether a coroot is twice its root over the square of its length, in these coordinates."""
    twice_root = combination([2 * x for _, x in root], [forms[i] for i, _ in root])
    return scaled(coroot, sum(x * x for _, x in root)) == twice_root


def _splittings(frame: Frame, letter: str, forms: list[Vector]) -> Iterator[Blocks]:
    """Yield both orders of the factors, if the frame is that of such a group in these coordinates."""
    vectors, mirrors = _sparse(frame.vectors, forms), _sparse([root for root, _ in frame.mirrors], forms)
    # The first block has the coordinate 0, so the second has each j for which e_0 - e_j is a vector.
    second = [j for j in range(1, len(forms)) if ((0, 1), (j, -1)) in vectors]
    places = [i for i in range(len(forms)) if i not in second], second
    types = 2 * letter
    if letter == "B":  # the short roots of the even orthogonal factor are the noncompact ones
        types = "DB" if ((0, 1),) in vectors else "BD"
    simple = [_simple_roots(*factor) for factor in zip(types, places)]
    if sorted(vectors) != sorted(_noncompact_roots(letter, places, types)):
        return
    if sorted(mirrors) != sorted(simple[0] + simple[1]):
        return
    if not all(_is_orthogonal_reflection(root, own.coroot, forms) for root, own in zip(mirrors, frame.mirrors)):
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
        for letter in "ABCD" if size > 1 else "ABC":
            if found := list(_splittings(frame, letter, _forms(letter, order))):
                return min(found, key=Blocks.modes)
    return None
