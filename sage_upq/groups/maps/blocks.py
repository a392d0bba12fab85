"""
The subgroups of a classical group that keep its ambient coordinates: two diagonal blocks, and U(p,q) in types C and D.

A classical group has two *sides*, the blocks of K, of which a compact group uses one. Its *family* tells which groups
can be its blocks.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, product
from operator import xor
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational
from sage_upq.groups.coordinates.ambient import ambient_of, ambient_size
from sage_upq.groups.maps.linear import Map
from sage_upq.groups.names.reading import read_name
from sage_upq.groups.roots.forms import Action, Form, RealFactor
from sage_upq.vectors import Vector, negated, unit

#: Two blocks of SU(p,q) are so many factors, with their circle.
_MOST_FACTORS = 3


class _Shape(NamedTuple):
    family: str
    #: For each side, the size of its matrices; and the side of each coordinate.
    sizes: tuple[int, int]
    sides: tuple[bool, ...]

    def swapped(self) -> "_Shape":
        return _Shape(self.family, self.sizes[::-1], tuple(not side for side in self.sides))


def _shape(part: RealFactor, family_of_circle: str = "") -> _Shape | None:
    """Return the shape of a classical factor of equal rank, unless its diagram gives K's roots other signs."""
    if part.action is not Action.FIXES or part.letter not in "ABCD":
        return None
    if not part.rank:
        size = {"U": 1, "SO": 2, "SO*": 1}.get(family_of_circle)
        return _Shape(family_of_circle, (size, 0), (False,)) if size else None
    odd = [node + 1 in part.noncompact for node in range(part.rank)]
    sides = tuple(accumulate(odd if part.letter == "A" else odd[:-1], xor, initial=False))
    p, q = sides.count(False), sides.count(True)
    if (part.letter == "C" and odd[-1]) or (part.letter == "D" and odd[-1] != odd[-2]):
        return None if q else _Shape("SpR" if part.letter == "C" else "SO*", (p, 0), sides)
    if part.letter == "B":  # the side of odd size is the one whose short roots are compact
        return _Shape("SO", (2 * p, 2 * q + 1) if sides[-1] != odd[-1] else (2 * p + 1, 2 * q), sides)
    return (
        _Shape("SO", (2 * p, 2 * q), sides)
        if part.letter == "D"
        else _Shape("U" if part.letter == "A" else "Sp", (p, q), sides)
    )


def _dealt(shape: _Shape, blocks: Sequence[_Shape]) -> list[list[Vector]]:
    """Give each coordinate of each block the next coordinate of G on its side, as a form."""
    size = len(shape.sides)
    queues = {side: iter([unit(j, size) for j, own in enumerate(shape.sides) if own == side]) for side in (False, True)}
    return [[next(queues[side]) for side in block.sides] for block in blocks]


def _fitting(shape: _Shape, blocks: Sequence[_Shape], missing: int) -> Iterator[list[_Shape]]:
    """
    Yield the ways to turn the blocks so that they fill G but for a size of ``missing``.

    A compact block has no side of its own, so those that turn the fewest others are first.
    """

    def harm(turns: tuple[bool, ...]) -> int:
        return sum(turn and all(block.sizes) for block, turn in zip(blocks, turns))

    for turns in sorted(product((False, True), repeat=len(blocks)), key=harm):
        turned = [block.swapped() if turn else block for block, turn in zip(blocks, turns)]
        left = [size - sum(block.sizes[side] for block in turned) for side, size in enumerate(shape.sizes)]
        if min(left) >= 0 and sum(left) == missing:
            yield turned


def _diagonal_rows(part: RealFactor, shape: _Shape, parts: Sequence[RealFactor]) -> Iterator[list[Vector]]:
    blocks = [_shape(own, shape.family) for own in parts]
    has_same_kind = shape.family != "U" or all(own.has_centre() for own in (part, *parts))
    shapes = [block for block in blocks if block is not None and block.family == shape.family]
    is_pair = len(parts) == 2 or (len(parts) == 1 and shape.family == "SO")  # SO(1) is left out
    if has_same_kind and is_pair and len(shapes) == len(parts):
        for turned in _fitting(shape, shapes, 2 - len(parts)):
            yield [row for rows in _dealt(shape, turned) for row in rows]


def _special_unitary_rows(shape: _Shape, parts: Sequence[RealFactor]) -> Iterator[list[Sequence[SageRational]]]:
    """In SU(p,q) the blocks share one circle. Its weight is the least integral multiple of the first block's trace."""
    special = [_shape(own) for own in parts if not own.has_centre()]
    shapes = [block for block in special if block is not None and block.family == "U"]
    if (
        len(shapes) != len(special)
        or len(shapes) not in (1, 2)
        or [own.rank for own in parts if own.has_centre()] != [0]
    ):
        return
    size, first_size = len(shape.sides), len(shapes[0].sides)
    for turned in _fitting(shape, shapes, 2 - len(shapes)):
        dealt = _dealt(shape, turned)
        circle = [QQ((first_size, size)).denominator() * x for x in map(sum, zip(*dealt[0]))]
        blocks = iter(dealt)
        yield [row for own in parts for row in ([circle] if own.has_centre() else next(blocks))]


