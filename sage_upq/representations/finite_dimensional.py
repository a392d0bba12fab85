"""The public class for the irreducible finite-dimensional representations."""

from itertools import islice

from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Input, SageCharacter, SageInteger, SagePolynomial, Weight
from sage_upq.caching import cached_property
from sage_upq.counting.planner import read_algorithm
from sage_upq.formulas.finite import Finite
from sage_upq.formulas.gradings import KTypeGrading
from sage_upq.formulas.signed_list import SignedList
from sage_upq.formulas.sources import Irreducible
from sage_upq.formulas.standard_modules import lowest_of_principal
from sage_upq.groups.atlas.expressions import atlas_expression
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.k_type import KType, doubled
from sage_upq.groups.real_form import group_with
from sage_upq.groups.roots.forms import Form
from sage_upq.groups.roots.positive_system import dominant, system_of
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.groups.unique import told_by_state, trusted
from sage_upq.invariants import weights
from sage_upq.pieces.ray import Ray
from sage_upq.reading.values import read_integer
from sage_upq.representations.arguments.finite_dimensional import read_state, read_weight
from sage_upq.representations.arguments.principal_series import joined
from sage_upq.representations.branching import Factor, Kind
from sage_upq.representations.discrete_series import series_from
from sage_upq.representations.graded import no_grading
from sage_upq.representations.principal_series import PrincipalSeries
from sage_upq.representations.representation import ParabolicallyInduced, Representation
from sage_upq.runtime.lock import locked
from sage_upq.runtime.workers import EVERY_CORE, read_workers
from sage_upq.tables.extent import AtlasExtent
from sage_upq.tables.k_type_table import KTypeTable, with_multiplicities
from sage_upq.vectors import Doubled, Vector, dot, negated, plus

#: A table is taken value by value if some label is this large, and it has at most this part of the module's heights.
#: The weights on the way up from the lowest one would then be thousands of times more than its K-types.
_LARGE_LABEL = 100
_LOW_PART = 8


