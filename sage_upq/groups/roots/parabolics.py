"""
The parabolic subalgebras that give the modules with cohomology, each once, in a time proportional to their number.

Up to K, a parabolic subalgebra is a face of a chamber inside K's. A compact factor of its Levi factor has no effect on
the module, so the modules are the faces whose Levi factors have none. The weight lambda must vanish on the Levi factor.

A face is chosen node by node. The Levi factor starts as G. The next node either stays in it, or is cut out by an edge
of that type in the Levi factor's own chambers; up to K there are only a few such edges. What can still be chosen
depends only on the *stage*: the factors that have a node to come, and which of their nodes are noncompact. So the
choices at a stage are found once, and counting them first shows which lead to no module, or to none of a low degree.
"""

from collections.abc import Iterator
from functools import cache, partial, reduce
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_array, zero_rows
from sage_upq.groups.roots.chambers import chamber_count
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.positive_system import PositiveSystem, odd_across, system_of, walls_to
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import Doubled, Offset, Vector, dot, plus, unit

MAX_MODULES = 10**6


class Parabolic(NamedTuple):
    """A face, by the nearest chamber that has it. Lambda, which is dominant there, and rho are doubled."""

    system: PositiveSystem
    levi: tuple[int, ...]
    lam: Doubled
    rho: Doubled
    #: The number of the weights of u in p, and their sum.
    degree: int
    sum_in_p: Vector


class _Stage(NamedTuple):
    node: int
    factors: tuple[tuple[int, ...], ...]
    #: Whether each simple root is noncompact and in one of those factors.
    odd: tuple[bool, ...]


class _Edge(NamedTuple):
    """The walls on the way to an edge's chamber; and the weights of p that are positive on it, by number and by sum."""

    walls: tuple[int, ...] = ()
    degree: int = 0
    sum_in_p: Offset = ()


class _Choice(NamedTuple):
    edge: _Edge
    #: The nodes of the factors that this choice completes.
    finished: tuple[int, ...]
    stage: _Stage


class _Factor:
    """The roots of a simple factor of a Levi factor, as arrays, in a chamber whose noncompact nodes are ``odd``."""

    def __init__(self, datum: RootDatum, table: NDArray, nodes: tuple[int, ...], odd: tuple[bool, ...]) -> None:
        self._datum, self._nodes = datum, nodes
        outside = [i for i in range(datum.rank) if i not in nodes]
        roots, coroots = table[zero_rows(table[:, 0, outside])].transpose(1, 0, 2)
        labels = roots @ integer_array(datum.cartan).T
        labels[:, outside] = 0
        keys = list(map(tuple, roots.tolist()))
        is_complex = integer_array([key in datum.complex_roots for key in keys]) != 0
        is_noncompact = (roots @ integer_array(odd) % 2 == 1) & ~is_complex
        compact_coroots = coroots[~is_noncompact]
        self._compact_simple = compact_coroots[compact_coroots @ labels[~is_noncompact].sum(axis=0) == 2]
        self._mirrors, self._mirror_coroots = labels[is_noncompact], coroots[is_noncompact]
        self._mirrors_on_compact = self._mirrors @ self._compact_simple.T
        # A root whose double is a weight of p too stands for two weights, whose sum is three times the root.
        in_p, is_half = is_complex | is_noncompact, integer_array([key in datum.halves for key in keys])
        self._coroots_of_p, self._counts = coroots[in_p], (1 + is_half)[in_p]
        self._sums = (roots * (1 + 2 * is_half)[:, None])[in_p]

    def edges(self, node: int, max_degree: float) -> Iterator[_Edge]:
        """
        Yield the conjugates of a fundamental weight in K's chamber.

        The last wall on the way to any but the first is noncompact, and on its near side lies another of them.
        """
        found = [unit(node, self._datum.rank)]
        for labels in found:
            weight = integer_array(labels)
            pairings = self._mirror_coroots @ weight
            ahead = numpy.flatnonzero(pairings > 0)
            stays = (self._compact_simple @ weight >= pairings[ahead, None] * self._mirrors_on_compact[ahead]).all(
                axis=1
            )
            images = weight - pairings[ahead[stays], None] * self._mirrors[ahead[stays]]
            found += [image for image in dict.fromkeys(map(tuple, images.tolist())) if image not in found]
            signs = numpy.sign(self._coroots_of_p @ weight)
            degree = int(abs(signs) @ self._counts)
            if degree <= max_degree:
                yield _Edge(walls_to(self._datum, labels, self._nodes), degree, tuple((signs @ self._sums).tolist()))


