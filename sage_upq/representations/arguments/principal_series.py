"""
Reading the weight of a principal series, in each of the ways that it can be given.

It is a weight of the whole Cartan subalgebra. But the two halves (a, b) of one in a complex factor name the same
character of M as the one weight a + w0(b), so only that is kept.
"""

from contextlib import suppress
from itertools import islice

from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageRational
from sage_upq.formulas.standard_modules import open_orbit
from sage_upq.groups.coordinates.base import Coordinates, coordinates_of, halved
from sage_upq.groups.parameters import check_linear, read_group, with_group
from sage_upq.groups.real_form import RealForm, with_form
from sage_upq.groups.roots.forms import Action, Form
from sage_upq.groups.roots.orbits import Kind
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.invariants.m_types import is_lorentz, symmetric_spin
from sage_upq.reading.values import (
    brief,
    is_list,
    is_number_zero,
    naming_decimal_commas,
    read_choice,
    read_nodes,
    read_vector,
)
from sage_upq.vectors import Doubled, Root, Vector, dot, negated, plus, reflected, scaled, way_to_dominant

#: The numbers of the nodes outside the Levi factor, or None for a minimal parabolic subgroup.
Crossed = tuple[int, ...] | None


def group_of_lam(group: RealForm) -> RealForm:
    """Return a group whose weights have the coordinates of lambda."""
    if group.has_discrete_series():
        return group
    return with_form(group, Form(tuple(part.compact() for part in group.coordinates().form.parts)))


