"""The parameter of a representation, with its Blattner sum: the door from weights to offsets."""

from collections.abc import Sequence

from sage_upq.aliases import Input
from sage_upq.blattner.sums import BlattnerSum, frame_of
from sage_upq.caching import cached_property
from sage_upq.groups.k_type import is_typed, read_k_type
from sage_upq.groups.positive_system import positive_system
from sage_upq.groups.real_form import RealForm
from sage_upq.reading.alerts import warn
from sage_upq.vectors import Doubled, Offset, dot, plus


class Parameter:
    """
    An infinitesimal character ``lam``, a positive system, and the simple roots of a Levi factor in that system.

    The system is that of the regular ``chamber``, by default ``lam``. An offset is a Harish-Chandra parameter less the
    ``origin``, in its simple roots. The origin is the lowest K-type, except outside the good range.
    """

    def __init__(self, group: RealForm, lam: Doubled, chamber: Doubled | None = None, levi: Sequence[int] = ()) -> None:
        self.group, self.lam, self.chamber, self.levi = group, lam, chamber or lam, levi
        self.datum = group.root_datum()
        self.system = positive_system(self.datum, self.chamber)
        inside = set(self.datum.weights_of_p(self.system.odd, self.datum.roots_on(levi))) if levi else set()
        #: The roots of u in p.
        self.vectors = tuple(x for x in self.system.noncompact if x not in inside) if inside else self.system.noncompact
        self.origin = plus(lam, self.system.twice_rho_n)
        for root in inside:
            self.origin = plus(self.origin, self.system.vector(root), -2)

    def __reduce__(self) -> tuple[object, ...]:
        return Parameter, (self.group, self.lam, self.chamber, self.levi)

    @cached_property
    def twice_labels(self) -> tuple[int, ...]:
        """Twice the pairings of ``lam`` with the simple coroots."""
        return tuple(dot(self.lam, root.coroot) for root in self.system.simple)

    @cached_property
    def total(self) -> BlattnerSum:
        """Blattner's formula."""
        frame = frame_of(self.vectors, self.system.compact_simple, self.datum.rank)
        return BlattnerSum(frame, tuple(dot(self.origin, root.coroot) // 2 for root in self.datum.compact_simple))

    def offset(self, mu: Doubled) -> Offset | None:
        """Return the offset of ``mu``, or None if it does not differ from the origin by roots."""
        return self.system.offset(plus(mu, self.origin, -1))

    @cached_property
    def _tells_parametrisations_apart(self) -> bool:
        rho_c = self.datum.twice_rho_c
        return self.group.coordinates().is_integral(rho_c) and self.system.offset(rho_c) is None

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
