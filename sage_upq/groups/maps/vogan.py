"""
The symmetric subgroups that serve a chamber. Each is a second Vogan diagram on the chamber's Dynkin diagram.

That is an involution of the nodes that keeps the noncompact ones, and some *painted* nodes among those that it fixes.
H's roots are the "compact" roots of that diagram, and G's parity makes them compact or noncompact. H holds K1 if the
involution fixes K1's simple roots, and they are even on the painted nodes. By Borel and de Siebenthal, K2 can move the
paint until each of its own diagrams has it on one node at most.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_upq.groups.coordinates.compact import cartan_matrix_of, compact_components
from sage_upq.groups.maps.condition import is_in_k2
from sage_upq.groups.maps.isomorphisms import matchings
from sage_upq.groups.maps.linear import Map, Subform
from sage_upq.groups.roots.data import restricted_datum, semisimple_datum
from sage_upq.groups.roots.dynkin import Component, components
from sage_upq.groups.roots.forms import CIRCLE, Form, RealFactor
from sage_upq.groups.roots.positive_system import PositiveSystem, system_of
from sage_upq.vectors import Offset, Vector, combination, dot, plus, reduced, scaled


class Diagram(NamedTuple):
    """A second Vogan diagram on the simple roots of a chamber."""

    system: PositiveSystem
    involution: tuple[int, ...]
    painted: frozenset[int]

    def is_painted(self, root: Offset) -> bool | None:
        """Tell whether the second involution is -1 on a root's vector; or None if it moves the root."""
        if any(root[i] != root[image] for i, image in enumerate(self.involution)):
            return None
        # Where it exchanges two joined nodes, it turns round the bracket of their vectors.
        cartan = self.system.datum.cartan
        joined = (i for i, image in enumerate(self.involution) if i < image and cartan[i][image])
        return sum(root[i] for i in (*self.painted, *joined)) % 2 == 1


def _involutions(system: PositiveSystem, factors: list[Component]) -> Iterator[dict[int, int]]:
    """Yield those of some simple factors that keep the noncompact nodes. Each is flipped, exchanged or fixed."""
    if not factors:
        yield {}
        return
    cartan, first = system.datum.cartan, factors[0]
    for other in factors:
        for images in matchings(cartan, first, cartan, other):
            is_involution = other is not first or all(images[images[i]] == i for i in images)
            if is_involution and all(system.odd[i] == system.odd[j] for i, j in images.items()):
                for rest in _involutions(system, [own for own in factors[1:] if own is not other]):
                    yield images | {j: i for i, j in images.items()} | rest


def _paintings(nodes: Sequence[int], painted: frozenset[int], even: Sequence[Offset]) -> Iterator[frozenset[int]]:
    """Yield the ways to paint some more nodes that leave these roots even. Each is checked once its nodes are done."""
    if any(sum(root[i] for i in painted) % 2 for root in even if not any(root[i] for i in nodes)):
        return
    if not nodes:
        yield painted
        return
    yield from _paintings(nodes[1:], painted, even)
    yield from _paintings(nodes[1:], painted | {nodes[0]}, even)


def diagrams(system: PositiveSystem) -> Iterator[Diagram]:
    """Yield the diagrams that serve a chamber, other than that of G itself. Several may be one subgroup up to K."""
    datum, nodes = system.datum, range(system.datum.rank)
    of_k1: list[Offset] = []
    k2_nodes: list[int] = []
    for factor in compact_components(datum):
        roots = [system.compact_simple[i].vector for i in factor.nodes]
        if is_in_k2(system, factor):
            k2_nodes += [root.index(1) for root in roots]
        else:
            of_k1 += roots
    for images in _involutions(system, components(datum.cartan, nodes)):
        involution = tuple(images[i] for i in nodes)
        if any(Diagram(system, involution, frozenset()).is_painted(root) is not False for root in of_k1):
            continue
        in_k2 = components(datum.cartan, [i for i in k2_nodes if images[i] == i])
        noncompact = [i for i in nodes if system.odd[i] and images[i] == i]
        for choice in product(*([None, *own] for _, own in in_k2)):
            for painted in _paintings(noncompact, frozenset(i for i in choice if i is not None), of_k1):
                if painted or involution != tuple(nodes):
                    yield Diagram(system, involution, painted)


