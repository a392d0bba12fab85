"""What the representations that are one Blattner sum have in common: discrete series, limits and A_q(lambda)."""

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import SageInteger, Weight
from sage_upq.caching import cached_property
from sage_upq.groups.atlas_expressions import atlas_expression
from sage_upq.groups.positive_system import dominant
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.unique import Unique
from sage_upq.series import gelfand_kirillov, lowest, tables
from sage_upq.series.extent import Extent
from sage_upq.series.k_type_table import KTypeTable
from sage_upq.series.parameter import Parameter
from sage_upq.series.representation import Representation
from sage_upq.series.signed_list import SignedList
from sage_upq.series.view import Subject
from sage_upq.vectors import Doubled


class SingleSum(Unique, Representation):
    """Its state is the arguments of ``Parameter``."""

    @cached_property
    def _parameter(self) -> Parameter:
        return Parameter(*self._state)

    @property
    def _group(self) -> RealForm:
        return self._state[0]

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList(self._group, [(1, self._parameter)])

    @cached_property
    def _lowest(self) -> list[Doubled]:
        return lowest.of_one_sum(self._sums)

    def _table(self, height: int | None, atlas_height: int | None, algorithm: str | None) -> KTypeTable:
        extent = Extent(self._parameter.chamber, self._parameter.origin, height, atlas_height)
        return tables.in_one_chamber(self._sums, extent, algorithm)

    def _subject(self) -> Subject:
        return super()._subject()._replace(parameter=self._parameter)

    def _is_good(self) -> bool:
        return True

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

    def gelfand_kirillov_dimension(self) -> SageInteger:
        r"""
        Return the Gelfand-Kirillov dimension: the order of growth of the dimensions of the `K`-types up to a height.

        It is the dimension of `K \cdot (\mathfrak{u} \cap \mathfrak{p})`, by a theorem that needs the good range.
        For a few modules of groups of rank 7 and more, it is proved only as a lower bound, and a warning says so.

        EXAMPLES::

            sage: from sage_upq import all_discrete_series
            sage: [D.gelfand_kirillov_dimension() for D in all_discrete_series('Sp(4,R)')]
            [4, 4, 3, 3]
        """
        if not self._is_good():
            raise ValueError(
                "the Gelfand-Kirillov dimension is known only in the good range, and this module is outside it"
            )
        return ZZ(gelfand_kirillov.dimension(self._parameter))

    def atlas_input(self) -> str:
        r"""
        Return an expression that builds this representation in the Atlas of Lie Groups software.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: print(DiscreteSeries([[2, -3], [1]]).atlas_input())
            let x = KGB_elt(GL(3), id_mat(3), [0, 0, 0]/1) in discrete_series(x, [2, 1, -3])
        """
        if self._coordinates.is_metaplectic:
            raise ValueError("Atlas has no metaplectic groups")
        return atlas_expression(self._parameter.system, self._atlas_call())
