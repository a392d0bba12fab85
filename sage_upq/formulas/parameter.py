"""The parameter of a representation, with its Blattner sum: the door from weights to offsets."""

from collections.abc import Sequence

from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.caching import cached_property
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.positive_system import positive_system
from sage_upq.kernels.expansion.terms import Orbit
from sage_upq.vectors import Doubled, Offset, dot, plus


class Parameter:
    """
    An infinitesimal character ``lam``, a positive system, and the simple roots of a Levi factor in that system.

    The system is that of the regular ``chamber``, by default ``lam``. An offset is a Harish-Chandra parameter less the
    ``origin``, in its simple roots. The origin is the lowest K-type, except outside the good range.
    """

    #: What the sum is tensored with.
    module: Orbit | None = None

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

    def is_good(self) -> bool:
        """Tell whether ``lam`` is regular and dominant, which is the good range."""
        return all(label > 0 for label in self.twice_labels)

    def is_weakly_good(self) -> bool:
        """Tell whether ``lam`` is dominant."""
        return min(self.twice_labels, default=0) >= 0

    @cached_property
    def total(self) -> BlattnerSum:
        """Blattner's formula."""
        frame = frame_of(self.vectors, self.system.compact_simple, self.datum.rank)
        base = tuple(dot(self.origin, root.coroot) // 2 for root in self.datum.compact_simple)
        return BlattnerSum(frame, base, self.module)

    def offset(self, mu: Doubled) -> Offset | None:
        """Return the offset of ``mu``, or None if it does not differ from the origin by roots."""
        return self.system.offset(plus(mu, self.origin, -1))