def key(diagram: Diagram) -> Hashable:
    """
    Return what K keeps of a subgroup, in any chamber: the involution of the weights, and the numbers of painted roots.

    Two subgroups that an outer automorphism exchanges have the same numbers. They differ in the parities of the paint
    on Sage's simple roots, which a reflection of K changes only by those of its coroot.
    """
    system, involution, _ = diagram
    datum = system.datum
    standard = [system.offset(scaled(root.vector, 2)) or () for root in datum.simple]
    images = [system.vector([root[i] for i in involution]) for root in standard]
    of_k = [[datum.compact_simple[i].coroot for i in nodes] for _, nodes in compact_components(datum)]
    counts = [0] * (len(of_k) + datum.rank)
    factor_of = {i: min(nodes) for _, nodes in components(datum.cartan, range(datum.rank)) for i in nodes}
    for root, _ in datum.table:
        if diagram.is_painted(root):
            if dot(root, system.odd) % 2:
                counts[len(of_k) + factor_of[next(i for i, x in enumerate(root) if x)]] += 1
            else:
                vector = system.vector(root)
                counts[next(k for k, coroots in enumerate(of_k) if any(dot(x, vector) for x in coroots))] += 1
    moved = {factor_of[i] for i, image in enumerate(involution) if i != image}
    inner = [i for i in range(datum.rank) if factor_of[i] not in moved]
    parities = sum(bool(diagram.is_painted(standard[i])) << i for i in inner)
    changes = [sum(dot(root.coroot, datum.simple[i].vector) % 2 << i for i in inner) for root in datum.compact_simple]
    while changes:  # Gauss's elimination modulo 2
        first = changes.pop()
        parities, changes = min(parities, parities ^ first), [min(own, own ^ first) for own in changes]
    return tuple(images), tuple(counts), parities


def _central_rows(form: Form, diagram: Diagram) -> Iterator[Vector]:
    """Yield the charges of G that the involution fixes. It negates that of a factor whose diagram it reverses."""
    centred = [(part, start) for part, start in form.placed() if part.has_circle()]
    charge_at = {
        start + i: row for (part, start), row in zip(centred, diagram.system.datum.centre) for i in range(part.rank)
    }
    for (part, start), row in zip(centred, diagram.system.datum.centre):
        first, last = (diagram.involution[start], diagram.involution[start + part.rank - 1]) if part.rank else (0, 0)
        other = charge_at.get(first) if part.rank else row
        if other == row and first <= last:
            yield row
        elif other is not None and other != row and start < first:
            yield plus(row, other, 1 if first <= last else -1)


def subform(form: Form, diagram: Diagram) -> Subform:
    """Return the subgroup of a diagram: simply connected factors on the chamber's roots, and then circles."""
    system, involution, painted = diagram
    datum = system.datum
    second = restricted_datum(semisimple_datum(datum.cartan, [], datum.table), involution, painted)
    # On a weight, the entry of an orbit is the sum of its labels.
    entries = [tuple(map(sum, zip(*(system.simple[i].coroot for i in orbit)))) for orbit in second.orbits]
    offsets = [root.vector for root in system_of(second).compact_simple]
    order = sorted(range(len(offsets)), key=lambda i: offsets[i], reverse=True)
    roots, is_odd = [second.compact_simple[i] for i in order], [system.odd[orbit[0]] for orbit in second.orbits]
    parts, rows = [], []
    for letter, nodes in components(cartan_matrix_of(roots), range(len(roots))):
        noncompact = tuple(k + 1 for k, i in enumerate(nodes) if dot(offsets[order[i]], is_odd) % 2)
        parts.append(RealFactor(letter, len(nodes), noncompact=noncompact))
        rows += [combination(roots[i].coroot, entries) for i in nodes]
    kernel = matrix(QQ, len(roots), second.rank, [root.vector for root in roots]).right_kernel_matrix()
    circles = [reduced(combination(list(map(int, row * row.denominator())), entries)) for row in kernel]
    circles += _central_rows(form, diagram)
    return Subform(Form((*parts, *[CIRCLE] * len(circles))), Map((*rows, *circles)))
