"""
Cohomological induction, from a parabolic subalgebra that the Cartan involution fixes. Blattner's formula is its own.

The subalgebra lies over a chamber. So these representations count heights in simple roots, and have an infinitesimal
character.
"""

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import SageInteger, Weight
from sage_upq.caching import cached_property
from sage_upq.formulas.gradings import KTypeGrading, of_induced
from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.signed_list import SignedList
from sage_upq.groups.atlas.expressions import atlas_expression, check_known_to_atlas
from sage_upq.groups.roots.positive_system import dominant
from sage_upq.invariants import cohomology, gelfand_kirillov, lowest
from sage_upq.pictures.view import Subject
from sage_upq.representations.representation import NamedRepresentation
from sage_upq.runtime.lock import locked
from sage_upq.tables import listing
from sage_upq.tables.extent import Extent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled


class CohomologicallyInduced(NamedRepresentation):
    """A module that is so induced, or its irreducible quotient. Its state is the arguments of ``Parameter``."""

    @cached_property
    def _parameter(self) -> Parameter:
        return Parameter(*self._state)

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList(self._group, [(1, self._parameter)])

    @cached_property
    def _grading(self) -> KTypeGrading:
        return of_induced(self._parameter)

    def _twice_lowest_for_heights(self) -> None:
        return None

    @property
    def _origins(self) -> list[Doubled]:
        return [self._parameter.origin]

    def _twice_top(self) -> int:
        return lowest.twice_top(self._parameter)

    def _variety_dimension(self) -> int:
        """Return the dimension of the associated variety."""
        raise NotImplementedError

    def _table(self, height: int | None, atlas_height: int | None, algorithm: str | None) -> KTypeTable:
        extent = Extent(self._parameter.chamber, self._parameter.origin, height, atlas_height)
        return listing.in_one_chamber(self._sums, extent, algorithm)

    def _subject(self) -> Subject:
        return super()._subject()._replace(parameter=self._parameter)

    def _atlas_call(self) -> str:
        raise NotImplementedError

    def infinitesimal_character(self) -> Weight:
        r"""
        Return the infinitesimal character, as the conjugate that is dominant for Sage's positive roots.

        It is a weight of the whole Cartan subalgebra, in the coordinates of the group's Cartan type.

        EXAMPLES::

            sage: from sage_upq import AqModule, DiscreteSeries
            sage: DiscreteSeries([2, -5], 'Sp(4,R)').infinitesimal_character()
            (5, 2)
            sage: AqModule([(1, 1), (1, 0)], [1, 0]).infinitesimal_character()
            ((2, 1), (-1,))
        """
        return self._coordinates.write_lifted(dominant(self._parameter.datum, self._parameter.lam))

    @locked
    def gelfand_kirillov_dimension(self) -> SageInteger:
        r"""
        Return the Gelfand-Kirillov dimension: the order of growth of the dimensions of the `K`-types up to a height.

        In a unitary highest weight module it is known in closed form. In the others it is the dimension of
        `K \cdot (\mathfrak{u} \cap \mathfrak{p})`, by a theorem that needs the good range or a limit. For a few
        modules of groups of rank 7 and more, that is proved only as a lower bound, and a warning says so.

        EXAMPLES::

            sage: from sage_upq import UnitaryHighestWeightModule, all_discrete_series
            sage: [D.gelfand_kirillov_dimension() for D in all_discrete_series('Sp(4,R)')]
            [4, 4, 3, 3]
            sage: [UnitaryHighestWeightModule([k] * 4, 'Sp(8,R)').gelfand_kirillov_dimension() for k in range(4)]
            [0, 7, 10, 10]
        """
        return ZZ(self._variety_dimension())

    def atlas_input(self) -> str:
        r"""
        Return an expression that builds this representation in the Atlas of Lie Groups software.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: print(DiscreteSeries([[2, -3], [1]]).atlas_input())
            let x = KGB_elt(GL(3), id_mat(3), [0, 0, 0]/1) in discrete_series(x, [2, 1, -3])
        """
        check_known_to_atlas(self._coordinates.form)
        return atlas_expression(self._parameter.system, self._atlas_call())


class InducedFromBorel(CohomologicallyInduced):
    """A discrete series or a limit. It is tempered, and its lowest K-type is the origin of its sum."""

    @property
    def _lowest(self) -> list[Doubled]:
        return [self._parameter.origin]

    def _tempered_terms(self) -> dict[Doubled, int]:
        return {self._parameter.origin: 1}

    def _variety_dimension(self) -> int:
        return gelfand_kirillov.dimension(self._parameter)

    def harish_chandra_parameter(self) -> Weight:
        r"""
        Return `\lambda`, in `K`'s chamber.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries, LimitOfDiscreteSeries
            sage: DiscreteSeries([[473, 39, 1], [3, 51, 5, -572]]).harish_chandra_parameter()
            ((473, 39, 1), (51, 5, 3, -572))
            sage: LimitOfDiscreteSeries([[0, 1], [0]], chamber='aba').harish_chandra_parameter()
            ((1, 0), (0,))
        """
        return self._coordinates.write(self._parameter.lam)

    def is_holomorphic(self) -> bool:
        r"""
        Tell whether the group is Hermitian and the chamber's noncompact positive roots are those of `\mathfrak{p}^+`.

        The :meth:`dual` of such a series is antiholomorphic.

        EXAMPLES::

            sage: from sage_upq import LimitOfDiscreteSeries, all_discrete_series
            sage: [D.pattern() for D in all_discrete_series('U(2,2)') if D.is_holomorphic()]
            ['aabb']
            sage: [LimitOfDiscreteSeries([1, 0], 'Sp(4,R)', [2, sign]).is_holomorphic() for sign in (1, -1)]
            [True, False]
        """
        return cohomology.is_holomorphic(self._parameter)
