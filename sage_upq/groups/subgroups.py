"""Reductive subgroups that hold the torus: K with its centre, and Levi factors."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, groupby
from operator import xor

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from sage_upq.groups.cartan import Factors
from sage_upq.groups.coordinates import Coordinates
from sage_upq.groups.dynkin import Component, components
from sage_upq.groups.names import latex_name, simple_name
from sage_upq.groups.positive_system import PositiveSystem
from sage_upq.groups.root_datum import RootDatum
from sage_upq.vectors import dot, scaled


class Subgroup(SageObject):
    r"""
    A reductive subgroup, up to a finite cover: its factors, each with a note on where it sits.

    EXAMPLES::

        sage: from sage_upq import AqModule, RealForm
        sage: AqModule([1, 0], 0, 'Sp(4,R)').levi_factor()
        SU(1,1) x U(1)
        sage: RealForm('SO(6,2)').maximal_compact_subgroup()
        SO(6) x SO(2)
          SO(6): coordinates 1, 2, 3
          SO(2): coordinate 4
    """

    def __init__(self, factors: Iterable[tuple[str, str]]) -> None:
        self._factors = tuple(factors)

    def __reduce__(self) -> tuple[object, ...]:
        return Subgroup, (self._factors,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subgroup) and self._factors == other._factors

    def __hash__(self) -> int:
        return hash(self._factors)

    def _repr_(self) -> str:
        return "\n  ".join([" x ".join(self.factors()), *(f"{name}: {note}" for name, note in self._factors if note)])

    def _latex_(self) -> str:
        return latex_name(" x ".join(self.factors()))

    def factors(self) -> list[str]:
        r"""
        Return the names of the factors.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('E7(-25)').maximal_compact_subgroup().factors()
            ['E6(-78)', 'U(1)']
        """
        return [name for name, _ in self._factors]


def component_name(system: PositiveSystem, component: Component) -> str:
    """Name the real form on some of the simple roots."""
    letter, nodes = component
    roots = system.datum.roots_on(nodes) if letter in "EFG" else []
    character = sum(2 if dot(key, system.odd) % 2 else -2 for key in roots) - len(nodes)
    return simple_name(letter, [system.odd[i] for i in nodes], character)


def levi_subgroup(system: PositiveSystem, nodes: Sequence[int]) -> Subgroup:
    """Return the Levi factor on some simple roots. In U(p,q) its blocks are listed from the top down."""
    datum = system.datum
    if datum.centre:
        blocks = groupby(
            enumerate(system.pattern() or "a" * datum.dimension),
            key=lambda item: item[0] - sum(i < item[0] for i in nodes),
        )
        words = ([letter for _, letter in block] for _, block in blocks)
        return Subgroup((f"U({word.count('a')},{word.count('b')})", "") for word in words)
    names = [component_name(system, component) for component in components(datum.cartan, nodes)]
    return Subgroup((name, "") for name in names + ["U(1)"] * (datum.rank - len(nodes)))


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


@lru_cache(maxsize=32)
def hodge_form(standard: PositiveSystem, factors: Factors) -> list[int] | None:
    """
    Return the form on standard offsets that is 1 on the roots of p+ and -1 on those of p-, if the group is Hermitian.

    In each factor p+ holds the first noncompact one of Sage's simple roots; in SO(2n,2), the last.
    """
    rank, roots = standard.datum.rank, [root for root, _ in standard.compact_simple]
    centre = matrix(QQ, len(roots), rank, roots).right_kernel_matrix().echelon_form()
    form = [int(sum(column)) for column in centre.columns()]
    for (letter, size), end in zip(factors, accumulate(size for _, size in factors)):
        if letter == "D" and form[end - size : end] == [*[0] * (size - 2), 1, -1]:
            form[end - 2 : end] = -1, 1
    return form if any(form) and all(dot(form, root) for root in standard.noncompact) else None
