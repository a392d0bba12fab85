"""
The parabolic subalgebras that give the modules with cohomology, each once, in a time proportional to their number.

Up to K, a parabolic subalgebra is a face of a chamber inside K's. A compact factor of its Levi factor has no effect on
the module, so the modules are the faces whose Levi factors have none. The weight lambda must vanish on the Levi factor.

A face is chosen node by node. The Levi factor starts as G, and the next node is *kept* in it, or is *cut* out by one of
the edges of its simple factor. A factor is *open* while it has a node to come, and then *closed*. So the faces are the
paths through a tree of choices.

What can still be chosen depends only on the open factors, and on which of their nodes are noncompact. That is a
*stage*, and there are far fewer stages than paths. The paths from each stage are counted first. The listing then never
enters a branch that has no module, or none of a low degree.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sage_upq.groups.roots.chambers import chamber_count
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.edges import Edge, SimpleFactor
from sage_upq.groups.roots.positive_system import PositiveSystem, odd_across, system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Doubled, Vector, dot, plus

MAX_MODULES = 10**6

#: The nodes of a simple factor, in increasing order.
Nodes = tuple[int, ...]
#: Whether each simple root is noncompact.
Parities = tuple[bool, ...]


class _Stage(NamedTuple):
    node: int
    open_factors: tuple[Nodes, ...]
    #: The nodes of no open factor count as compact, so that stages that differ only there are one.
    odd: Parities


class _Choice(NamedTuple):
    edge: Edge
    #: The nodes of the factors that it closes.
    closed: Nodes
    next_stage: _Stage


class Parabolic(NamedTuple):
    """A face, by the nearest chamber that has it. Lambda, which is dominant there, and rho are doubled."""

    system: PositiveSystem
    levi: Nodes
    lam: Doubled
    rho: Doubled
    #: The number of the weights of u in p, and their sum.
    degree: int
    sum_in_p: Vector


def _after(parabolic: Parabolic, choice: _Choice) -> Parabolic:
    """Go to the chamber of an edge. The weights of p that are positive on it leave the Levi factor for u."""
    system, levi, lam, rho, degree, sum_in_p = parabolic
    if choice.edge.degree:
        sum_in_p = plus(sum_in_p, system.vector(choice.edge.sum_in_p))
    for wall in choice.edge.walls:
        mirror = system.simple[wall]
        system, lam, rho = system.across(wall), mirror.reflect(lam), mirror.reflect(rho)
    return Parabolic(system, levi + choice.closed, lam, rho, degree + choice.edge.degree, sum_in_p)


def _only_on(nodes: Nodes, odd: Parities) -> Parities:
    return tuple(is_odd and i in nodes for i, is_odd in enumerate(odd))


class _Tree:
    """The choices at each stage, found once. They leave out the edges of over ``max_degree``."""

    def __init__(self, datum: RootDatum, lam: Doubled, max_degree: float) -> None:
        self._datum, self._lam, self._max_degree = datum, lam, max_degree
        self.choices, self._factors_on = cache(self._find_choices), cache(self._find_factors)
        self._factor = cache(lambda nodes, odd: SimpleFactor(datum, nodes, odd))
        self.root = _Stage(0, self._factors_on(tuple(range(datum.rank))), tuple(system_of(datum).odd))

    def _find_factors(self, nodes: Nodes) -> tuple[Nodes, ...]:
        return tuple(tuple(sorted(component.nodes)) for component in components(self._datum.cartan, nodes))

    def _is_compact(self, factor: Nodes, odd: Parities) -> bool:
        """Tell whether a factor has neither a noncompact simple root nor a complex one."""
        return not any(odd[i] or len(self._datum.orbits[i]) > 1 for i in factor)

    def _find_choices(self, stage: _Stage) -> list[_Choice]:
        can_keep = not dot(self._lam, self._datum.simple[stage.node].coroot)
        kept = [self._choice(stage.node, Edge(), stage.open_factors, stage.odd)] if can_keep else []
        return [choice for choice in (*kept, *self._cuts(stage)) if choice is not None]

    def _cuts(self, stage: _Stage) -> Iterator[_Choice | None]:
        """Yield a choice for each edge at the node. Its factor falls into the pieces on the other nodes."""
        node, open_factors, odd = stage
        own = next(factor for factor in open_factors if node in factor)
        others = tuple(factor for factor in open_factors if factor != own)
        pieces = self._factors_on(tuple(i for i in own if i != node))
        if self._is_compact(own, odd):
            yield self._choice(node, Edge(), others + pieces, odd)
            return
        for edge in self._factor(own, _only_on(own, odd)).edges(node, self._max_degree):
            beyond = list(odd)
            for wall in edge.walls:
                beyond = odd_across(self._datum, beyond, wall)
            yield self._choice(node, edge, others + pieces, tuple(beyond))

    def _choice(self, node: int, edge: Edge, factors: tuple[Nodes, ...], odd: Parities) -> _Choice | None:
        """Return the choice that leaves these factors after ``node``; or None if it closes a compact one."""
        closed = [factor for factor in factors if factor[-1] <= node]
        if any(self._is_compact(factor, odd) for factor in closed):
            return None
        still_open = tuple(sorted(factor for factor in factors if factor[-1] > node))
        return _Choice(edge, sum(closed, ()), _Stage(node + 1, still_open, _only_on(sum(still_open, ()), odd)))


class Catalogue:
    """The modules in the good range whose lambda is conjugate to the dominant ``lam``, up to a degree."""

    def __init__(self, datum: RootDatum, lam: Doubled, max_degree: float) -> None:
        if max_degree >= len(system_of(datum).noncompact):  # then each chamber gives a module
            _check_length(chamber_count(datum))
        self._datum, self._lam, self._max_degree = datum, lam, max_degree
        self._tree, self._paths = _Tree(datum, lam, max_degree), cache(self._count_paths)

    def _count_paths(self, stage: _Stage, room: float) -> int:
        """Count the ways to go on from a stage that add at most ``room`` to the degree."""
        if room < 0:
            return 0
        if stage.node == self._datum.rank:
            return 1
        checkpoint()
        count = 0
        for choice in self._tree.choices(stage):  # a generator would double the depth of the recursion
            count += self._paths(choice.next_stage, room - choice.edge.degree)
        _check_length(count)
        return count

    def __len__(self) -> int:
        return self._paths(self._tree.root, self._max_degree)

    def __iter__(self) -> Iterator[Parabolic]:
        standard = system_of(self._datum)
        start = Parabolic(standard, (), self._lam, standard.twice_rho, 0, (0,) * self._datum.dimension)
        pending = [(self._tree.root, start)]
        while pending:
            stage, so_far = pending.pop()
            if stage.node == self._datum.rank:
                yield so_far._replace(levi=tuple(sorted(so_far.levi)))
                continue
            for choice in self._tree.choices(stage):
                if self._paths(choice.next_stage, self._max_degree - so_far.degree - choice.edge.degree):
                    pending.append((choice.next_stage, _after(so_far, choice)))


def _check_length(least: int) -> None:
    if least > MAX_MODULES:
        raise TooLargeError(f"this list is too large: it has over {MAX_MODULES:,} modules; max_degree= gives fewer")
