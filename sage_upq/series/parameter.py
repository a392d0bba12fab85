"""A Harish-Chandra parameter with its Blattner sum: the door from weights to offsets."""

from functools import cached_property

from sage_upq.aliases import Input
from sage_upq.counting.blattner import BlattnerSum, frame_of
from sage_upq.groups.k_type import is_typed, read_k_type
from sage_upq.groups.positive_system import PositiveSystem, positive_system
from sage_upq.groups.real_form import RealForm
from sage_upq.reading.values import warn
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

    @cached_property
    def _tells_parametrisations_apart(self) -> bool:
        return not any(x % 2 for x in self.datum.twice_rho_c) and self.system.offset(self.datum.twice_rho_c) is None

    def read(
        self, mu: Input, highest_weight: Input = None, signed: bool = False, what: str = "mu"
    ) -> tuple[Doubled, int]:
        """Read a K-type, as ``read_k_type`` does, and warn if it looks like a highest weight that was typed as mu."""
        weight, sign = read_k_type(mu, highest_weight, self.group, signed, what)
        if (
            self._tells_parametrisations_apart
            and is_typed(mu)
            and self.offset(plus(weight, self.datum.twice_rho_c)) is not None
        ):
            keyword = "highest_weight=" if what == "mu" else "KType(highest_weight=...)"
            warn(f"this Harish-Chandra parameter is off the lattice of the series; give a highest weight as {keyword}")
        return weight, sign
