"""The maximal compact subgroup K: its factors, and where each sits."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from operator import xor
from typing import NamedTuple

from sage_upq.groups.coordinates.ambient import ambient_size
from sage_upq.groups.coordinates.base import Coordinates
from sage_upq.groups.coordinates.weights import weight_blocks
from sage_upq.groups.names.printing import simple_name
from sage_upq.groups.roots.cartan import Factors
from sage_upq.groups.roots.dynkin import Component, components
from sage_upq.groups.roots.forms import Action, RealFactor
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import Root, Vector, dot, scaled

_EXCEPTIONAL_DIMENSIONS = {("E", 6): 78, ("E", 7): 133, ("E", 8): 248, ("F", 4): 52, ("G", 2): 14}


def cartan_matrix_of(roots: Sequence[Root]) -> list[Vector]:
    """Return the Cartan matrix of some simple roots."""
    return [tuple(dot(x.vector, row.coroot) for x in roots) for row in roots]


def compact_components(datum: RootDatum) -> list[Component]:
    """Return the simple factors of K, by the indices of its simple roots."""
    return components(cartan_matrix_of(datum.compact_simple), range(len(datum.compact_simple)))


def compact_name(factor: Component) -> str:
    """Name the compact form of a simple diagram."""
    letter, rank = factor.letter, len(factor.nodes)
    return simple_name(letter, [False] * rank, -_EXCEPTIONAL_DIMENSIONS.get((letter, rank), 0))


def compact_type(datum: RootDatum) -> tuple[Factors, list[Root]]:
    """Return the Cartan type of K's characters, and K's simple roots in the order of its nodes."""
    found = compact_components(datum)
    roots = [datum.compact_simple[i] for _, nodes in found for i in nodes]
    return tuple((letter, len(nodes)) for letter, nodes in found), roots


class CompactFactor(NamedTuple):
    """A factor of K, a note on where it sits, and its simple roots in Bourbaki's order. A circle has none."""

    name: str
    note: str
    simple_roots: list[Root]


_CIRCLE = CompactFactor("U(1)", "", [])


def compact_factors(coordinates: Coordinates) -> list[CompactFactor]:
    """Return K's factors. Those of a classical group have their own ambient coordinates; others are told by roots."""
    form = coordinates.form
    is_classical = all(part.letter in "ABCD" for part in form.parts)
    if coordinates.in_fundamental_weights or not is_classical or (len(form.parts) > 1 and not form.has_centre()):
        return _by_roots(coordinates)
    starts = accumulate(map(ambient_size, form.parts), initial=0)
    return [factor for part, start in zip(form.parts, starts) for factor in _by_coordinates(coordinates, part, start)]


def _by_coordinates(coordinates: Coordinates, part: RealFactor, start: int) -> list[CompactFactor]:
    """Return the factors of K in a classical factor of G, which has so many coordinates before it."""
    odd = [node in part.noncompact for node in range(1, part.rank + 1)]
    classical = _flipped_factors if part.action is Action.FLIPS else _classical_factors
    found = []
    for name, own in classical(part.letter, odd):
        places = [start + place for place in own]
        found.append(CompactFactor(name, _listed("coordinate", places), _simple_roots_on(coordinates, places, name)))
    is_special_unitary = part.letter == "A" and part.action is not Action.FLIPS and not part.has_centre()
    return _of_determinant_one(found) if is_special_unitary else found


def _listed(noun: str, items: Sequence[object]) -> str:
    return f"{noun}{'s' if len(items) > 1 else ''} " + ", ".join(map(str, items))


def _by_roots(coordinates: Coordinates) -> list[CompactFactor]:
    datum, found = coordinates.datum, []
    for factor in compact_components(datum):
        name, roots = compact_name(factor), [datum.compact_simple[i] for i in factor.nodes]
        note = _listed("simple root", [coordinates.text(scaled(root.vector, 2)) for root in roots])
        found.append(CompactFactor(name, note + coordinates.style_note(), roots))
    return found + [_CIRCLE] * (datum.dimension - len(datum.compact_simple))


def _classical_factors(letter: str, odd: list[bool]) -> Iterator[tuple[str, list[int]]]:
    """Yield the factors of K in a classical group, each with the numbers of its coordinates."""
    # Two neighbouring coordinates are on different sides if their difference is a noncompact root.
    sides = list(accumulate(odd if letter == "A" else odd[:-1], xor, initial=False))
    if (letter == "C" and odd[-1]) or (letter == "D" and odd[-1] != odd[-2]):
        yield f"U({len(sides)})", list(range(1, len(sides) + 1))
        return
    for side in (False, True):
        own = [i + 1 for i, other in enumerate(sides) if other == side]
        if not own:
            continue
        if letter in "AC":
            yield f"{'U' if letter == 'A' else 'Sp'}({len(own)})", own
        else:  # in type B, the factor of odd size is the one whose short roots are compact
            is_odd = letter == "B" and side == (sides[-1] != odd[-1])
            yield f"SO({2 * len(own) + 1 if is_odd else 2 * len(own)})", own


def _flipped_factors(letter: str, odd: list[bool]) -> Iterator[tuple[str, list[int]]]:
    """Yield the same for SL(n,R), SL(n,H) and SO(2a+1,2b+1)."""
    if letter == "A":
        size = len(odd) + 1
        yield f"SO({size})" if size % 2 or any(odd) else f"Sp({size // 2})", list(range(1, size // 2 + 1))
        return
    sides = list(accumulate(odd[:-2], xor, initial=False))
    for side in (False, True):
        if own := [i + 1 for i, other in enumerate(sides) if other == side]:
            yield f"SO({2 * len(own) + 1})", own


def _simple_roots_on(coordinates: Coordinates, places: list[int], name: str) -> list[Root]:
    """Return the simple roots of a classical factor: e1 - e2, e2 - e3 and so on, in its own coordinates."""
    datum = coordinates.datum
    points = {root: list(chain(*weight_blocks(coordinates.numbers(root.vector)))) for root in datum.compact_simple}
    first_place = {root: next(i + 1 for i, x in enumerate(point) if x) for root, point in points.items()}
    own = sorted((root for root in points if first_place[root] in places), key=lambda x: (first_place[x], points[x]))
    if not own or not name.startswith("U"):
        return own
    # Unless the last simple root of G is the only noncompact one, the roots of U(n) have some of their signs changed.
    chains = ([datum.compact_simple[i] for i in nodes] for _, nodes in compact_components(datum))
    roots = next(roots for roots in chains if own[0] in roots)
    return roots if own.index(roots[0]) <= own.index(roots[-1]) else roots[::-1]


def _of_determinant_one(unitary: list[CompactFactor]) -> list[CompactFactor]:
    """Return the factors of S(U(p) x U(q)), given U(p) and U(q)."""
    special = [factor._replace(name="S" + factor.name) for factor in unitary if factor.simple_roots]
    if len(unitary) == 1:
        return special
    if not special:
        return [_CIRCLE]
    return [*special, _CIRCLE._replace(note=f"the centre of S({unitary[0].name} x {unitary[1].name})")]
