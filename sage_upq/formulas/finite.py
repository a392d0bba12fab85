"""
A finite-dimensional module of G, as a sum with no vectors whose module is that one.

Its offsets count up from the lowest weight, in the restrictions of Sage's simple roots. A simple factor that K holds
whole needs no weights: its type stays one type, and goes into the base. So does one half of a complex factor, and
what is left there is a tensor product.
"""

from collections.abc import Iterator

from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.dynkin import cartan_on, components
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.kernels.expansion.terms import Orbit
from sage_upq.vectors import Doubled, Vector, dominant_for, negated, plus, unit


def _module_nodes(datum: RootDatum, labels: Vector) -> Iterator[int]:
    """Yield the nodes of the factors that stay in the module. Of two halves, that is the one that looks smaller."""
    for _, nodes in components(datum.whole.cartan, range(datum.whole.rank)):
        images = [datum.involution[node] for node in nodes]
        size, other_size = (sum(labels[node] for node in own) for own in (nodes, images))
        if set(images) != set(nodes):
            stays = (size, nodes) < (other_size, images)
        else:
            stays = images != nodes or any(datum.orbit_of[node] in datum.noncompact for node in nodes)
        if stays and size:
            yield from nodes


class Finite(Parameter):
    """The module whose highest weight, on the whole Cartan subalgebra, is half of ``highest``."""

    def __init__(self, group: RealForm, highest: Doubled) -> None:
        datum, whole = group.root_datum(), group.root_datum().whole
        nodes = sorted(_module_nodes(datum, whole.labels_of(highest)))
        of_dual = dominant_for(negated(highest), [whole.simple[node] for node in nodes])
        origin, standard = plus(datum.twice_rho_c, datum.restricted_weight(of_dual), -1), system_of(datum)
        super().__init__(group, plus(origin, standard.twice_rho_n, -1), standard.twice_rho)
        self._highest, self.vectors = highest, ()
        if nodes:
            cartan = cartan_on(whole.cartan, nodes)
            steps, labels = tuple(unit(datum.orbit_of[node], datum.rank) for node in nodes), whole.labels_of(of_dual)
            self.module = Orbit(cartan, steps, tuple(labels[node] // 2 for node in nodes))

    def __reduce__(self) -> tuple[object, ...]:
        return Finite, (self.group, self._highest)