def _orientations(rows: list[Vector], sides: Sequence[bool]) -> Iterator[list[Vector]]:
    """
    Yield one complex structure on R^(2p,2q) for each subgroup U(p,q), up to K.

    K changes an even number of signs on each side, and to change them all gives the same subgroup.
    """
    last_of = {side: i for i, side in enumerate(sides)}
    all_changed = [sides.count(side) % 2 for side in last_of]
    for changes in product((0, 1), repeat=len(last_of)):
        if changes <= tuple(map(xor, changes, all_changed)):
            changed = set(compress(last_of.values(), changes))
            yield [negated(row) if i in changed else row for i, row in enumerate(rows)]


def _unitary_rows(shape: _Shape, block: _Shape) -> Iterator[list[Vector]]:
    """In Sp(2n,R) and SO*(2n), the second block of U(p,q) has the last coordinates, negated."""
    size = len(shape.sides)
    if shape.family in ("SpR", "SO*") and len(block.sides) == size:
        forwards, backwards = iter(range(size)), reversed(range(size))
        yield [negated(unit(next(backwards), size)) if side else unit(next(forwards), size) for side in block.sides]
    if shape.family == "Sp" or (shape.family == "SO" and not sum(shape.sizes) % 2):
        halved = shape._replace(sizes=(shape.sides.count(False), shape.sides.count(True)))
        for turned in list(_fitting(halved, [block], 0))[:1]:
            (rows,) = _dealt(shape, turned)
            yield from _orientations(rows, turned[0].sides) if shape.family == "SO" else [rows]


def _from_ambient(form: Form, own: Form, rows: Sequence[Sequence[SageRational]]) -> Map:
    return Map.of(ambient_of(own).forms * matrix(QQ, rows) * ambient_of(form).basis.transpose())


def _factor_by_factor(parts: Sequence[RealFactor], own_parts: Sequence[RealFactor]) -> Iterator[list[Map]]:
    """Yield a map for each factor of a product, onto the next factors of H. These are itself, or its blocks."""
    if not parts or not own_parts:
        yield from [] if parts or own_parts else [[]]
        return
    form = Form((parts[0],))
    for count in range(1, min(len(own_parts), _MOST_FACTORS) + 1):
        own = Form(tuple(own_parts[:count]))
        for first in [Map.identity(parts[0].dimension())] if own == form else block_maps(form, own):
            yield from ([first, *rest] for rest in _factor_by_factor(parts[1:], own_parts[count:]))


def _joined(maps: Sequence[Map]) -> Map:
    return Map.of(block_diagonal_matrix([own.matrix() for own in maps]))


def block_maps(form: Form, own: Form) -> list[Map]:
    """Return the ways in which a form is two diagonal blocks of another, from the likeliest on."""
    part, *others = form.parts
    if others:
        return list(map(_joined, _factor_by_factor(form.linear().parts, own.linear().parts)))
    if (shape := _shape(part)) is None:
        return []
    is_special = shape.family == "U" and not part.has_centre()
    found = _special_unitary_rows(shape, own.parts) if is_special else _diagonal_rows(part, shape, own.parts)
    return list(dict.fromkeys(_from_ambient(form, own, rows) for rows in found))


def unitary_maps(form: Form, own: Form) -> list[Map]:
    """Return the ways in which U(p,q) lies in a group of type C or D with the same coordinates, up to signs."""
    if len(form.parts) > 1 or len(own.parts) > 1 or not own.has_centre():
        return []
    shape, block = _shape(form.parts[0]), _shape(own.parts[0], "U")
    if shape is None or block is None or ambient_size(own.parts[0]) != len(shape.sides):
        return []
    return [_from_ambient(form, own, rows) for rows in _unitary_rows(shape, block)]


def is_classical(form: Form) -> bool:
    """Tell whether a form has such subgroups."""
    return len(form.parts) == 1 and _shape(form.parts[0]) is not None


def _block_name(family: str, p: int, q: int) -> str | None:
    """Name a block; or return None for one that is trivial, or that has no discrete series."""
    if family == "SO":
        return None if p + q < 2 or p * q % 2 else f"SO({p},{q})"
    if family == "SU":
        return None if p + q < 2 else f"SU({p},{q})"
    return {"SpR": f"Sp({2 * p},R)", "SO*": f"SO*({2 * p})" if p > 1 else "U(1)"}.get(family, f"{family}({p},{q})")


def classical_forms(form: Form) -> Iterator[Form]:
    """Yield the forms of all those subgroups of a classical group."""
    part = form.parts[0]
    shape = _shape(part)
    assert shape is not None
    (p, q), family = shape.sizes, "SU" if shape.family == "U" and not part.has_centre() else shape.family
    for a, b in product(range(p, -1, -1), range(q, -1, -1)):
        blocks = [(a, b), (p - a, q - b)]
        if blocks[0] >= blocks[1] and any(blocks[1]) and not (family == "SO" and any(x * y % 2 for x, y in blocks)):
            names = [*filter(None, (_block_name(family, *block) for block in blocks)), *["U(1)"] * (family == "SU")]
            if len(names) > (family == "SU"):
                yield read_name(" x ".join(names))
    size = len(shape.sides)
    if family in ("SpR", "SO*"):
        yield from (read_name(f"U({size - q},{q})") for q in range(size // 2 + 1))
    elif family == "Sp" or (family == "SO" and not (p + q) % 2):
        yield read_name(f"U({shape.sides.count(False)},{shape.sides.count(True)})")