class Catalogue:
    """The modules in the good range whose lambda is conjugate to the dominant ``lam``, up to a degree."""

    def __init__(self, datum: RootDatum, lam: Doubled, max_degree: float) -> None:
        if max_degree >= len(system_of(datum).noncompact):  # then each chamber gives a module
            _check_length(chamber_count(datum))
        self._datum, self._lam, self._max_degree = datum, lam, max_degree
        self._table = integer_array(datum.table)
        self._choices, self._count = cache(self._find_choices), cache(self._find_count)
        self._factor, self._connected = cache(self._make_factor), cache(self._find_connected)
        self._first = _Stage(0, self._connected(tuple(range(datum.rank))), tuple(system_of(datum).odd))

    def __len__(self) -> int:
        return self._count(self._first, self._max_degree)

    def __iter__(self) -> Iterator[Parabolic]:
        standard = system_of(self._datum)
        whole = Parabolic(standard, (), self._lam, standard.twice_rho, 0, (0,) * self._datum.dimension)
        pending = [(self._first, whole)] if len(self) else []
        while pending:
            stage, so_far = pending.pop()
            if stage.node == self._datum.rank:
                yield so_far._replace(levi=tuple(sorted(so_far.levi)))
                continue
            room = self._max_degree - so_far.degree
            for choice in self._choices(stage):
                if choice.edge.degree <= room and self._count(choice.stage, room - choice.edge.degree):
                    pending.append((choice.stage, _after(so_far, choice)))

    def _find_count(self, stage: _Stage, room: float) -> int:
        """Count the ways to go on from a stage that add at most ``room`` to the degree."""
        if stage.node == self._datum.rank:
            return 1
        checkpoint()
        count = 0
        for choice in self._choices(stage):
            if choice.edge.degree <= room:
                count += self._count(choice.stage, room - choice.edge.degree)
        _check_length(count)
        return count

    def _find_choices(self, stage: _Stage) -> list[_Choice]:
        node = stage.node
        own = next(factor for factor in stage.factors if node in factor)
        others = tuple(factor for factor in stage.factors if factor != own)
        choices = []
        if not dot(self._lam, self._datum.simple[node].coroot):
            choices.append(self._choice(node, stage.factors, stage.odd, _Edge()))
        pieces = others + self._connected(tuple(i for i in own if i != node))
        own_odd = tuple(is_odd and i in own for i, is_odd in enumerate(stage.odd))
        is_compact = self._is_compact(own, own_odd)
        for edge in [_Edge()] if is_compact else self._factor(own, own_odd).edges(node, self._max_degree):
            odd = reduce(partial(odd_across, self._datum), edge.walls, list(stage.odd))
            choices.append(self._choice(node, pieces, tuple(odd), edge))
        return [choice for choice in choices if choice is not None]

    def _choice(
        self, node: int, factors: tuple[tuple[int, ...], ...], odd: tuple[bool, ...], edge: _Edge
    ) -> _Choice | None:
        """Return the step past ``node``, unless it leaves a compact factor that has no node to come."""
        finished = [factor for factor in factors if factor[-1] <= node]
        if any(self._is_compact(factor, odd) for factor in finished):
            return None
        left = tuple(sorted(factor for factor in factors if factor[-1] > node))
        nodes = set().union(*left)
        stage = _Stage(node + 1, left, tuple(is_odd and i in nodes for i, is_odd in enumerate(odd)))
        return _Choice(edge, sum(finished, ()), stage)

    def _is_compact(self, factor: tuple[int, ...], odd: tuple[bool, ...]) -> bool:
        return not any(odd[i] or len(self._datum.orbits[i]) > 1 for i in factor)

    def _make_factor(self, nodes: tuple[int, ...], odd: tuple[bool, ...]) -> _Factor:
        return _Factor(self._datum, self._table, nodes, odd)

    def _find_connected(self, nodes: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
        return tuple(tuple(sorted(component.nodes)) for component in components(self._datum.cartan, nodes))


def _check_length(least: int) -> None:
    if least > MAX_MODULES:
        raise TooLargeError(f"this list is too large: it has over {MAX_MODULES:,} modules; max_degree= gives fewer")


def _after(parabolic: Parabolic, choice: _Choice) -> Parabolic:
    system, levi, lam, rho, degree, sum_in_p = parabolic
    if choice.edge.degree:
        sum_in_p = plus(sum_in_p, system.vector(choice.edge.sum_in_p))
    for wall in choice.edge.walls:
        mirror = system.simple[wall]
        system, lam, rho = system.across(wall), mirror.reflect(lam), mirror.reflect(rho)
    return Parabolic(system, levi + choice.finished, lam, rho, degree + choice.edge.degree, sum_in_p)
