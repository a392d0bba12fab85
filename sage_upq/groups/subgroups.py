"""Reductive subgroups that hold the torus, and the Levi factors among them."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from sage.structure.sage_object import SageObject

from sage_upq.groups.dynkin import Component, components
from sage_upq.groups.names import latex_name, simple_name
from sage_upq.groups.positive_system import PositiveSystem
from sage_upq.vectors import dot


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
