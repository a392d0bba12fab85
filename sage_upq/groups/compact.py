"""The maximal compact subgroup K: its factors, and where each sits."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import xor

from sage_upq.groups.cartan import Factors
from sage_upq.groups.coordinates import Coordinates
from sage_upq.groups.dynkin import Component, components
from sage_upq.groups.names import simple_name
from sage_upq.groups.root_datum import RootDatum
from sage_upq.groups.subgroups import Subgroup
from sage_upq.vectors import dot, scaled


def compact_components(datum: RootDatum) -> list[Component]:
    """Return the simple factors of K, by the indices of its simple roots."""
    roots = datum.compact_simple
    return components([tuple(dot(x.vector, row.coroot) for x in roots) for row in roots], range(len(roots)))


def _listed(noun: str, items: Sequence[object]) -> str:
    return f"{noun}{'s' * (len(items) > 1)} " + ", ".join(map(str, items))


def _classical_factors(letter: str, odd: list[bool]) -> Iterator[tuple[str, list[int]]]:
    """Yield the factors of K in a classical group, each with the numbers of its coordinates."""
    sides = list(accumulate(odd if letter == "A" else odd[:-1], xor, initial=False))
    if (letter == "C" and odd[-1]) or (letter == "D" and odd[-1] != odd[-2]):
        yield f"U({len(sides)})", list(range(1, len(sides) + 1))
        return
    for side in (False, True):
        own = [i + 1 for i, other in enumerate(sides) if other == side]
        size = len(own) if letter in "AC" else 2 * len(own) + (letter == "B" and side != (sides[-1] == odd[-1]))
        if own:
            yield {"A": "U", "C": "Sp"}.get(letter, "SO") + f"({size})", own


def compact_subgroup(coordinates: Coordinates, factors: Factors, by_coordinates: bool) -> Subgroup:
    """Return K. The factors of a classical group have their own ambient coordinates; others are told by their roots."""
    datum, ((letter, rank), *others) = coordinates.datum, factors
    if by_coordinates and not others and letter in "ABCD":
        classical = _classical_factors(letter, [i in datum.noncompact for i in range(rank)])
        remark = f", modulo the centre of U({rank + 1})" * (letter == "A" and not datum.centre)
        return Subgroup((name, _listed("coordinate", places) + remark) for name, places in classical)
    found = []
    for own, nodes in compact_components(datum):
        dimension = {"E6": 78, "E7": 133, "E8": 248, "F4": 52, "G2": 14}.get(f"{own}{len(nodes)}", 0)
        roots = [coordinates.text(scaled(datum.compact_simple[i].vector, 2)) for i in nodes]
        found.append((simple_name(own, [False] * len(nodes), -dimension), _listed("simple root", roots)))
    return Subgroup(found + [("U(1)", "")] * (datum.rank - len(datum.compact_simple)))
