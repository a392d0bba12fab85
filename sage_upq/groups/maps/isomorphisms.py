"""Isomorphisms between the diagrams of simple factors, and between two forms of equal rank."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import compress, permutations, product

from sage_upq.groups.maps.linear import Map
from sage_upq.groups.roots.dynkin import Component, components
from sage_upq.groups.roots.positive_system import odd_across, system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import Vector, unit

#: Between two chambers with few noncompact simple roots there is a way that never has this many more.
_DETOUR = 3


def matchings(
    cartan: Sequence[Vector], factor: Component, other_cartan: Sequence[Vector], other: Component
) -> Iterator[dict[int, int]]:
    """Yield the isomorphisms from one simple diagram to another, as maps of nodes, from Bourbaki's order on."""
    nodes, rank = other.nodes, len(other.nodes)
    orders = [nodes, nodes[::-1], [*nodes[:-2], *nodes[:-3:-1]]]
    if rank == 4:
        orders += [[first, nodes[1], third, fourth] for first, third, fourth in permutations([nodes[0], *nodes[2:]])]
    if rank == 6:
        orders.append([nodes[i] for i in (5, 1, 4, 3, 2, 0)])
    for order in dict.fromkeys(map(tuple, orders)) if rank == len(factor.nodes) else ():
        images = dict(zip(factor.nodes, order))
        if all(cartan[i][j] == other_cartan[images[i]][images[j]] for i, j in product(images, repeat=2)):
            yield images


def _way_to(datum: RootDatum, nodes: Sequence[int], target: dict[int, bool]) -> tuple[int, ...] | None:
    """Return noncompact walls that lead to a chamber with these parities on some nodes, if any do."""
    start = tuple(system_of(datum).odd)
    most = max(sum(start[i] for i in nodes), sum(target.values())) + _DETOUR
    ways: dict[tuple[bool, ...], tuple[int, ...]] = {start: ()}
    pending = deque([start])
    while pending:
        odd = pending.popleft()
        if all(odd[i] == target[i] for i in nodes):
            return ways[odd]
        for wall in (i for i in nodes if odd[i]):
            beyond = tuple(odd_across(datum, odd, wall))
            if beyond not in ways and sum(beyond[i] for i in nodes) <= most:
                ways[beyond] = (*ways[odd], wall)
                pending.append(beyond)
    return None


def _noncompact_count(datum: RootDatum, nodes: Sequence[int]) -> int:
    return sum(not datum.is_compact(root) for root in datum.roots_on(nodes))


def _best_matching(
    source: RootDatum, factor: Component, target: RootDatum, other: Component
) -> tuple[tuple[int, ...], dict[int, int]] | None:
    """Return the way to a chamber of ``target``, and the node of ``source`` that each of its nodes is there."""
    if _noncompact_count(source, factor.nodes) != _noncompact_count(target, other.nodes):
        return None
    options = list(matchings(target.cartan, other, source.cartan, factor))
    parities = [{i: j in source.noncompact for i, j in nodes.items()} for nodes in options]
    at_once = [all(is_odd == (i in target.noncompact) for i, is_odd in own.items()) for own in parities]
    for index in sorted(range(len(options)), key=lambda k: not at_once[k]):
        if (way := _way_to(target, other.nodes, parities[index])) is not None:
            return way, options[index]
    return None


def isomorphism(source: RootDatum, target: RootDatum) -> Map | None:
    """
    Return a map of weights from one group of equal rank to another with the same Lie algebra, or None if it has not.

    The circles of the centres are matched in order. That of U(p,q) is scaled to keep weights integral, if it can be.
    """
    sizes = [(own.has_equal_rank, own.rank, own.dimension, len(own.table)) for own in (source, target)]
    if sizes[0] != sizes[1]:
        return None
    left = components(source.cartan, range(source.rank))
    word: tuple[int, ...] = ()
    nodes: dict[int, int] = {}
    for other in components(target.cartan, range(target.rank)):
        options = ((factor, _best_matching(source, factor, target, other)) for factor in left)
        if (found := next(((factor, best) for factor, best in options if best is not None), None)) is None:
            return None
        factor, (way, own_nodes) = found
        left.remove(factor)
        word, nodes = (*word, *way), nodes | own_nodes
    chamber, units = system_of(target, word), [unit(j, source.dimension) for j in range(source.dimension)]

    def columns(scales: Sequence[int]) -> list[Vector]:
        labels = ([source.labels_of(x)[nodes[i]] for i in range(target.rank)] for x in units)
        charges = ([scale * charge for scale, charge in zip(scales, source.charges_of(x))] for x in units)
        return [chamber.from_standard(target.with_labels(*pair)) for pair in zip(labels, charges)]

    scales = [1] * len(target.centre)
    for k, form in enumerate(target.centre):
        for scale in (sign * size for size in range(1, sum(form) + 1) for sign in (1, -1)):
            trial = [*scales[:k], scale, *scales[k + 1 :]]
            if not any(x % 1 for column in columns(trial) for x in compress(column, form)):
                scales = trial
                break
    return Map(tuple(zip(*columns(scales))))
