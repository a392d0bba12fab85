"""A Harish-Chandra parameter, with what the algorithms derive from it, each when first needed."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage_upq.counting.terms import Valid, valid_elements
from sage_upq.groups.positive_system import PositiveSystem, positive_system
from sage_upq.groups.real_form import RealForm
from sage_upq.kernels.sweep.network import Network, Point
from sage_upq.partitions.noncompact import (
    by_position,
    noncompact_system,
    spin_network,
    sweep_point,
    type_a_network,
)
from sage_upq.pieces.spans import Span
from sage_upq.residues.system import VectorSystem
from sage_upq.vectors import Vector, dot, plus


class Parameter:
    """Weights here are doubled, as in ``groups``. An *offset* is a weight less the lowest K-type, in simple roots."""

    def __init__(self, group: RealForm, lam: Vector) -> None:
        self.group = group
        self.datum = group.root_datum()
        self.lam = lam

    def __reduce__(self) -> tuple[Any, ...]:
        return Parameter, (self.group, self.lam)

    @cached_property
    def system(self) -> PositiveSystem:
        """The positive system."""
        return positive_system(self.datum, self.lam)

    @cached_property
    def labels(self) -> Vector:
        """The pairings of lambda with its simple coroots."""
        return tuple(dot(self.lam, root.coroot) // 2 for root in self.system.simple)

    @cached_property
    def lowest(self) -> Vector:
        """The lowest K-type."""
        return plus(self.lam, self.system.twice_rho_n)

    @cached_property
    def network(self) -> Network | None:
        """The noncompact roots for the sweep, if it applies."""
        return type_a_network(self.system) or spin_network(self.system)

    @cached_property
    def root_count(self) -> int:
        """The number of noncompact positive roots."""
        return self.network.degree + self.datum.rank if self.network else len(self.system.noncompact)

    @property
    def vectors(self) -> VectorSystem:
        """The noncompact roots for the other algorithms. Its points come from :meth:`embedded`."""
        return noncompact_system(self.system.noncompact, self.datum.rank, self.network is not None)

    def embedded(self, offset: Vector) -> Vector:
        """Return an offset in the coordinates of :attr:`vectors`."""
        return by_position(offset) if self.network else offset

    def offset(self, mu: Vector) -> Vector | None:
        """Return the offset of ``mu``, or None if it does not differ from the lowest K-type by roots."""
        return self.system.offset(plus(mu, self.lowest, -1))

    def point(self, offset: Vector) -> Point:
        """Return the weight with this offset, for the sweep."""
        assert self.network is not None
        return sweep_point([2 * label for label in self.labels], plus(self.network.root_sum, by_position(offset), 2))

    @cached_property
    def lowest_pairings(self) -> list[int]:
        """The pairings of the lowest K-type with K's simple coroots."""
        return [dot(self.lowest, root.coroot) // 2 for root in self.datum.compact_simple]

    def valid(self, offset: Vector, velocity: Vector = (), span: Span = (0, 0)) -> Iterator[Valid]:
        """Yield the terms of Blattner's formula that may not be zero."""
        return valid_elements(self.system.compact_simple, self.lowest_pairings, offset, velocity, span)
