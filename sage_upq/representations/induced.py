"""Cohomological induction from a character of a Levi factor, in any range. In the weakly fair one it is A_q(lambda)."""

from sage_upq.aliases import Input, Weight
from sage_upq.caching import cached_property
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.roots.atlas_height import twice_atlas_floor
from sage_upq.groups.subgroups import levi_subgroup
from sage_upq.groups.unique import told_by_state, trusted
from sage_upq.invariants import gelfand_kirillov, lowest
from sage_upq.representations.arguments.aq_module import read_arguments, state_of
from sage_upq.representations.cohomological import CohomologicallyInduced
from sage_upq.tables.extent import TWICE_ATLAS_STEP
from sage_upq.vectors import Doubled, negated, plus, reduced, scaled

#: The hash of an Euler characteristic seeks its lowest K-types if they are at most this many simple roots up.
_DEEPEST_HASHED = 50


class InducedFromLevi(CohomologicallyInduced):
    """What is induced from a character of a Levi factor: the Blattner sum on the weights of u in p."""

    _named_by = ()

    @cached_property
    def _lowest(self) -> list[Doubled]:
        return lowest.of_one_sum(self._sums)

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

    def _variety_dimension(self) -> int:
        if not self._parameter.is_good():
            raise ValueError(
                "the Gelfand-Kirillov dimension is known only in the good range, and this module is outside it"
            )
        return gelfand_kirillov.dimension(self._parameter)

    def _why_euler_characteristic(self) -> str | None:
        return None if self._parameter.is_good() else "this module is outside the good range"

    def _bernstein_degree(self) -> int:
        """Two gradings of one module differ by 1 - q times a sheaf on K.(u in p), which has a pole of a lower order."""
        series, parameter = self._hilbert_series(), self._parameter
        if parameter.is_weakly_good() or series.denominator().degree() == gelfand_kirillov.dimension(parameter):
            return series.numerator()(1)
        if self.is_zero():
            return 0
        raise ValueError(
            "the Bernstein degree of this module is not known: it is outside the good range, and the highest pole of "
            "its Hilbert series cancels, so what is left need not be the module's own"
        )

    def _latex_(self) -> str:
        xi, lam = weight_latex(self._xi()), weight_latex(self._lam())
        if self._coordinates.is_sum_of_fundamental_weights:  # a sum has no brackets of its own
            xi, lam = (rf"\left({weight}\right)" for weight in (xi, lam))
        return rf"A_{{\mathfrak{{q}}{xi}}}{lam}"

    def _description(self) -> str:
        xi = "" if self._coordinates.form.is_unitary() else f"xi = {weight_text(self._xi())}, "
        levi = levi_subgroup(self._coordinates.form, self._parameter.system, self._parameter.levi)
        rest = f"Levi factor {levi} and lambda = {weight_text(self._lam())}"
        return f"A_q(lambda) of {self._group.name()} with {xi}{rest}{self._coordinates.style_note()}"

    def _dual_state(self) -> tuple[object, ...]:
        return state_of(self._group, negated(self._twice_rho_u()), negated(self._twice_lam()), any_range=True)


@told_by_state
class EulerCharacteristic(InducedFromLevi):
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
