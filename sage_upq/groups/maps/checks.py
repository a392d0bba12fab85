"""
Necessary conditions for a linear map to be that of a subgroup.

The roots alone would accept (3, 4) as a map from A2 to A1, and the adjoint module too would accept (2, 2) from C2. No
test here is sufficient.
"""

from collections import Counter
from collections.abc import Iterator

from sage_upq.groups.coordinates.base import Coordinates
from sage_upq.groups.maps.linear import Map
from sage_upq.groups.roots.dynkin import cartan_on, components
from sage_upq.groups.roots.modules import full_depth, roots_of, weyl_dimension
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.kernels.expansion import series
from sage_upq.kernels.expansion.terms import Cut, Orbit
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Vector, combination, folded, negated, plus, scaled, unit

#: The fundamental modules at the ends of a diagram are tried, up to this dimension. It takes in the spinors of SO(20).
_SMALL_DIMENSION = 600


def _by_kind(datum: RootDatum) -> dict[str, list[Vector]]:
    standard = system_of(datum)
    noncompact = list(map(standard.vector, standard.noncompact))
    return {"compact": [root.vector for root in datum.compact_roots], "noncompact": noncompact}


def _check_roots(group: Coordinates, subgroup: Coordinates, restriction: Map) -> None:
    theirs = _by_kind(group.datum)
    for kind, roots in _by_kind(subgroup.datum).items():
        images = {restriction(root) for root in theirs[kind]}
        for root in roots:
            if images.isdisjoint((root, negated(root))):
                name = subgroup.text(scaled(root, 2))
                raise ValueError(f"the {kind} root {name} of H is not the restriction of a {kind} root of G")


def _small_modules(datum: RootDatum) -> Iterator[tuple[str, Counter[Vector]]]:
    """Yield the weights of the adjoint module and of the small fundamental ones, each after its name."""
    roots = [root.vector for root in datum.positive_roots.values()]
    yield "the adjoint module", Counter([*roots, *map(negated, roots), *[(0,) * datum.dimension] * datum.rank])
    for _, nodes in components(datum.cartan, range(datum.rank)):
        cartan, rank = cartan_on(datum.cartan, nodes), len(nodes)
        system, simple = roots_of(cartan), [datum.simple[node].vector for node in nodes]
        for i, node in enumerate(nodes):
            is_end = sum(map(bool, cartan[i])) <= 2
            if is_end and weyl_dimension(cartan, unit(i, rank)) <= _SMALL_DIMENSION:
                module = Orbit(cartan, tuple(unit(j, rank) for j in range(rank)), unit(i, rank))
                cut, highest = (
                    Cut(sum(full_depth(module)), full_depth(module)),
                    datum.with_labels(unit(node, datum.rank)),
                )
                depths, counts = series.weights(module, system.roots, system.lengths, cut)
                weights = (plus(highest, combination(depth, simple), -1) for depth in depths.tolist())
                yield f"the fundamental module of the node {node + 1}", Counter(dict(zip(weights, counts.tolist())))


def _is_character(datum: RootDatum, weights: Counter[Vector]) -> bool:
    """Tell whether some weights are symmetric, and by Klimyk's rule hold no type a negative number of times."""
    if any(weights[root.reflect(weight)] != count for weight, count in weights.items() for root in datum.simple):
        return False
    types: Counter[Vector] = Counter()
    rho = datum.with_labels([1] * datum.rank)
    for weight, count in tracked(weights.items(), "weights"):
        parameter, sign = folded(plus(weight, rho), datum.simple)
        types[parameter] += sign * count
    return min(types.values()) >= 0


def check_subgroup(group: Coordinates, subgroup: Coordinates, restriction: Map) -> None:
    """Raise ``ValueError`` with the first cause that is found, if the map is not that of a subgroup."""
    own = subgroup.datum
    _check_roots(group, subgroup, restriction)
    if restriction.matrix().rank() < own.dimension:
        raise ValueError("its rows are dependent, so a circle of H would lie in no torus of G")
    if any(label % 1 for column in zip(*restriction.rows) for label in own.labels_of(column)):
        raise ValueError("a fundamental module of G restricts to weights that are not integral on the coroots of H")
    if not group.datum.has_equal_rank or not own.has_equal_rank:  # then K's torus does not see the characters
        return
    for name, weights in _small_modules(group.datum):
        restricted: Counter[Vector] = Counter()
        for weight, count in weights.items():
            restricted[restriction(weight)] += count
        if not _is_character(own, restricted):
            raise ValueError(f"{name} of G does not restrict to a character of H")
