"""Cohomological induction from a character of a Levi factor, in any range. In the weakly fair one it is A_q(lambda)."""

from sage_upq.aliases import Input, Weight
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.roots.atlas_height import twice_atlas_floor
from sage_upq.groups.subgroups import levi_subgroup
from sage_upq.groups.unique import told_by_state, trusted
from sage_upq.invariants import lowest
from sage_upq.representations.arguments.aq_module import read_arguments, state_of
from sage_upq.representations.single_sum import SingleSum
from sage_upq.tables.extent import TWICE_ATLAS_STEP
from sage_upq.vectors import Doubled, negated, plus, reduced, scaled

#: The hash of an Euler characteristic seeks its lowest K-types if they are at most this many simple roots up.
_DEEPEST_HASHED = 50


class InducedModule(SingleSum):
    """The Blattner sum on the weights of u in p."""

    _named_by = ()

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self._xi()), tuple(self._lam()), self._group

    def _twice_rho_u(self) -> Doubled:
        return self._parameter.system.twice_rho_outside(self._parameter.levi)

    def _xi(self) -> Weight:
        total = self._twice_rho_u()
        return self._coordinates.write(scaled(reduced(total), 2) if any(total) else total)

    def _twice_lam(self) -> Doubled:
        return plus(self._parameter.lam, self._parameter.chamber, -1)

    def _lam(self) -> Weight:
        return self._coordinates.write(self._twice_lam())

    def _twice_top(self) -> int:
        return lowest.twice_top(self._parameter)

    def _tempered_terms(self) -> dict[Doubled, int]:
        return lowest.tempered_terms(self._sums, self._twice_top())

    def _latex_(self) -> str:
        xi, lam = weight_latex(self._xi()), weight_latex(self._lam())
        if self._coordinates.in_fundamental_weights:  # a sum has no brackets of its own
            xi, lam = (rf"\left({weight}\right)" for weight in (xi, lam))
        return rf"A_{{\mathfrak{{q}}{xi}}}{lam}"

    def _is_good(self) -> bool:
        return min(self._parameter.twice_labels) > 0

    def _description(self) -> str:
        xi = "" if self._parameter.datum.centre else f"xi = {weight_text(self._xi())}, "
        levi = levi_subgroup(self._parameter.system, self._parameter.levi)
        rest = f"Levi factor {levi} and lambda = {weight_text(self._lam())}"
        return f"A_q(lambda) of {self._group.name()} with {xi}{rest}{self._coordinates.style_note()}"

    def _dual_state(self) -> tuple[object, ...]:
        return state_of(self._group, negated(self._twice_rho_u()), negated(self._twice_lam()), any_range=True)


@told_by_state
class EulerCharacteristic(InducedModule):
    """The one term of ``AqModule.euler_characteristic``. It need not be a representation, so it stands only in sums."""

    def __init__(
        self,
        xi: Input,
        lam: Input,
        group: Input,
        *,
        signatures: Input = None,
        convention: Input = None,
        style: Input = None,
    ) -> None:
        self._state = state_of(*read_arguments(xi, lam, group, signatures, convention, style), any_range=True)

    def __hash__(self) -> int:
        """Far outside the range, the search for the lowest K-types is too long to make for every ``terms()``."""
        depth = self._twice_top() - twice_atlas_floor(self._parameter.system, self._parameter.origin)
        return super().__hash__() if depth <= TWICE_ATLAS_STEP * _DEEPEST_HASHED else hash(self._state)

    def _atlas_call(self) -> str:
        raise ValueError(
            "an Euler characteristic need not be a representation, so it has no expression for Atlas; "
            "in the weakly fair range it is an AqModule, which has one"
        )

    def _repr_(self) -> str:
        return f"Euler characteristic for {self._description()}"

    def _latex_(self) -> str:
        return rf"\chi\, {super()._latex_()}"

    def dual(self) -> "EulerCharacteristic":
        """Return that of the opposite parabolic subalgebra and of -lambda."""
        return trusted(EulerCharacteristic, *self._dual_state())
