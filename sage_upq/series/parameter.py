"""A Harish-Chandra parameter with its Blattner sum: the door from weights to offsets."""

from functools import cached_property

from sage_upq.counting.blattner import BlattnerSum, frame_of
from sage_upq.groups.positive_system import PositiveSystem, positive_system
from sage_upq.groups.real_form import RealForm
from sage_upq.vectors import Doubled, Offset, Vector, dot, plus


class Parameter:
    """An offset is a weight less the lowest K-type, in the simple roots for which ``lam`` is dominant."""

    def __init__(self, group: RealForm, lam: Doubled) -> None:
        self.group = group
        self.datum = group.root_datum()
        self.lam = lam

    def __reduce__(self) -> tuple[object, ...]:
        return Parameter, (self.group, self.lam)

    @cached_property
    def system(self) -> PositiveSystem:
        """The positive system."""
        return positive_system(self.datum, self.lam)

    @cached_property
    def lowest(self) -> Doubled:
        """The Harish-Chandra parameter of the lowest K-type."""
        return plus(self.lam, self.system.twice_rho_n)

    @cached_property
    def labels(self) -> Vector:
        """The pairings of lambda with its simple coroots."""
        return tuple(dot(self.lam, root.coroot) // 2 for root in self.system.simple)

    @cached_property
    def total(self) -> BlattnerSum:
        """Blattner's formula."""
        frame = frame_of(self.system.noncompact, self.system.compact_simple, self.datum.rank)
        return BlattnerSum(frame, tuple(dot(self.lowest, root.coroot) // 2 for root in self.datum.compact_simple))

    def offset(self, mu: Doubled) -> Offset | None:
        """Return the offset of ``mu``, or None if it does not differ from the lowest K-type by roots."""
        return self.system.offset(plus(mu, self.lowest, -1))
