"""
What fixes a real form: for each factor a Dynkin diagram, an involution of it, the noncompact nodes, and a lattice.

If the involution moves nothing, G and K have equal rank. Otherwise it flips a factor of type A, D or E6, or it
exchanges two copies of one factor, which makes a complex group. K's torus has a coordinate for each orbit of nodes, and
one for each circle in the centre of G.
"""

from collections.abc import Iterator, Sequence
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


class Lattice(Enum):
    """The weights of a factor."""

    SIMPLY_CONNECTED = "simply connected"
    #: In type A, those of GL(n): the factor is U(p,q), GL(n,H) or GL(n,C). With no nodes, n is 1.
    GENERAL = "general linear"
    #: In Sp(2n,R), halves too.
    METAPLECTIC = "metaplectic"
    #: That of U(1), but written in halves.
    SPIN = "Spin(2)"


class RealFactor(NamedTuple):
    """A factor of G, which is simple but for its centre. A complex one has two copies of its diagram."""

    letter: str
    rank: int
    action: Action = Action.FIXES
    #: Numbered from 1 within the factor.
    noncompact: tuple[int, ...] = ()
    lattice: Lattice = Lattice.SIMPLY_CONNECTED

    def copies(self) -> int:
        """Return the number of copies of its diagram."""
        return 2 if self.action is Action.EXCHANGES else 1

    def diagrams(self) -> Factors:
        """Return its part of the Cartan type."""
        return ((self.letter, self.rank),) * self.copies() if self.rank else ()

    def has_centre(self) -> bool:
        """Tell whether its centre has a positive dimension."""
        return self.lattice in (Lattice.GENERAL, Lattice.SPIN)

    def has_circle(self) -> bool:
        """Tell whether its centre holds a circle. That of GL(n,H) is the real numbers."""
        return self.has_centre() and self.action is not Action.FLIPS

    def involution(self) -> list[int] | None:
        """Return the image of each of its nodes, all numbered from 0; or None if the diagram has no flip."""
        n = self.rank
        if self.action is Action.FIXES:
            return list(range(n))
        if self.action is Action.EXCHANGES:
            return [*range(n, 2 * n), *range(n)]
        if self.letter == "A" and (n > 1 or self.has_centre()):
            return list(reversed(range(n)))
        if self.letter == "D":
            return [*range(n - 2), n - 1, n - 2]
        return [5, 1, 4, 3, 2, 0] if (self.letter, n) == ("E", 6) else None

    def torus_type(self) -> tuple[str, int]:
        """Return the Cartan type whose ambient space gives the coordinates of K's torus."""
        if self.action is not Action.FLIPS:
            return self.letter, self.rank
        return {"A": ("C", (self.rank + 1) // 2), "D": ("B", self.rank - 1), "E": ("F", 4)}[self.letter]

    def torus_nodes(self) -> Sequence[int]:
        """Return the node of that type, from 0, that each orbit is."""
        return _ORBITS_OF_E6 if (self.letter, self.action) == ("E", Action.FLIPS) else range(self.torus_type()[1])

    def dimension(self) -> int:
        """Return that of its part of K's torus."""
        return self.torus_type()[1] + self.has_circle()

    def compact(self) -> "RealFactor":
        """Return the compact form of one copy of its diagram."""
        lattice = self.lattice if self.has_centre() else Lattice.SIMPLY_CONNECTED
        return RealFactor(self.letter, self.rank, lattice=lattice)


CIRCLE = RealFactor("A", 0, lattice=Lattice.GENERAL)


class Torus(NamedTuple):
    """The Cartan type that has the roots on K's torus, and the node of it, from 0, that each orbit is."""

    factors: Factors
    nodes: tuple[int, ...]


class Form(NamedTuple):
    """A real form, or its universal cover. Its nodes are numbered from 1 through all the factors."""

    parts: tuple[RealFactor, ...]
    is_cover: bool = False

    def placed(self) -> Iterator[tuple[RealFactor, int]]:
        """Yield each factor with the number of the nodes before it."""
        start = 0
        for part in self.parts:
            yield part, start
            start += part.rank * part.copies()

    def numbered_nodes(self) -> list[int]:
        """Return the nodes that have a number in a principal series: all but the second copies of complex factors."""
        return [start + i for part, start in self.placed() for i in range(part.rank)]

    @property
    def factors(self) -> Factors:
        """The Cartan type."""
        return tuple(diagram for part in self.parts for diagram in part.diagrams())

    @property
    def noncompact(self) -> tuple[int, ...]:
        """The noncompact nodes."""
        return tuple(start + node for part, start in self.placed() for node in part.noncompact)

    @property
    def involution(self) -> tuple[int, ...]:
        """The image of each node; empty if none moves."""
        images = [start + image + 1 for part, start in self.placed() for image in part.involution() or ()]
        return () if images == sorted(images) else tuple(images)

    def has_equal_rank(self) -> bool:
        """Tell whether K has the rank of G."""
        return all(part.action is Action.FIXES for part in self.parts)

    def has_centre(self) -> bool:
        """Tell whether the centre has a positive dimension."""
        return any(part.has_centre() for part in self.parts)

    def is_unitary(self) -> bool:
        """Tell whether this is U(p,q) or its cover, with some roots, on the diagram that its name gives."""
        part, *others = self.parts
        is_general = part.lattice is Lattice.GENERAL and part.action is Action.FIXES
        return is_general and not others and part.rank > 0 and len(part.noncompact) <= 1

    def is_linear(self) -> bool:
        """Tell whether this is neither a universal cover nor has a metaplectic factor."""
        return self == self.linear()

    def linear(self) -> "Form":
        """Return the linear form that this one covers."""
        plain = Lattice.SIMPLY_CONNECTED
        return Form(tuple(x._replace(lattice=plain) if x.lattice is Lattice.METAPLECTIC else x for x in self.parts))

    def whole(self) -> "Form":
        """Return the compact form, whose torus is this one's whole Cartan subalgebra."""
        return Form(tuple(part.compact() for part in self.parts for _ in range(part.copies())))

    def torus(self) -> Torus:
        """Return the Cartan type for the coordinates of K's torus. With equal rank it is G's own."""
        nodes: list[int] = []
        for part in self.parts:
            nodes += [len(nodes) + node for node in part.torus_nodes()]
        return Torus(tuple(part.torus_type() for part in self.parts if part.rank), tuple(nodes))


def parts_of_diagram(factors: Factors, noncompact: Sequence[int], involution: Sequence[int]) -> tuple[RealFactor, ...]:
    """Return the simply connected factors, or raise ``ValueError`` if the involution is not a standard one."""

    def is_at(part: RealFactor, index: int, start: int) -> bool:
        if not involution:
            return part.action is Action.FIXES
        images, diagrams = part.involution(), part.diagrams()
        if images is None or factors[index : index + len(diagrams)] != diagrams:
            return False
        return list(involution[start : start + len(images)]) == [start + image + 1 for image in images]

    parts, start, index = [], 0, 0
    while index < len(factors):
        letter, rank = factors[index]
        own = tuple(node - start for node in noncompact if start < node <= start + rank)
        candidates = (RealFactor(letter, rank, action, own) for action in Action)
        part = next((candidate for candidate in candidates if is_at(candidate, index, start)), None)
        if part is None:
            raise ValueError(
                f"the involution must fix the factor {letter}{rank}, or exchange it node by node with a copy that "
                "follows it, or flip it: reverse type A or E6, or exchange the last two nodes of type D"
            )
        parts.append(part)
        start, index = start + rank * part.copies(), index + part.copies()
    return tuple(parts)