def whole_lam(twice: Doubled, group: RealForm) -> Vector:
    """Return lambda itself on the whole Cartan subalgebra, with 0 on the second copy of a complex factor."""
    whole: list[int] = []
    entries = iter(twice)
    for part in group.coordinates().form.parts:
        size = part.rank + part.has_centre()
        whole += [x // 2 for x in islice(entries, size)] + [0] * size * (part.copies() - 1)
    return tuple(whole)


def charges_of_lam(twice: Doubled, group: RealForm) -> Doubled:
    """Return the charges of twice lambda on the circles in the centre. M does not see the centre of GL(n,H)."""
    centred = (part for part in group.coordinates().form.parts if part.has_centre())
    charges = group_of_lam(group).root_datum().charges_of(twice)
    return tuple(charge for part, charge in zip(centred, charges) if part.has_circle())


def _classes(group: RealForm) -> dict[int, tuple[int, ...]]:
    """
    Return, for each node of lambda that is not M's, the nodes of the whole diagram that must be crossed with it.

    A real parabolic subgroup holds M, and with a simple root its partner under -theta.
    """
    top, numbered = open_orbit(group.root_datum()), enumerate(group.coordinates().form.numbered_nodes(), 1)
    return {number: (node, top.partner(node)) for number, node in numbered if top.kinds[node] is not Kind.COMPACT}


def levi_nodes(group: RealForm, crossed: Crossed) -> list[int]:
    """Return the nodes of the Levi factor on the whole diagram."""
    classes = _classes(group)
    outside = {node for number in (classes if crossed is None else crossed) for node in classes[number]}
    return [node for node in range(group.rank()) if node not in outside]


def roots_of_levi(group: RealForm, crossed: Crossed) -> list[Root]:
    """Return its simple roots, in the coordinates of lambda."""
    levi, simple = levi_nodes(group, crossed), group_of_lam(group).root_datum().simple
    return [root for node, root in zip(group.coordinates().form.numbered_nodes(), simple) if node in levi]


def _read_crossed(value: Input, group: RealForm) -> Crossed:
    nodes, classes = group.coordinates().form.numbered_nodes(), _classes(group)
    is_one = not is_list(value) and not isinstance(value, str | set | frozenset)
    crossed = read_nodes([value] if is_one else value, "crossed", "a crossed node")
    if wrong := [number for number in crossed if not 1 <= number <= len(nodes)]:
        raise ValueError(f"the nodes are numbered from 1 to {len(nodes)}, so {wrong[0]} is not one")
    together = {number: sorted({nodes.index(x) + 1 for x in own if x in nodes}) for number, own in classes.items()}
    if not all(number in together and set(together[number]).issubset(crossed) for number in crossed):
        listed = ", ".join(dict.fromkeys(map(str, together.values())))
        choices = f"it must be made of some of {listed}" if listed else "it has none but itself"
        raise ValueError(f"crossed={crossed} gives no real parabolic subgroup of {group.name()}: {choices}")
    return None if crossed == list(classes) else tuple(crossed)


def read_state(
    lam: Input, group: Input, crossed: Input, style: Input, convention: Input, spin: Input
) -> tuple[RealForm, Doubled, Crossed]:
    """Return the group, twice lambda, and the crossed nodes."""
    is_atlas = read_choice(convention, "convention", ("atlas",)) is not None
    if spin is not None and (is_atlas or not is_number_zero(lam)):
        raise ValueError("give a principal series either by lam or by spin=, which has no convention")
    if not is_number_zero(lam):
        lam, group = with_group(lam, group, style, "lam")
    elif group is None:
        raise ValueError("the spherical principal series needs its group" if spin is None else "spin= needs group=")
    group = read_group(group, style)
    check_linear(group, "principal series")
    crossed = None if crossed is None else _read_crossed(crossed, group)
    twice = _read_lam(lam, group, is_atlas, crossed) if spin is None else _read_spin(spin, group)
    what = "the spin" if spin is not None else "lam - rho" if is_atlas else "lam"
    levi, its = ("M", "M's") if crossed is None else ("the Levi factor", "its")
    for root in roots_of_levi(group, crossed):
        if dot(twice, root.coroot) < 0:
            name = group_of_lam(group).coordinates().text(scaled(root.vector, 2))
            raise ValueError(f"{what} must be dominant for {levi}, but it is negative on {its} simple root {name}")
    return group, twice, crossed


@naming_decimal_commas
def _read_lam(lam: Input, group: RealForm, is_atlas: bool, crossed: Crossed) -> Doubled:
    """Atlas's lambda is ours plus the rho of the same coordinates."""
    source, entries = _entries(lam, group)
    if is_atlas:
        entries = [x - halved(shift) for x, shift in zip(entries, system_of(source.datum).twice_rho)]
    twice = source.doubled(entries, "with convention='atlas', lam - rho" if is_atlas else "lam")
    if source is group_of_lam(group).coordinates():
        return twice
    seconds = set(levi_nodes(group, crossed)).difference(group.coordinates().form.numbered_nodes())
    if any(source.datum.labels_of(twice)[node] for node in seconds):
        raise ValueError("with crossed=, lam of a complex group is one weight of K's torus, and not two halves")
    return joined(twice, group)


def _entries(lam: Input, group: RealForm) -> tuple[Coordinates, list[SageRational]]:
    """Return the entries of lambda, after the coordinates that they are in: with one half of each pair, or both."""
    coordinates, of_lam = group.coordinates(), group_of_lam(group).coordinates()
    whole, own = coordinates.whole, coordinates_of(lam)
    if is_number_zero(lam):
        return whole, [QQ.zero()] * whole.datum.dimension
    if coordinates.is_whole(lam):
        return whole, whole.read(lam, "lam")
    if own is not None and coordinates.has_torus_of(own) and not of_lam.has_torus_of(own):
        raise ValueError(f"in {group.name()}, lam is a weight of the whole Cartan subalgebra, and not one of K's torus")
    try:
        return of_lam, of_lam.read(lam, "lam")
    except ValueError:
        with suppress(ValueError):
            return whole, whole.read(lam, "lam")
        raise


def joined(twice: Doubled, group: RealForm) -> Doubled:
    """Return a + w0(b) for the halves (a, b) of a weight."""
    first: list[int] = []
    second: list[int] = []
    entries = iter(twice)
    for part in group.coordinates().form.parts:
        size = part.rank + part.has_centre()
        first += islice(entries, size)
        second += islice(entries, size) if part.action is Action.EXCHANGES else [0] * size
    datum = group_of_lam(group).root_datum()
    _, longest = way_to_dominant(negated(system_of(datum).twice_rho), datum.simple)
    return plus(first, reflected(tuple(second), longest))


def _read_spin(spin: Input, group: RealForm) -> Doubled:
    """The first coordinate is that of A. It only has to be an integer or a half together with the others."""
    if not is_lorentz(group):
        raise ValueError(f"spin= is for the groups SO(n,1), and not for {group.name()}: give lam")
    rank = group.rank() - 1
    given = read_vector(spin if is_list(spin) or isinstance(spin, str) else [spin], "the spin")
    if len(given) not in (1, max(1, rank)):
        raise ValueError(f"in {group.name()} the spin is one number, or a highest weight of M with {rank} coordinates")
    fraction = given[0] - given[0].floor()
    if any(2 * x != int(2 * x) or x - x.floor() != fraction for x in given):
        raise ValueError(f"the spin must be made of integers or of half-integers, not {brief(spin)}")
    if not rank and given[0] != fraction:
        raise ValueError(f"in {group.name()}, M is the centre, so the spin is 0 or 1/2")
    point = [fraction, *(given if len(given) == rank else symmetric_spin(given[0], rank))][: rank + 1]
    return group_of_lam(RealForm(group, style="ambient")).coordinates().read_integral(point, "the spin")
