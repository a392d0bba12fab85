"""The public class for the irreducible tempered representations with real infinitesimal character."""

from sage_upq.aliases import Input, Weight
from sage_upq.caching import cached_property
from sage_upq.formulas.signed_list import SignedList
from sage_upq.formulas.standard_modules import tempered_character, tempered_sums
from sage_upq.groups.atlas.expressions import atlas_expression, whole_weight
from sage_upq.groups.coordinates.weights import weight_latex, weight_text
from sage_upq.groups.k_type import doubled
from sage_upq.groups.parameters import check_linear
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.groups.unique import trusted
from sage_upq.representations.arguments.by_lowest import either_name, read_lowest
from sage_upq.representations.standard import StandardRepresentation
from sage_upq.vectors import Doubled, negated, plus


class TemperedRepresentation(StandardRepresentation):
    r"""
    The irreducible tempered representation with real infinitesimal character that has a given lowest `K`-type.

    By Vogan's theorem there is one for each `K`-type, and as representations of `K` they are a basis for all the
    others. The discrete series and their limits are among them.

    INPUT:

    - ``lowest_k_type``, or ``highest_weight`` -- a highest weight, or a :class:`KType`
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import TemperedRepresentation
        sage: T = TemperedRepresentation([1, 1], 'Sp(4,R)'); T
        Tempered representation of Sp(4,R) with lowest K-type of highest weight (1, 1)
        sage: T.k_types(height=2).highest_weights()
        [(1, 1), (1, -1), (2, 0)]
        sage: T.multiplicity(highest_weight=[10^20 + 1, 1])
        50000000000000000001

    TESTS::

        sage: TestSuite(T).run()
        sage: latex(T)
        T_{\left(1, 1\right)}
    """

    def __init__(
        self, lowest_k_type: Input = None, group: Input = None, *, highest_weight: Input = None, style: Input = None
    ) -> None:
        k = read_lowest(either_name(lowest_k_type, highest_weight), group, style)
        check_linear(k.group(), "tempered representations")
        self._state = k.group(), doubled(k)

    def _arguments(self) -> tuple[object, ...]:
        return tuple(self.lowest_k_type().highest_weight()), self._group

    @property
    def _lowest(self) -> list[Doubled]:
        return [self._state[1]]

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList.collected(self._group, tempered_sums(*self._state))

    def _repr_(self) -> str:
        weight = weight_text(self.lowest_k_type().highest_weight()) + self._coordinates.style_note()
        return f"Tempered representation of {self._group.name()} with lowest K-type of highest weight {weight}"

    def _latex_(self) -> str:
        return rf"T_{{{weight_latex(self.lowest_k_type().highest_weight())}}}"

    def infinitesimal_character(self) -> Weight:
        r"""
        Return the infinitesimal character, as the conjugate that is dominant for Sage's positive roots.

        It is a weight of the whole Cartan subalgebra, in the coordinates of the group's Cartan type.

        EXAMPLES::

            sage: from sage_upq import TemperedRepresentation
            sage: [TemperedRepresentation([k, k], 'Sp(4,R)').infinitesimal_character() for k in range(4)]
            [(0, 0), (0, 0), (1, 0), (2, 1)]
            sage: TemperedRepresentation(4, 'SL(3,R)').infinitesimal_character()
            (3/2, 0, -3/2)
        """
        return self._coordinates.write_whole(tempered_character(*self._state))

    def dual(self) -> "TemperedRepresentation":
        r"""
        Return the contragredient representation, whose lowest `K`-type is the dual of this one's.

        EXAMPLES::

            sage: from sage_upq import TemperedRepresentation
            sage: TemperedRepresentation([1, 0], 'Sp(4,R)').dual().lowest_k_type().highest_weight()
            (0, -1)
        """
        group, mu = self._state
        return trusted(TemperedRepresentation, group, group.root_datum().k_chamber(negated(mu))[0])

    def atlas_input(self) -> str:
        r"""
        Return an expression that builds this representation in the Atlas of Lie Groups software.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import TemperedRepresentation
            sage: print(TemperedRepresentation([[0], [0]]).atlas_input())
            let x = KGB_elt(GL(2), id_mat(2), [0, 0]/1) in parameter(K_type(KHighestWeight: ((), x, [0, 0])))
        """
        datum = self._group.root_datum()
        weight = whole_weight(datum, plus(self._state[1], datum.twice_rho_c, -1))
        return atlas_expression(system_of(datum), f"parameter(K_type(KHighestWeight: ((), x, {weight})))")
