"""
What fixes a real form: a Dynkin diagram, an involution of it, and the noncompact nodes among the fixed ones.

If the involution moves nothing, G and K have equal rank. Otherwise it flips a factor of type A, D or E6, or it
exchanges two copies of one factor, which makes a complex group. K's torus has a coordinate for each orbit of nodes.
"""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from sage_upq.groups.roots.cartan import Factors

#: The nodes of Sage's F4, from 0, that are the orbits {1, 6}, {2}, {3, 5} and {4} of E6.
_ORBITS_OF_E6 = (3, 0, 2, 1)


class Action(Enum):
    """What the involution does to a simple factor of the diagram."""

    FIXES = "fixes"
    FLIPS = "flips"
    EXCHANGES = "exchanges with the next"


class RealFactor(NamedTuple):
    """A simple factor of G. A complex one has two copies of its diagram."""

    letter: str
    rank: int
    action: Action = Action.FIXES
    #: Numbered from 1 within the factor.
    noncompact: tuple[int, ...] = ()

    def diagrams(self) -> Factors:
        """Return its part of the Cartan type."""
        return ((self.letter, self.rank),) * (2 if self.action is Action.EXCHANGES else 1)

    def involution(self) -> list[int] | None:
        """Return the image of each of its nodes, all numbered from 0; or None if the diagram has no flip."""
        n = self.rank
        if self.action is Action.FIXES:
            return list(range(n))
        if self.action is Action.EXCHANGES:
            return [*range(n, 2 * n), *range(n)]
        if self.letter == "A" and n > 1:
            return list(reversed(range(n)))
        if self.letter == "D":
            return [*range(n - 2), n - 1, n - 2]
        return [5, 1, 4, 3, 2, 0] if (self.letter, n) == ("E", 6) else None

    def torus_type(self) -> tuple[str, int]:
        """Return the Cartan type whose ambient space gives the coordinates of K's torus."""
        if self.action is not Action.FLIPS:
            return self.letter, self.rank
        return {"A": ("C", (self.rank + 1) // 2), "D": ("B", self.rank - 1), "E": ("F", 4)}[self.letter]


class Torus(NamedTuple):
    """A Cartan type that has the weight lattice of K's torus, and the node of it, from 0, that each orbit is."""

    factors: Factors
    nodes: tuple[int, ...]


class Form(NamedTuple):
    """A real form. Its nodes are numbered from 1 through all the factors."""

    factors: Factors
    noncompact: tuple[int, ...]
    is_metaplectic: bool = False
    #: The image of each node; empty if none moves.
    involution: tuple[int, ...] = ()

    @staticmethod
    def product(real_factors: Iterable[RealFactor]) -> "Form":
        """Return the form with these simple factors."""
        factors: list[tuple[str, int]] = []
        noncompact: list[int] = []
        involution: list[int] = []
        for factor in real_factors:
            start = len(involution)
            factors += factor.diagrams()
            noncompact += [start + node for node in factor.noncompact]
            involution += [start + image + 1 for image in factor.involution() or ()]
        moves = involution != sorted(involution)
        return Form(tuple(factors), tuple(noncompact), involution=tuple(involution) if moves else ())

    def real_factors(self) -> Iterator[RealFactor]:
        """Yield the simple factors, or raise ``ValueError`` if the involution is not one of the standard ones."""
        start, index = 0, 0
        while index < len(self.factors):
            letter, rank = self.factors[index]
            noncompact = tuple(node - start for node in self.noncompact if start < node <= start + rank)
            candidates = (RealFactor(letter, rank, action, noncompact) for action in Action)
            factor = next((own for own in candidates if self._has_at(own, index, start)), None)
            if factor is None:
                raise ValueError(
                    f"the involution must fix the factor {letter}{rank}, or exchange it node by node with a copy that "
                    "follows it, or flip it: reverse type A or E6, or exchange the last two nodes of type D"
                )
            yield factor
            start, index = start + rank * len(factor.diagrams()), index + len(factor.diagrams())

    def _has_at(self, factor: RealFactor, index: int, start: int) -> bool:
        if not self.involution:
            return factor.action is Action.FIXES
        images, diagrams = factor.involution(), factor.diagrams()
        if images is None or self.factors[index : index + len(diagrams)] != diagrams:
            return False
        return list(self.involution[start : start + len(images)]) == [start + image + 1 for image in images]

    def torus(self) -> Torus:
        """Return the Cartan type for the coordinates of K's torus. With equal rank it is G's own."""
        factors = []
        nodes: list[int] = []
        for factor in self.real_factors():
            letter, rank = factor.torus_type()
            own = _ORBITS_OF_E6 if (factor.letter, factor.action) == ("E", Action.FLIPS) else range(rank)
            start = len(nodes)
            nodes += [start + node for node in own]
            factors.append((letter, rank))
        return Torus(tuple(factors), tuple(nodes))
