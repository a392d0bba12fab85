"""Reductive subgroups that hold the torus, and the Levi factors among them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, zip_longest

from sage.structure.sage_object import SageObject

from sage_upq.groups.names.printing import complex_name, flipped_name, latex_name, simple_name
from sage_upq.groups.roots.dynkin import Component, components
from sage_upq.groups.roots.forms import Action, Form
from sage_upq.groups.roots.orbits import Kind, Orbit
from sage_upq.groups.roots.positive_system import PositiveSystem
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import dot

#: The centres of U(p,q), GL(n,C) and GL(n,H).
_CENTRES = {Action.FIXES: "U(1)", Action.EXCHANGES: "GL(1,C)", Action.FLIPS: "GL(1,R)"}


class Subgroup(SageObject):
    r"""
    A reductive subgroup, up to a finite cover: its factors, each with a note on where it sits.

    Where a factor of a Levi factor could lie on long roots or on short ones, it says which.

    EXAMPLES::

        sage: from sage_upq import AqModule, RealForm
        sage: AqModule([1, 0], 0, 'Sp(4,R)').levi_factor(), AqModule([1, -1], 0, 'Sp(4,R)').levi_factor()
        (SU(1,1)[long] x U(1), SU(1,1)[short] x U(1))
        sage: RealForm('SO(6,2)').maximal_compact_subgroup()
        SO(6) x SO(2)
          SO(6): coordinates 1, 2, 3
          SO(2): coordinate 4
    """

    def __init__(self, factors: Iterable[tuple[str, str]], lengths: Iterable[str] | None = None) -> None:
        """Each factor has a name and a note. Its length is 'long' or 'short' if its name leaves that open, or empty."""
        self._factors = tuple(factors)
        #: None if they were not given, as in what release 0.2 saved.
        self._lengths = None if lengths is None else tuple(lengths)

    def __reduce__(self) -> tuple[object, ...]:
        return Subgroup, (self._factors, self._lengths)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subgroup) or self._factors != other._factors:
            return False
        return self._lengths == other._lengths or None in (self._lengths, other._lengths)

    def __hash__(self) -> int:
        return hash(self._factors)

    def _with_lengths(self) -> list[tuple[str, str]]:
        return list(zip_longest(self.factors(), self._lengths or (), fillvalue=""))

    def _repr_(self) -> str:
        product = " x ".join(f"{name}[{length}]" if length else name for name, length in self._with_lengths())
        return "\n  ".join([product, *(f"{name}: {note}" for name, note in self._factors if note)])

    def _latex_(self) -> str:
        return r" \times ".join(
            rf"{latex_name(name)}_{{\mathrm{{{length}}}}}" if length else latex_name(name)
            for name, length in self._with_lengths()
        )

    def factors(self) -> list[str]:
        r"""
        Return the names of the factors.

        EXAMPLES::

            sage: from sage_upq import RealForm
            sage: RealForm('E7(-25)').maximal_compact_subgroup().factors()
            ['E6(-78)', 'U(1)']
        """
        return [name for name, _ in self._factors]


def _names(
    whole: RootDatum, involution: Sequence[int], is_odd: Sequence[bool], found: Iterable[Component]
) -> Iterator[tuple[str, Component]]:
    """Name the real forms on some components of a whole diagram. Of two that are exchanged, the first is named."""
    for component in found:
        letter, nodes = component
        images, odd = [involution[i] for i in nodes], [is_odd[i] for i in nodes]
        if images == nodes:
            roots = whole.roots_on(nodes) if letter in "EFG" else []
            character = sum(2 if dot(key, is_odd) % 2 else -2 for key in roots) - len(nodes)
            yield simple_name(letter, odd, character), component
        elif images[0] in nodes:
            if (letter, len(nodes)) == ("D", 4):  # its fixed end may have any of three numbers; the others are not odd
                odd = [odd[0] or odd[2] or odd[3], odd[1], False, False]
            yield flipped_name(letter, odd), component
        elif min(nodes) < min(images):
            yield complex_name(letter, len(nodes)), component


def factor_names(system: PositiveSystem, found: Iterable[Component]) -> Iterator[tuple[str, Component]]:
    """Name those on some components of G's whole diagram, for the simple roots of a chamber."""
    datum = system.datum
    is_odd = [system.odd[datum.orbit_of[node]] for node in range(datum.whole.rank)]
    return _names(datum.whole, datum.involution, is_odd, found)


def _with_centre(form: Form, whole: RootDatum, named: list[tuple[str, Component]], centre: list[str]) -> Subgroup:
    """Return a Levi factor from its simple factors, and what it adds to the centre of G."""
    factors = components(whole.cartan, range(whole.rank))
    centre = sorted(centre + [_CENTRES[part.action] for part in form.parts if part.has_centre()])
    lengths = [_root_length(component, factors) for _, component in named] + [""] * len(centre)
    return Subgroup(((name, "") for name in [name for name, _ in named] + centre), lengths)


def levi_subgroup(form: Form, system: PositiveSystem, nodes: Sequence[int]) -> Subgroup:
    """Return the Levi factor on some simple roots."""
    datum = system.datum
    if form.is_unitary():
        blocks = unitary_blocks(system.pattern() or "a" * datum.dimension, nodes)
        return Subgroup((f"U({block.count('a')},{block.count('b')})", "") for block in blocks)
    found = components(datum.whole.cartan, [i for k in nodes for i in datum.orbits[k]])
    # Each node outside adds a dimension to the centre. For two that are exchanged, one is compact and one is split.
    centre = ["U(1)" if len(orbit) == 1 else "GL(1,C)" for k, orbit in enumerate(datum.orbits) if k not in nodes]
    return _with_centre(form, datum.whole, list(factor_names(system, found)), centre)


def real_levi_subgroup(form: Form, top: Orbit, nodes: Sequence[int]) -> Subgroup:
    """Return the Levi factor of a real parabolic subgroup, on some nodes of the open orbit ``top``."""
    whole, bottom = top.datum.whole, top.bottom(nodes)
    involution = [bottom.image(i) if i in nodes else i for i in range(whole.rank)]
    is_odd = [kind is Kind.NONCOMPACT for kind in bottom.kinds]
    named = list(_names(whole, involution, is_odd, components(whole.cartan, nodes)))
    outside = [(i, top.partner(i)) for i in range(whole.rank) if i not in nodes]
    centre = ["GL(1,R)" if i == partner else "GL(1,C)" for i, partner in outside if i <= partner]
    return _with_centre(form, whole, named, centre)


def unitary_blocks(pattern: str, nodes: Sequence[int]) -> list[str]:
    """Cut a pattern into the blocks of a Levi factor. The i-th simple root joins two neighbours."""
    cuts = [0, *(i + 1 for i in range(len(pattern)) if i not in nodes)]
    return [pattern[start:end] for start, end in pairwise(cuts)]


def _root_length(component: Component, factors: list[Component]) -> str:
    """Say whether a component of type A is on long or on short roots, if its diagram has room for it on both."""
    whole = next(factor for factor in factors if component.nodes[0] in factor.nodes)
    if component.letter != "A" or whole.letter in "ADE":
        return ""
    # In Bourbaki's order the long simple roots come first in types B and F, and last in types C and G.
    long = {"B": whole.nodes[:-1], "F": whole.nodes[:2], "C": whole.nodes[-1:], "G": whole.nodes[-1:]}[whole.letter]
    if len(component.nodes) > min(len(long), len(whole.nodes) - len(long)):
        return ""
    return "long" if component.nodes[0] in long else "short"
