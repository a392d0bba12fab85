"""The public class for the unitary highest weight modules."""

from itertools import starmap
from math import inf

from sage_upq.aliases import Input, SageRationalFunction
from sage_upq.caching import cached_property
from sage_upq.formulas import enright
from sage_upq.formulas.few_rows import few_row_terms, variety_dimension
from sage_upq.formulas.gradings import ByLevel, KTypeGrading
from sage_upq.formulas.signed_list import SignedList
from sage_upq.formulas.sources import Irreducible
from sage_upq.formulas.unitarity import support
from sage_upq.groups.atlas.expressions import atlas_weight
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.hermitian import HermitianFactor, hermitian_factors
from sage_upq.groups.k_type import KType, trusted_k_type
from sage_upq.groups.unique import told_by_state
from sage_upq.invariants import cohomology, levels
from sage_upq.representations.arguments.by_lowest import either_name
from sage_upq.representations.arguments.highest_weight import read_state
from sage_upq.representations.branching import Factor, Kind
from sage_upq.representations.cohomological import CohomologicallyInduced
from sage_upq.vectors import Doubled, Offset, negated, plus


@told_by_state
class UnitaryHighestWeightModule(CohomologicallyInduced):
    r"""
    The unitary representation of a Hermitian group that has a given `K`-type which `\mathfrak{p}^+` or
    `\mathfrak{p}^-` kills.

    These are the holomorphic discrete series and all that lies past them: the Wallach set, ladders, singletons and the
    Weil representation. The sign of the weight decides between the two directions, in each simple factor. If
    the weight is one of a cover only, the module is one of that cover.

    INPUT:

    - ``highest_weight``, or ``lowest_k_type`` -- the highest weight of that `K`-type, or a :class:`KType`
    - ``group`` -- a :class:`RealForm` or its name, whose simple factors are Hermitian or compact; by default `U(p,q)`,
      read off the two blocks
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES:

    The even half of the Weil representation holds the polynomials of each even degree::

        sage: from sage_upq import UnitaryHighestWeightModule
        sage: even = UnitaryHighestWeightModule([1/2, 1/2, 1/2], 'Mp(6,R)'); even
        Unitary highest weight module of Mp(6,R) from the K-type of highest weight (1/2, 1/2, 1/2)
        sage: even.k_types(height=10).highest_weights()
        [(1/2, 1/2, 1/2), (5/2, 1/2, 1/2), (9/2, 1/2, 1/2)]
        sage: even.ray([2, 0, 0])
        1  if t >= 0

    The free scalar field in five dimensions::

        sage: UnitaryHighestWeightModule([3/2, 0, 0], 'SO(2,5)')
        Unitary highest weight module of the universal cover of Spin(5,2) from the K-type of highest weight (3/2, 0, 0)

    A weight that is not unitary is refused::

        sage: UnitaryHighestWeightModule([1, 0, 0], 'Sp(6,R)')
        Traceback (most recent call last):
        ...
        ValueError: no unitary highest weight module of Sp(6,R) starts at (1, 0, 0); the nearest that differ on the
        centre of K only start at (-1, -2, -2) and at (2, 1, 1)

    TESTS::

        sage: TestSuite(even).run()
        sage: latex(even)
        L_{\left(\frac{1}{2}, \frac{1}{2}, \frac{1}{2}\right)}
    """

    def __init__(
        self, highest_weight: Input = None, group: Input = None, *, lowest_k_type: Input = None, style: Input = None
    ) -> None:
        self._state = read_state(either_name(lowest_k_type, highest_weight), group, style)

    def _first(self) -> KType:
        return trusted_k_type(self._parameter.origin, self._group)

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self._first().highest_weight()), self._group

    @cached_property
    def _supports(self) -> dict[HermitianFactor, list[Offset]]:
        """The roots of the associated variety, in each noncompact factor."""
        top = self._parameter
        twice_tau = plus(top.origin, top.datum.twice_rho_c, -1)
        return {factor: support(factor, twice_tau) for factor in hermitian_factors(top.system)}

    @cached_property
    def _sums(self) -> SignedList:
        top, supports = self._parameter, self._supports
        return SignedList(self._group, few_row_terms(top, supports) or enright.verma_terms(top, supports), near=inf)

    @cached_property
    def _grading(self) -> KTypeGrading:
        top = self._parameter
        return KTypeGrading(ByLevel(top, lambda: self._sums.blocks[0].parts), top.system, top.origin)

    def _hilbert_series(self) -> SageRationalFunction:
        return levels.hilbert_series(self._parameter, self._supports)

    def _factor(self) -> Factor:
        return Factor(Irreducible(self._parameter, self._supports), UnitaryHighestWeightModule, Kind.HIGHEST_WEIGHT)

    @property
    def _lowest(self) -> list[Doubled]:
        """
        By Vogan, a K-type is lowest just if its highest weight plus 2 rho_c is shortest. Only the given one is.

        For the square of that length is the square in Parthasarathy's inequality, which is least there, plus twice the
        pairing with the rho of this chamber, which grows with each root, plus a constant.
        """
        return [self._parameter.origin]

    def _variety_dimension(self) -> int:
        return sum(starmap(variety_dimension, self._supports.items()))

    def _repr_(self) -> str:
        weight = weight_text(self._first().highest_weight()) + self._coordinates.style_note()
        return f"Unitary highest weight module of {self._group.name()} from the K-type of highest weight {weight}"

    def _latex_(self) -> str:
        return rf"L_{{{weight_latex(self._first().highest_weight())}}}"

    def _atlas_call(self) -> str:
        """Pick the composition factor of the generalised Verma module that has the given K-type."""
        top = self._parameter
        lam = atlas_weight(top.system, top.lam)
        tau = atlas_weight(top.system, plus(top.origin, top.datum.twice_rho_c, -1))
        verma = f"finalize(parameter(x, {lam}, null({top.datum.dimension})))"
        return (
            f"let k = K_type(KHighestWeight: ((), x, {tau})), factors = monomials(composition_series({verma})) "
            "in factors[first(for p in factors do !=branch_irr(p, height(k))[k] od)]"
        )

    def dual(self) -> "UnitaryHighestWeightModule":
        r"""
        Return the contragredient representation, which goes in the other direction.

        EXAMPLES::

            sage: from sage_upq import UnitaryHighestWeightModule
            sage: UnitaryHighestWeightModule([3/2, 1/2], 'Mp(4,R)').dual()
            Unitary highest weight module of Mp(4,R) from the K-type of highest weight (-1/2, -3/2)
        """
        mu = self._parameter.datum.k_chamber(negated(self._parameter.origin))[0]
        return UnitaryHighestWeightModule(trusted_k_type(mu, self._group))

    def is_holomorphic(self) -> bool:
        r"""
        Tell whether the other `K`-types are reached by `\mathfrak{p}^+`, as in a holomorphic discrete series.

        EXAMPLES::

            sage: from sage_upq import UnitaryHighestWeightModule
            sage: [UnitaryHighestWeightModule([k, k], 'Sp(4,R)').is_holomorphic() for k in (1, -1)]
            [True, False]
        """
        return cohomology.is_holomorphic(self._parameter)