@told_by_state
class FiniteDimensionalRepresentation(ParabolicallyInduced):
    r"""
    The irreducible finite-dimensional representation with a given highest weight.

    INPUT:

    - ``lam`` -- a dominant integral weight of the whole Cartan subalgebra, which in a complex group has two halves; or
      an irreducible character of a ``WeylCharacterRing``; or in type A a ``Partition``, which is padded with zeros
    - ``group`` -- a :class:`RealForm` or its name, or a Cartan type for its compact form; by default that of the
      character, or `U(p,q)`, read off the two blocks
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import FiniteDimensionalRepresentation
        sage: F = FiniteDimensionalRepresentation([1, 0, -1], 'SL(3,R)'); F
        Finite-dimensional representation of SL(3,R) with highest weight (1, 0, -1)
        sage: F.k_types()
        highest weight  parameter  multiplicity  dimension  height
        (1)             (3/2)                 1          3       0
        (2)             (5/2)                 1          5       1

    A Kostka number, and a `K`-type of a huge module, which Elliott's rule gives as `n/2 + 1`::

        sage: FiniteDimensionalRepresentation(Partition([12, 12]), 'U(12)').weight_multiplicity([2] * 12)
        4213
        sage: FiniteDimensionalRepresentation([10^20, 0, -10^20], 'SL(3,R)').multiplicity(highest_weight=10^20)
        50000000000000000001

    TESTS::

        sage: TestSuite(F).run()
        sage: latex(F)
        F_{\left(1, 0, -1\right)}
    """

    def __init__(self, lam: Input, group: Input = None, *, style: Input = None) -> None:
        self._state = read_state(lam, group, style)

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self.highest_weight()), self._group

    @property
    def _whole(self) -> RootDatum:
        return self._group.root_datum().whole

    def _labels(self) -> Vector:
        return tuple(x // 2 for x in self._whole.labels_of(self._state[1]))

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList(self._group, [(1, Finite(*self._state))])

    @cached_property
    def _lowest(self) -> list[Doubled]:
        """It is the Langlands quotient of the principal series of the same weight."""
        datum = self._group.root_datum()
        return lowest_of_principal(
            self._group, self._labels(), datum.charges_of(datum.restricted_weight(self._state[1]))
        )

    @property
    def _grading(self) -> KTypeGrading:
        raise no_grading(
            "the K-types of a finite-dimensional module have no degrees, since it is not built from symmetric powers. "
            "Its weights have: see graded_weight_multiplicity()"
        )

    def _twice_top(self) -> int:
        """Return twice the height of the infinitesimal character: its pairing with the sum of the positive coroots."""
        return 2 * dot([label + 1 for label in self._labels()], self._whole.coroot_sum)

    def _twice_end(self) -> int:
        """A highest weight plus 2 rho_c is in the hull of the conjugates of lam + 2 rho, so the same bound holds."""
        return self._twice_top()

    def _table(self, height: int | None, atlas_height: int | None, algorithm: str | None) -> KTypeTable:
        bound = AtlasExtent(self._twice_lowest(), height, atlas_height).twice_bound()
        is_low = bound is not None and _LOW_PART * (bound - (self._twice_lowest() or 0)) <= self._twice_top()
        if algorithm is not None or not is_low or max(self._labels(), default=0) < _LARGE_LABEL:
            return super()._table(height, atlas_height, algorithm)
        # Its K-types are among those of that principal series, whose low ones are quick at any size.
        series = trusted(PrincipalSeries, self._group, joined(self._state[1], self._group), None)
        table = series._table(height, atlas_height, None)
        return with_multiplicities(table, self._multiplicities(list(map(doubled, table)), None, EVERY_CORE))

    def _factor(self) -> Factor:
        top = self._sums.terms[0][1]
        return super()._factor() if top.system.noncompact else Factor(Irreducible(top, {}), module_from, Kind.FINITE)

    def _repr_(self) -> str:
        weight = weight_text(self.highest_weight()) + self._coordinates.style_note()
        return f"Finite-dimensional representation of {self._group.name()} with highest weight {weight}"

    def _latex_(self) -> str:
        return rf"F_{{{weight_latex(self.highest_weight())}}}"

    def highest_weight(self) -> Weight:
        r"""
        Return the highest weight, for Sage's positive roots.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: FiniteDimensionalRepresentation(Partition([2, 1]), 'U(4)').highest_weight()
            (2, 1, 0, 0)
        """
        return self._coordinates.write_whole(self._state[1])

    def infinitesimal_character(self) -> Weight:
        r"""
        Return the highest weight plus `\rho`.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: FiniteDimensionalRepresentation([1, 0], 'Sp(4,R)').infinitesimal_character()
            (3, 1)
        """
        return self._coordinates.write_whole(plus(self._state[1], system_of(self._whole).twice_rho))

    def dimension(self) -> SageInteger:
        r"""
        Return the dimension, by Weyl's formula.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: FiniteDimensionalRepresentation([1] * 8, 'E8', style='coroots').dimension() == 2^120
            True
        """
        return ZZ(weights.dimension(self._whole, self._state[1]))

    @locked
    def character(self) -> SageCharacter:
        r"""
        Return the character, in Sage's ``WeylCharacterRing`` of the group's Cartan type.

        The ring has ``style='coroots'``, unless a factor such as `U(n)` needs the ambient coordinates. It has no room
        for a factor `U(1)`, which is left out.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: [FiniteDimensionalRepresentation([2, 1, 1], G).character() for G in ('Sp(6,R)', 'U(3)')]
            [C3(1,0,1), A2(2,1,1)]
        """
        entries, kept, twice = iter(self._state[1]), [], []
        for part in self._coordinates.whole.form.parts:
            own = list(islice(entries, part.rank + part.has_centre()))
            if part.rank:
                kept.append(part)
                twice += own
        if Form(tuple(kept)).has_centre():
            group = group_with(Form(tuple(kept)), "ambient")
            return WeylCharacterRing(self._group.cartan_type())(group.weight(group.coordinates().write(tuple(twice))))
        ring = WeylCharacterRing(self._group.cartan_type(), style="coroots")
        return ring(ring.space().linear_combination(zip(ring.fundamental_weights(), self._labels())))

    def dual(self) -> "FiniteDimensionalRepresentation":
        r"""
        Return the contragredient representation.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: FiniteDimensionalRepresentation([[2, 1], [0]]).dual().highest_weight()
            ((0, -1), (-2,))
        """
        return trusted(FiniteDimensionalRepresentation, self._group, dominant(self._whole, negated(self._state[1])))

    @locked
    def weight_multiplicity(
        self, nu: Input, *, algorithm: Input = None, threads: Input = None, executor: Input = None
    ) -> SageInteger:
        r"""
        Return the multiplicity of a weight. In `U(n)` it is a Kostka number.

        INPUT:

        - ``nu`` -- an integral weight of the whole Cartan subalgebra, which need not be dominant
        - ``algorithm``, ``threads``, ``executor`` -- as in :meth:`multiplicity`

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: FiniteDimensionalRepresentation(Partition([3, 1, 1]), 'U(5)').weight_multiplicity([1] * 5)
            6
            sage: FiniteDimensionalRepresentation([10^9, 0, -10^9], 'A2').weight_multiplicity(0)
            1000000001
        """
        weight, workers = read_weight(nu, self._group, "nu"), read_workers(threads, executor)
        return ZZ(weights.multiplicity(self._whole, self._state[1], weight, algorithm, workers))

    @locked
    def graded_weight_multiplicity(
        self, nu: Input, *, degree: Input = None, algorithm: Input = None, threads: Input = None, executor: Input = None
    ) -> SagePolynomial:
        r"""
        Return Lusztig's `q`-analogue of the multiplicity of a weight. In `U(n)` it is a Kostka-Foulkes polynomial.

        INPUT:

        - ``nu`` -- an integral weight of the whole Cartan subalgebra; it stands for its dominant conjugate
        - ``degree``, ``algorithm``, ``threads``, ``executor`` -- as in :meth:`graded_multiplicity`

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: FiniteDimensionalRepresentation(Partition([3, 1, 1]), 'U(5)').graded_weight_multiplicity([1] * 5)
            q^7 + q^6 + 2*q^5 + q^4 + q^3

        The zero weight of the adjoint module gives the exponents::

            sage: FiniteDimensionalRepresentation([1, 0, 0, 0], 'F4', style='coroots').graded_weight_multiplicity(0)
            q^11 + q^7 + q^5 + q
        """
        weight, workers = read_weight(nu, self._group, "nu"), read_workers(threads, executor)
        degree = None if degree is None else read_integer(degree, "degree")
        algorithm = read_algorithm(algorithm, [], "by_degree")
        return weights.graded_multiplicity(self._whole, self._state[1], weight, degree, algorithm, workers)

    @locked
    def stretched_weight_multiplicity(self, nu: Input, *, threads: Input = None) -> Ray:
        r"""
        Return the multiplicity of `t \nu` in the module `t \lambda`, for every integer `t \geq 0`, as a :class:`Ray`.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: ray = FiniteDimensionalRepresentation([3, 1, 1, 0, 0], 'U(5)').stretched_weight_multiplicity([1] * 5)
            sage: [ray(t) for t in range(5)]
            [1, 6, 20, 50, 105]
            sage: FiniteDimensionalRepresentation([1, 0], 'C2').stretched_weight_multiplicity(0)
            1/2*t + 1  if t >= 0, t = 0 mod 2
            0          if t >= 0, t = 1 mod 2
        """
        weight, workers = read_weight(nu, self._group, "nu"), read_workers(threads, None)
        return weights.stretched(self._whole, self._state[1], weight, workers)

    def atlas_input(self) -> str:
        r"""
        Return an expression that builds this representation in the Atlas of Lie Groups software.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: print(FiniteDimensionalRepresentation([[1], [0]]).atlas_input())
            let x = KGB_elt(GL(2), id_mat(2), [0, 0]/1) in finite_dimensional(real_form(x), [1, 0])
        """
        weight = [x // 2 for x in self._state[1]]
        return atlas_expression(system_of(self._group.root_datum()), f"finite_dimensional(real_form(x), {weight})")


def module_from(k: KType) -> Representation:
    """Return a K-type of a compact group as a representation, on a cover as a series. Saved tables name this."""
    if not k.group().coordinates().form.is_linear():
        return series_from(k)
    return FiniteDimensionalRepresentation(tuple(k.highest_weight()), k.group())
