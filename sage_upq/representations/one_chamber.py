"""What the representations have in common whose Blattner sums lie in one chamber, at one infinitesimal character."""

from sage_upq.aliases import Weight
from sage_upq.caching import cached_property
from sage_upq.formulas.parameter import Parameter
from sage_upq.groups.atlas.expressions import atlas_expression
from sage_upq.groups.roots.positive_system import dominant
from sage_upq.pictures.view import Subject
from sage_upq.representations.representation import NamedRepresentation
from sage_upq.tables import listing
from sage_upq.tables.extent import Extent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled


class OneChamber(NamedRepresentation):
    """Its state is the arguments of ``Parameter``, for the sum whose origin is below all the others."""

    @cached_property
    def _parameter(self) -> Parameter:
        return Parameter(*self._state)

    @property
    def _origins(self) -> list[Doubled]:
        return [self._parameter.origin]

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
